/* Threads share views and images, here in read-only pages, and each gets the answers of one thread alone. */
#define _DEFAULT_SOURCE 1
#include <pthread.h>
#include <sys/mman.h>

#include "check.h"

enum { LEN = 6000, THREADS = 4, READS = 16, READ_LEN = 60, SHARED_BYTES = 1 << 24 };
enum { KINDS = BDR_INDEX_DYNAMIC, MATCHERS = 4 };

static struct shared {
    char text[LEN];
    bdr_sequence reads[READS];
    bdr_matcher matchers[MATCHERS];
    bdr_index indexes[KINDS];
    bdr_profile profile;
    bdr_kmer_table table;
    bdr_graph graph;
    bdr_bloom filter;
    size_t used;
    uint64_t images[];
} *shared;

/* The two arguments for a buffer among the shared pages. */
#define SHARED(size) take((size).preferred), (size).preferred

static void *take(size_t bytes) {
    void *start = shared->images + shared->used;
    shared->used += bytes / 8 + 1;
    CHECK(sizeof *shared + 8 * shared->used <= SHARED_BYTES);
    return start;
}

static void build(void) {
    uint32_t random = 1;
    for (int i = 0; i < LEN; i++) shared->text[i] = "ACGT"[(random = random * 1664525 + 1013904223) >> 30];
    for (int i = 0; i < READS; i++) shared->reads[i] = (bdr_sequence){shared->text + 300 * i, READ_LEN};

    bdr_size size;
    bdr_matcher_options ways[MATCHERS] = {{0}, {.max_errors = 0}, {.max_errors = 2}, {.syntax = BDR_REGEX}};
    const char *patterns[MATCHERS] = {NULL, "GATTA", "GATTACAGG", "GA[CT]+ACA"};
    for (int i = 0; i < MATCHERS; i++) {
        bdr_matcher_options *options = &ways[i];
        options->size = sizeof *options, options->alphabet = BDR_DNA, options->strands = BDR_BOTH_STRANDS;
        if (patterns[i]) {
            CHECK_OK(bdr_matcher_size(patterns[i], strlen(patterns[i]), options, &size));
            CHECK_OK(bdr_matcher_build(patterns[i], strlen(patterns[i]), options, SHARED(size), &shared->matchers[i]));
        } else {
            CHECK_OK(bdr_matcher_set_size(shared->reads, READS, options, &size));
            CHECK_OK(bdr_matcher_set_build(shared->reads, READS, options, SHARED(size), &shared->matchers[i]));
        }
    }
    bdr_record record = {TEXT("text"), shared->text, LEN};
    for (uint32_t kind = 1; kind <= KINDS; kind++) {
        bdr_index_options options = {.size = sizeof options, .alphabet = BDR_DNA, .kind = kind};
        CHECK_OK(bdr_index_size(&record, 1, &options, &size));
        CHECK_OK(bdr_index_build(&record, 1, &options, SHARED(size), &shared->indexes[kind - 1]));
    }
    bdr_align_options local = {.size = sizeof local, .alphabet = BDR_DNA, .mode = BDR_LOCAL};
    CHECK_OK(bdr_profile_size(400, &local, &size));
    CHECK_OK(bdr_profile_build(shared->text, 400, &local, SHARED(size), &shared->profile));

    bdr_kmer_counter_options counting = {.size = sizeof counting, .k = 11, .capacity = LEN};
    bdr_kmer_counter counter;
    CHECK_OK(bdr_kmer_counter_size(&counting, &size));
    CHECK_OK(bdr_kmer_counter_start(&counting, SHARED(size), &counter));
    CHECK_OK(bdr_kmer_counter_add(&counter, shared->text, LEN));
    CHECK_OK(bdr_kmer_counter_seal(&counter, &shared->table));
    CHECK_OK(bdr_graph_size(&shared->table, NULL, NULL, &size));
    CHECK_OK(bdr_graph_build(&shared->table, NULL, NULL, SHARED(size), &shared->graph));

    bdr_bloom_options filtering = {.size = sizeof filtering, .k = 11, .capacity = LEN};
    bdr_bloom_builder builder;
    CHECK_OK(bdr_bloom_builder_size(&filtering, &size));
    CHECK_OK(bdr_bloom_builder_start(&filtering, SHARED(size), &builder));
    CHECK_OK(bdr_bloom_builder_add(&builder, shared->text, LEN / 2));
    CHECK_OK(bdr_bloom_builder_seal(&builder, &shared->filter));
}

