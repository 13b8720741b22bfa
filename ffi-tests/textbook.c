/* The textbook algorithms, their tables and their drawings. */
#include "check.h"

static uint64_t buffer[1024], state[512];

static bdr_status build(uint32_t algorithm, uint32_t alphabet, const char *pattern, bdr_matcher *matcher) {
    bdr_matcher_options options = {.size = sizeof options, .alphabet = alphabet, .algorithm = algorithm};
    options.strands = alphabet == BDR_DNA ? BDR_BOTH_STRANDS : BDR_FORWARD;
    return bdr_matcher_build(pattern, strlen(pattern), &options, buffer, sizeof buffer, matcher);
}

static void all_thirteen_give_the_same_hits(void) {
    for (uint32_t algorithm = BDR_ALGORITHM_NAIVE; algorithm <= BDR_ALGORITHM_QGRAM; algorithm++) {
        const bdr_hit expected[] = {{.start = 7, .end = 12}, {.start = 8, .end = 13, .strand = BDR_REVERSE}, {.start = 9, .end = 14}};
        bdr_matcher matcher;
        bdr_search search;
        bdr_hit hit;
        size_t count;
        CHECK_OK(build(algorithm, BDR_DNA, "ATATA", &matcher));
        CHECK_OK(bdr_matcher_search(&matcher, TEXT("AGATACGauATATAC"), state, sizeof state, &search));
        for (size_t i = 0; i < 3; i++) {
            CHECK_STATUS(bdr_search_next(&search, &hit, 1, &count), BDR_MORE);
            CHECK(count == 1 && memcmp(&hit, &expected[i], sizeof hit) == 0);
        }
        CHECK_OK(bdr_search_next(&search, &hit, 1, &count));
        CHECK(count == 0);
    }
}

static void codes_are_taken_or_refused_with_their_offset(void) {
    bdr_matcher matcher;
    CHECK_OK(build(BDR_ALGORITHM_BNDM, BDR_DNA, "GAYC", &matcher));
    CHECK_STATUS(build(BDR_ALGORITHM_BDM, BDR_DNA, "GAYC", &matcher), BDR_ERROR_CLASSES_UNSUPPORTED);
    CHECK(matcher.detail == 2);
}

static void check_table(uint32_t algorithm, const char *pattern, uint32_t table, const int32_t *expected) {
    bdr_matcher matcher;
    int32_t entries[16];
    bdr_total total;
    CHECK_OK(build(algorithm, BDR_BYTES, pattern, &matcher));
    CHECK_OK(bdr_matcher_table(&matcher, table, BDR_FORWARD, entries, strlen(pattern) + 1, &total));
    CHECK(total.count == strlen(pattern) + 1 && memcmp(entries, expected, total.count * sizeof *entries) == 0);
}

static void the_tables_can_be_read(void) {
    check_table(BDR_ALGORITHM_MORRIS_PRATT, "ananas", BDR_MATCHER_TABLE_BORDERS, (int32_t[]){-1, 0, 0, 1, 2, 3, 0});
    check_table(BDR_ALGORITHM_KMP, "ananas", BDR_MATCHER_TABLE_STRICT_BORDERS, (int32_t[]){-1, 0, -1, 0, -1, 3, 0});
    check_table(BDR_ALGORITHM_BOYER_MOORE, "aababab", BDR_MATCHER_TABLE_GOOD_SUFFIX_SHIFTS,
                (int32_t[]){14, 13, 12, 6, 10, 6, 8, 1});

    bdr_matcher matcher;
    int32_t shifts[256];
    bdr_total total;
    CHECK_OK(build(BDR_ALGORITHM_HORSPOOL, BDR_DNA, "AAGC", &matcher));
    CHECK_OK(bdr_matcher_table(&matcher, BDR_MATCHER_TABLE_LETTER_SHIFTS, BDR_REVERSE, shifts, 256, &total));
    CHECK(total.count == 256 && shifts['A'] == 4 && shifts['c'] == 2 && shifts['G'] == 3 && shifts['U'] == 1);
}

