/* Searches, aligns and queries an index without a heap. The index was built on the host and lies in flash. */
#include "board.h"

extern const unsigned char lambda_index[];
extern const size_t lambda_index_size;

/* The first 400 bases of phage lambda, and a read of 150 from them with a few errors. */
static const char target[] =
    "GGGCGGCGACCTCGCGGGTTTTCGCTATTTATGAAAATTTTCCGGTTTAAGGCGTTTCCGTTCTTCTTCGTCATAACTTA"
    "ATGTTTTTATTTAAAATACCCTCTGAAAAGAAAGGAAACGACAGGTGCTGAAAGCGAGGCTTTTTGGCCTCTGTCGTTTC"
    "CTTTCTCTGTTTTTGTCCGTGGAATGAACAATGGAAGTCAACAAAAAGCAGCTGGCTGACATTTTCGGTGCGAGTATCCG"
    "TACCATTCAGAACTGGCAGGAACAGGGAATGCCCGTTCTGCGAGGCGGTGGCAAGGGTAATGAGGTGCTTTATGACTCTG"
    "CCGCCGTCATAAAATGGTATGCCGAAAGGGATGCTGAAATTGAGAACGAAAAGCTGCGCCGGGAGGTTGAAGAACTGCGG";
static const char query[] =
    "TCATAACTTAATGTTTTATTTAAAATACCCTCTGAAAAGAAAGTAAACGACAGGTGCTGAAAGCGAGGCTTTTTG"
    "GCCTCTGTCGTTTCCTTTCTCTGTTTTTGTCCGTGGAATGACCCACAATGGAAGTCAACAAAAAGCAGCTGGCTG";

/* One buffer for a compiled pattern, and one for each call's state or workspace in turn. */
static uint64_t pattern_buffer[BDR_MATCHER_BOUND(24) / 8];
static uint64_t work[16 * 1024 / 8];
typedef char work_holds_any_state[sizeof work >= BDR_SEARCH_BOUND(24, 3) && sizeof work >= BDR_LOCATE_BOUND ? 1 : -1];

static bdr_status print_hits(bdr_search *search, const char *record, const bdr_sequence *patterns) {
    bdr_hit hit;
    bdr_status status;
    size_t count, len;
    while ((status = bdr_search_next(search, &hit, 1, &count)) == BDR_MORE) {
        const bdr_sequence *pattern = &patterns[hit.pattern];
        char line[100];
        TRY(bdr_write_bed(&hit, record, strlen(record), pattern->letters, pattern->len, line, sizeof line, &len));
        print(line);
    }
    return status;
}

static bdr_status search_for(const char *letters, uint32_t max_errors) {
    const bdr_sequence pattern = {letters, strlen(letters)};
    bdr_matcher_options options = {.size = sizeof options, .alphabet = BDR_DNA,
                                   .strands = BDR_BOTH_STRANDS, .max_errors = max_errors};
    bdr_matcher matcher;
    bdr_search search;
    TRY(bdr_matcher_build(pattern.letters, pattern.len, &options, pattern_buffer, sizeof pattern_buffer, &matcher));
    TRY(bdr_matcher_search(&matcher, target, strlen(target), work, sizeof work, &search));
    return print_hits(&search, "search", &pattern);
}

static bdr_status align(uint32_t mode, const char *preset) {
    bdr_align_options options = {.size = sizeof options, .alphabet = BDR_DNA, .scoring = BDR_SCORE_EDIT};
    if (preset) TRY(bdr_align_preset(preset, &options, sizeof options));
    options.mode = mode;
    bdr_alignment alignment;
    char line[400];
    size_t len;
    TRY(bdr_align_pair(query, strlen(query), target, strlen(target), &options, work, sizeof work, &alignment));
    const bdr_record read = {"read", 4, query, strlen(query)}, lambda = {"lambda", 6, target, strlen(target)};
    TRY(bdr_write_paf(&alignment, &read, &lambda, BDR_FORWARD, line, sizeof line, &len));
    print(line);
    return BDR_OK;
}

static bdr_status query_index(void) {
    const bdr_sequence queries[] = {{"GGATCC", 6}, {target + 100, 36}, {query, 36}};
    bdr_query_options options = {.size = sizeof options, .strands = BDR_BOTH_STRANDS};
    bdr_index index;
    bdr_total total;
    bdr_search search;
    TRY(bdr_index_open(lambda_index, lambda_index_size, 0, &index));
    TRY(bdr_index_count(&index, queries, 3, &options, NULL, &total));
    print_number(total.count);
    print(" hits in the index\n");
    TRY(bdr_index_locate(&index, queries, 3, &options, work, sizeof work, &search));
    return print_hits(&search, "index", queries);
}

bdr_status run(void) {
    TRY(search_for("AAAGRAA", 0));
    TRY(search_for("GAAAAGAAAGGTAACGACAGTGCT", 3));
    for (uint32_t mode = BDR_GLOBAL; mode <= BDR_EXTEND_LEFT; mode++) {
        TRY(align(mode, "blastn"));
        TRY(align(mode, "map-ont"));
    }
    TRY(align(BDR_GLOBAL, NULL));
    TRY(align(BDR_INFIX, NULL));
    return query_index();
}