/* One thread's memory, and a digest of its answers. */
typedef struct {
    void *memory;
    uint64_t digest;
} asker;

#define OWN(size) (free(me->memory), me->memory = malloc((size).preferred)), (size).preferred

static void note(asker *me, uint64_t answer) { me->digest = me->digest * 1000003 + answer; }

static void note_hits(asker *me, bdr_search *search) {
    bdr_hit hit;
    size_t count, all = 0;
    while (bdr_search_next(search, &hit, 1, &count) >= BDR_OK && count) note(me, hit.start), all++;
    CHECK(all > 0);
}

static void *ask(void *context) {
    asker *me = context;
    bdr_size size;
    bdr_search search;
    for (int i = 0; i < MATCHERS; i++) {
        CHECK_OK(bdr_matcher_search_size(&shared->matchers[i], &size));
        CHECK_OK(bdr_matcher_search(&shared->matchers[i], shared->text, LEN, OWN(size), &search));
        note_hits(me, &search);
    }
    for (int i = 0; i < KINDS; i++) {
        CHECK_OK(bdr_index_locate_size(&shared->indexes[i], READ_LEN, NULL, &size));
        CHECK_OK(bdr_index_locate(&shared->indexes[i], shared->reads, READS, NULL, OWN(size), &search));
        note_hits(me, &search);
    }
    bdr_alignment alignments[READS];
    bdr_mapping mappings[READS];
    const bdr_index *mapper = &shared->indexes[BDR_INDEX_MAPPER - 1];
    CHECK_OK(bdr_profile_align_size(&shared->profile, READS, READ_LEN, &size));
    CHECK_OK(bdr_profile_align(&shared->profile, shared->reads, READS, OWN(size), alignments));
    CHECK_OK(bdr_map_size(mapper, READS, READ_LEN, NULL, &size));
    CHECK_OK(bdr_map_reads(mapper, shared->reads, NULL, READS, NULL, OWN(size), mappings));
    for (int i = 0; i < READS; i++) note(me, (uint64_t)alignments[i].score), note(me, mappings[i].alignment.target_start);

    uint32_t counts[LEN];
    uint8_t answers[LEN];
    bdr_unitigs unitigs;
    CHECK_OK(bdr_kmer_table_count_along(&shared->table, shared->text, LEN, counts));
    CHECK_OK(bdr_bloom_contains_along(&shared->filter, shared->text, LEN, answers));
    for (int i = 0; i < LEN; i++) note(me, 2 * counts[i] + answers[i]);
    CHECK_OK(bdr_unitigs_size(&shared->graph, &size));
    CHECK_OK(bdr_unitigs_build(&shared->graph, OWN(size), &unitigs));
    note(me, unitigs.count);
    free(me->memory);
    return NULL;
}

int main(void) {
    shared = mmap(NULL, SHARED_BYTES, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    CHECK(shared != MAP_FAILED);
    build();
    CHECK(mprotect(shared, SHARED_BYTES, PROT_READ) == 0);

    asker alone = {0}, askers[THREADS] = {{0}};
    pthread_t threads[THREADS];
    for (int i = 0; i < THREADS; i++) CHECK(pthread_create(&threads[i], NULL, ask, &askers[i]) == 0);
    for (int i = 0; i < THREADS; i++) CHECK(pthread_join(threads[i], NULL) == 0);
    ask(&alone);
    for (int i = 0; i < THREADS; i++) CHECK(askers[i].digest == alone.digest);
    return 0;
}