static void bad_arguments_are_refused(void) {
    const uint32_t table = BDR_MATCHER_TABLE_STRICT_BORDERS;
    bdr_matcher matcher, unset = {0};
    int32_t entries[8];
    bdr_total total;
    CHECK_OK(build(BDR_ALGORITHM_KMP, BDR_BYTES, "ananas", &matcher));
    CHECK_STATUS(bdr_matcher_table(&matcher, table, BDR_FORWARD, NULL, 0, &total), BDR_ERROR_ARRAY_TOO_SHORT);
    CHECK(total.detail == 7);
    CHECK_STATUS(bdr_matcher_table(&matcher, table, BDR_FORWARD, entries, 6, &total), BDR_ERROR_ARRAY_TOO_SHORT);
    CHECK(total.detail == 7);

    CHECK_STATUS(bdr_matcher_table(NULL, table, BDR_FORWARD, entries, 8, &total), BDR_ERROR_NULL_POINTER);
    CHECK(total.count == 0);
    CHECK_STATUS(bdr_matcher_table(&matcher, table, BDR_FORWARD, NULL, 8, &total), BDR_ERROR_NULL_POINTER);
    CHECK_STATUS(bdr_matcher_table(&matcher, table, BDR_FORWARD, entries, 8, NULL), BDR_ERROR_NULL_POINTER);
    CHECK_STATUS(bdr_matcher_table(&matcher, table, BDR_FORWARD, MISALIGNED(entries), 7, &total), BDR_ERROR_MISALIGNED);
    CHECK_STATUS(bdr_matcher_table(&unset, table, BDR_FORWARD, entries, 8, &total), BDR_ERROR_WRONG_HANDLE);

    CHECK_STATUS(bdr_matcher_table(&matcher, 4, BDR_FORWARD, entries, 8, &total), BDR_ERROR_BAD_OPTION);
    CHECK_STATUS(bdr_matcher_table(&matcher, table, BDR_BOTH_STRANDS, entries, 8, &total), BDR_ERROR_BAD_OPTION);
    CHECK_STATUS(bdr_matcher_table(&matcher, table, BDR_REVERSE, entries, 8, &total), BDR_ERROR_OUT_OF_RANGE);
    CHECK_STATUS(bdr_matcher_table(&matcher, BDR_MATCHER_TABLE_BORDERS, BDR_FORWARD, entries, 8, &total), BDR_ERROR_UNSUPPORTED);
    CHECK_OK(build(BDR_ALGORITHM_AUTO, BDR_BYTES, "ananas", &matcher));
    CHECK_STATUS(bdr_matcher_table(&matcher, table, BDR_FORWARD, entries, 8, &total), BDR_ERROR_UNSUPPORTED);
}

static void only_border_automata_are_drawn(void) {
    bdr_matcher matcher;
    char text[1024];
    size_t len;
    CHECK_OK(build(BDR_ALGORITHM_MORRIS_PRATT, BDR_BYTES, "\"\"", &matcher));
    CHECK_OK(bdr_write_matcher_dot(&matcher, text, sizeof text, &len));
    CHECK(strstr(text, "0 -> 1 [label=\"\\\"\"];") && strstr(text, "2 -> 1 [style=dashed"));
    CHECK_OK(build(BDR_ALGORITHM_SUNDAY, BDR_BYTES, "ab", &matcher));
    CHECK_STATUS(bdr_write_matcher_dot(&matcher, text, sizeof text, &len), BDR_ERROR_UNSUPPORTED);
}

int main(void) {
    all_thirteen_give_the_same_hits();
    codes_are_taken_or_refused_with_their_offset();
    the_tables_can_be_read();
    bad_arguments_are_refused();
    only_border_automata_are_drawn();
    return 0;
}
