/* Many data sets. */
#include "check.h"

static uint64_t table_buffer[512], first[512], second[2048], image[1 << 16], moved[1024];

static const char *const texts[] = {"GATTACA", "GATTAG GATTAG TACA", ""};
static const char *const names[] = {"genome", "reads", ""};

static void count(uint32_t k, uint32_t flags, const char *text, bdr_kmer_table *table) {
    bdr_kmer_counter_options options = {.size = sizeof options, .k = k, .flags = flags, .capacity = 32};
    bdr_kmer_counter counter;
    CHECK_OK(bdr_kmer_counter_start(&options, table_buffer, sizeof table_buffer, &counter));
    CHECK_OK(bdr_kmer_counter_add(&counter, text, strlen(text)));
    CHECK_OK(bdr_kmer_counter_seal(&counter, table));
}

static int32_t cancel(void *calls, uint64_t done, uint64_t total) {
    ++*(int *)calls;
    return done <= total;
}

/* The builder has room for two sets, and so moves once. */
static void build(uint32_t store, uint32_t flags, bdr_datasets *sets) {
    bdr_datasets_options options = {.size = sizeof options, .k = 4, .flags = flags, .store = store, .rate = 1e-4,
                                    .sets = 2, .colour_sets = 4, .kmers = 8, .name_bytes = 16};
    bdr_datasets_builder builder;
    bdr_kmer_table table;
    count(5, flags, "GATTACA", &table);
    CHECK_STATUS(bdr_datasets_builder_start(&options, NULL, 0, &builder), BDR_ERROR_BUFFER_TOO_SMALL);
    size_t size = (size_t)builder.detail;
    CHECK_STATUS(bdr_datasets_builder_add(&builder, TEXT("a"), &table, 1), BDR_ERROR_WRONG_HANDLE);
    CHECK(size <= sizeof first && bdr_datasets_builder_start(&options, first, size, &builder) == BDR_OK);
    CHECK_STATUS(bdr_datasets_builder_add(&builder, TEXT("a"), &table, 1), BDR_ERROR_OTHER_KMERS);
    CHECK_STATUS(bdr_datasets_builder_add(&builder, NULL, 1, &table, 1), BDR_ERROR_NULL_POINTER);
    for (uint32_t set = 0; set < 3; set++) {
        count(4, flags, texts[set], &table);
        if (set == 2) {
            CHECK_STATUS(bdr_datasets_builder_add(&builder, NULL, 0, &table, 0), BDR_ERROR_BUFFER_TOO_SMALL);
            CHECK((size = (size_t)builder.detail) <= sizeof second);
            CHECK_STATUS(bdr_datasets_builder_move(&builder, second, size - 8), BDR_ERROR_BUFFER_TOO_SMALL);
            CHECK(builder.detail == size && bdr_datasets_builder_move(&builder, second, size) == BDR_OK);
            memset(first, 0xff, sizeof first);
        }
        CHECK_OK(bdr_datasets_builder_add(&builder, names[set], strlen(names[set]), &table, set + 1));
    }

    int calls = 0;
    CHECK_STATUS(bdr_datasets_builder_seal(&builder, NULL, NULL, NULL, 0, sets), BDR_ERROR_BUFFER_TOO_SMALL);
    CHECK((size = (size_t)sets->detail) <= sizeof image);
    CHECK_STATUS(bdr_datasets_builder_seal(&builder, cancel, &calls, image, size, sets), BDR_ERROR_CANCELLED);
    CHECK(calls == 1 && bdr_datasets_builder_seal(&builder, NULL, NULL, image, size, sets) == BDR_OK);
    CHECK((size = sets->image_size) <= sizeof moved);
    memcpy(moved, sets->image, size);
    moved[20] ^= 1;
    CHECK_STATUS(bdr_datasets_open(moved, size, 0, sets), BDR_ERROR_BAD_CHECKSUM);
    moved[20] ^= 1;
    CHECK_OK(bdr_datasets_open(moved, size, 0, sets));
}

