/* Gives each C sample of docs/ what it takes for granted, runs it, and checks what it found. manual.rs writes the
 * samples as PAGE-N.c, and makes every call in them stop the program if it fails. */
#include "check.h"

static bdr_status checked(bdr_status status, const char *call) {
    int is_handled = status == BDR_ERROR_BUFFER_TOO_SMALL && !strcmp(call, "bdr_datasets_builder_add");
    if (status < BDR_OK && !is_handled) fprintf(stderr, "%s: %s\n", call, bdr_status_message(status)), exit(1);
    return status;
}
#include "checked.h"

static const char genome[] = "GGGCGGCGACCTCGCGGGTTTTCGCTATTTATGAAAATTTTCCGGTTTAAGGCGTTTCCGTTCTTCTTCGTCATAACTTAATG";
static const char *query = "GGACGTACCATGCAGG", *target = "TTTACGTATCATGCATT";
static const size_t query_len = 16, target_len = 17;

static bdr_index index_of(uint32_t kind) {
    bdr_record record = {TEXT("one"), TEXT(genome)};
    bdr_index_options options = {.size = sizeof options, .alphabet = BDR_DNA, .kind = kind};
    bdr_index index;
    bdr_index_build(&record, 1, &options, malloc(1 << 20), 1 << 20, &index);
    return index;
}

/* Of the genome's 53 31-mers, each seen twice. */
static bdr_kmer_table counted(void) {
    bdr_kmer_counter_options options = {.size = sizeof options, .k = 31, .flags = BDR_KMER_CANONICAL, .capacity = 200};
    bdr_kmer_counter counter;
    bdr_kmer_table table;
    bdr_kmer_counter_start(&options, malloc(1 << 20), 1 << 20, &counter);
    for (int i = 0; i < 2; i++) bdr_kmer_counter_add(&counter, TEXT(genome));
    bdr_kmer_counter_seal(&counter, &table);
    return table;
}

static void align(void) {
#include "align-1.c"
    CHECK(status == BDR_OK && alignment.score == 18);
}

static void barcodes(void) {
    char read[150];
    memset(read, 'C', sizeof read);
    memcpy(read + 20, "TCGATTCCGTTT", 12);
#include "barcodes-1.c"
    CHECK(call.barcode == 1 && call.best.end == 32);
}

static void batches(void) {
    const char *query = "MKWVTFISLLFLFSSA";
    bdr_sequence targets[] = {{TEXT("GGMKWVTFISLLFLFSSA")}, {TEXT("PPPP")}}, queries[] = {{query, 16}, {query, 16}};
    size_t count = 2, longest_query = 16, longest_target = 18;
#include "batches-1.c"
    CHECK(status == BDR_OK && alignments[0].score == 80 && alignments[1].outcome == BDR_BELOW_LIMIT);
    alignments[0].score = 0;
#include "batches-2.c"
    CHECK(alignments[0].score == 80);
}

static void co_optimal(void) {
    bdr_align_options options = {.size = sizeof options, .scoring = BDR_SCORE_EDIT};
    const char *query = "AA", *target = "AAA";
    size_t query_len = 2, target_len = 3, used = 0;
#define use(alignment) used += (alignment)->edits
#include "co-optimal-1.c"
    CHECK(used == 3);
}

static void datasets(void) {
    bdr_kmer_table table = counted();
    const char *query = genome;
    size_t query_len = 40, set_count = 1;
    uint32_t counts[1], kmers;
#include "datasets-1.c"
    CHECK(counts[0] == 10 && kmers == 10);
}

static void dynamic(void) {
    bdr_index built = index_of(BDR_INDEX_DYNAMIC);
#include "dynamic-1.c"
    bdr_total total;
    bdr_index_count(&index, &(bdr_sequence){TEXT("GGGCCCGGC")}, 1, NULL, NULL, &total);
    CHECK(total.count == 1 && index.image_size > 0);
}

static void filters(void) {
#include "filters-1.c"
    CHECK(!memcmp(answers, "\1\0\0\0\0\0", 6));
#include "filters-2.c"
    CHECK(number < 3);
}

static void formats(void) {
    char buffer[64], chunk[5];
    size_t buffer_size = sizeof buffer;
    FILE *file = tmpfile();
    fputs(">one\nGATTACA\n>two\nACGT\n", file);
    rewind(file);
#include "formats-1.c"
    CHECK(feof(file) && bdr_reader_next(&reader, buffer, buffer_size, &entry) == BDR_END);
}

static void graphs(void) {
    bdr_kmer_table table = counted();
    char text[512];
    size_t len;
#include "graphs-1.c"
    CHECK(unitigs.count == 1 && strstr(text, "\nS\t"));
}

static void indexes(void) {
#include "index-1.c"
    CHECK(counts[0] == 3 && counts[1] == 2 && count == 5);
}

static void mapper(void) {
    bdr_index index = index_of(BDR_INDEX_MAPPER);
    bdr_sequence reads[] = {{genome + 9, 40}};
    bdr_entry entries[] = {{.record = {TEXT("read"), genome + 9, 40}}};
    bdr_mapping mappings[1];
    char text[512];
    size_t count = 1, longest_read = 40, len;
#include "mapper-1.c"
    CHECK(strstr(text, "read\t0\tone\t10\t") == text);
}

static void scoring(void) {
#include "scoring-1.c"
    bdr_size size;
    bdr_align_size(query_len, target_len, &options, &size);
    CHECK(options.flags == (BDR_CIGAR_M | BDR_USE_N_PENALTY));
}

static void search(void) {
    const char *pattern = "GATTACA", *text = "ccGATTACAggTGTAATCcc";
    size_t pattern_len = 7, text_len = 20;
#include "search-1.c"
    CHECK(count == 2 && hits[1].strand == BDR_REVERSE);
    const char *chunk = text;
    size_t chunk_len = 10;
#include "search-2.c"
    CHECK(count == 1);
    CHECK(bdr_search_next(&search, hits, 256, &count) == BDR_OK && count == 0);
}

int main(void) {
    void (*pages[])(void) = {align,   barcodes, batches, co_optimal, datasets, dynamic, filters,
                             formats, graphs,   indexes, mapper,     scoring,  search};
    for (size_t i = 0; i < sizeof pages / sizeof *pages; i++) pages[i]();
    return 0;
}