static void shares(void) {
    for (uint32_t store = BDR_DATASETS_COLOURS; store <= BDR_DATASETS_BLOOM; store++) {
        bdr_datasets sets;
        bdr_datasets_info info;
        bdr_dataset each[4];
        uint32_t counts[3], kmers;
        build(store, 0, &sets);
        CHECK_OK(bdr_datasets_count(&sets, TEXT("gattacaNCCCC"), counts, 3, &kmers));
        CHECK(kmers == 5 && counts[0] == 4 && counts[1] == 2 && counts[2] == 0);
        CHECK(bdr_datasets_count(&sets, NULL, 0, counts, 3, &kmers) == BDR_OK && kmers == 0 && counts[0] == 0);
        CHECK_STATUS(bdr_datasets_count(&sets, TEXT("GATT"), counts, 2, &kmers), BDR_ERROR_OUT_OF_RANGE);
        CHECK_STATUS(bdr_datasets_count(&sets, TEXT("GATT"), counts, 3, NULL), BDR_ERROR_NULL_POINTER);

        CHECK_OK(bdr_datasets_describe(&sets, &info, NULL, 0));
        CHECK(info.k == 4 && info.flags == 0 && info.store == store && info.sets == 3);
        CHECK(store == BDR_DATASETS_BLOOM ? info.hashes == 7 : info.nodes == 5 && info.colour_sets == 3);
        CHECK_STATUS(bdr_datasets_describe(&sets, NULL, each, 4), BDR_ERROR_OUT_OF_RANGE);
        CHECK_OK(bdr_datasets_describe(&sets, NULL, each, 3));
        CHECK(each[1].name_len == 5 && !memcmp(each[1].name, "reads", 5) && each[1].kmers == 3);
        CHECK(each[1].rate < 1e-4 && (each[1].rate > 0) == (store == BDR_DATASETS_BLOOM) && each[2].rate == 0);
    }
}

static void nodes(void) {
    bdr_datasets sets;
    bdr_coloured_node node, other;
    uint32_t members[2] = {9, 9};
    uint64_t kmer;
    build(BDR_DATASETS_COLOURS, 0, &sets);
    CHECK_OK(bdr_kmer_pack(4, 0, "ATTA", &kmer));
    CHECK(bdr_datasets_node(&sets, &kmer, &node, members, 1) == BDR_OK && node.set_count == 2 && members[1] == 9);
    CHECK(bdr_datasets_node(&sets, &kmer, &node, members, 2) == BDR_OK && members[0] == 0 && members[1] == 1);
    CHECK(node.neighbours.is_node && node.neighbours.successors == 6 && node.neighbours.predecessors == 4);
    CHECK(node.neighbours.out_degree == 2 && node.neighbours.in_degree == 1);
    CHECK_OK(bdr_kmer_pack(4, 0, "GATT", &kmer));
    CHECK(bdr_datasets_node(&sets, &kmer, &other, NULL, 0) == BDR_OK && other.colour == node.colour);
    kmer = 0;
    CHECK(bdr_datasets_node(&sets, &kmer, &node, NULL, 0) == BDR_OK && !node.neighbours.is_node && !node.set_count);
    kmer = 256;
    CHECK_STATUS(bdr_datasets_node(&sets, &kmer, &node, NULL, 0), BDR_ERROR_NOT_A_KMER);

    build(BDR_DATASETS_COLOURS, BDR_KMER_PROTEIN, &sets);
    CHECK_OK(bdr_kmer_pack(4, BDR_KMER_PROTEIN, "ATTA", &kmer));
    CHECK(bdr_datasets_node(&sets, &kmer, &node, NULL, 0) == BDR_OK && node.set_count == 2);
    CHECK(node.neighbours.is_node && node.neighbours.successors == 0);
    build(BDR_DATASETS_BLOOM, 0, &sets);
    CHECK_STATUS(bdr_datasets_node(&sets, &kmer, &node, NULL, 0), BDR_ERROR_UNSUPPORTED);
}

int main(void) {
    bdr_datasets_options options = {.size = sizeof options, .k = 31, .rate = 0.6};
    bdr_datasets_builder builder;
    CHECK_STATUS(bdr_datasets_builder_start(NULL, NULL, 0, &builder), BDR_ERROR_BAD_KMER_LENGTH);
    CHECK_STATUS(bdr_datasets_builder_start(&options, NULL, 0, &builder), BDR_ERROR_BAD_RATE);
    options.rate = 0, options.kmers = UINT64_MAX;
    CHECK_STATUS(bdr_datasets_builder_start(&options, NULL, 0, &builder), BDR_ERROR_TOO_LARGE);
    options.store = 2;
    CHECK_STATUS(bdr_datasets_builder_start(&options, NULL, 0, &builder), BDR_ERROR_BAD_OPTION);
    at_every_level(shares);
    nodes();
    return 0;
}
