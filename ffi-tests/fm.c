/* What only an FM-index can do. */
#include "check.h"

static const bdr_record records[] = {{TEXT("one"), TEXT("CTATATTnnat")}, {TEXT("two"), TEXT("GATTACCCTACAGG")}};
static uint64_t buffer[1024], state[1024];
static bdr_index built;

static void build(uint32_t flags) {
    bdr_index_options options = {.size = sizeof options, .alphabet = BDR_DNA, .flags = flags};
    CHECK_OK(bdr_index_build(records, 2, &options, buffer, sizeof buffer, &built));
}

static void cursors_grow_and_locate(void) {
    bdr_cursor cursors[2];
    CHECK_OK(bdr_fm_root(&built, &cursors[0]));
    cursors[1] = cursors[0];
    CHECK_OK(bdr_fm_extend(&built, BDR_SIDE_LEFT, "AN", 2, cursors));
    CHECK_OK(bdr_fm_extend(&built, BDR_SIDE_LEFT, "TT", 2, cursors));
    CHECK_OK(bdr_fm_extend(&built, BDR_SIDE_RIGHT, "tt", 2, cursors));
    CHECK(cursors[0].count == 2 && cursors[0].len == 3 && cursors[1].count == 0);

    bdr_search search;
    bdr_hit hits[3];
    size_t count;
    CHECK_OK(bdr_fm_locate(&built, cursors, &search));
    CHECK_OK(bdr_search_next(&search, hits, 3, &count));
    CHECK(count == 2 && hits[0].start == 1 && hits[1].start == 3 && hits[1].end == 6);

    uint64_t rows[] = {cursors[0].first_row, 999};
    char letters[2];
    CHECK_OK(bdr_fm_step_back(&built, rows, 2, letters));
    CHECK(letters[0] == 'C' && letters[1] == 0 && rows[1] == UINT64_MAX);
    CHECK_OK(bdr_fm_step_back(&built, rows, 1, letters));
    CHECK(letters[0] == 0 && rows[0] == UINT64_MAX);

    CHECK_STATUS(bdr_fm_extend(&built, 2, "A", 1, cursors), BDR_ERROR_BAD_OPTION);
    CHECK_STATUS(bdr_fm_extend(&built, BDR_SIDE_LEFT, NULL, 1, cursors), BDR_ERROR_NULL_POINTER);
    cursors[0].count = UINT64_MAX;
    CHECK_STATUS(bdr_fm_locate(&built, cursors, &search), BDR_ERROR_OUT_OF_RANGE);
}

static void stretches_are_extracted(void) {
    bdr_stretch stretches[] = {{.record = 0, .start = 5, .end = 11}, {.record = 1, .end = 3}};
    char letters[9];
    CHECK_OK(bdr_index_extract(&built, stretches, 2, letters, 9));
    CHECK(memcmp(letters, "TTNNATGAT", 9) == 0);
    CHECK_STATUS(bdr_index_extract(&built, stretches, 2, letters, 8), BDR_ERROR_BUFFER_TOO_SMALL);
    stretches[0].end++;
    CHECK_STATUS(bdr_index_extract(&built, stretches, 1, letters, 9), BDR_ERROR_OUT_OF_RANGE);
}

static void smems_are_listed_one_at_a_time(void) {
    const bdr_sequence query = {TEXT("ATTACAGT")};
    bdr_smem_list list;
    bdr_smem smem;
    size_t count;
    CHECK_OK(bdr_fm_smems(&built, &query, 1, NULL, 3, &list));
    for (uint64_t start = 0; start <= 2; start += 2) {
        CHECK_STATUS(bdr_smem_list_next(&list, &smem, 1, &count), BDR_MORE);
        CHECK(smem.query_start == start && smem.query_end == start + 5 && smem.cursor.count == 1);
    }
    CHECK_OK(bdr_smem_list_next(&list, &smem, 1, &count));
    CHECK(count == 0);
}

static void smems_do_not_depend_on_the_capacity(void) {
    enum { QUERIES = 90, MOST = 8000 };
    static const char letters[] = "ATTACAGTCTATAGGATTNACCCTATTTACAGGCCTGTAATATAGCCCGATTACCCTACAGGTTTTTTTTTTCATCATCATAGAGAGACCTACATATTA";
    static bdr_smem found[2][MOST];
    bdr_sequence queries[QUERIES];
    bdr_query_options both = {.size = sizeof both, .strands = BDR_BOTH_STRANDS};
    for (size_t i = 0; i < QUERIES; i++) queries[i] = (bdr_sequence){letters + i % 7, 1 + i * 37 % 90};
    size_t expected = 0;
    for (size_t capacity = 1; capacity < MOST / 2; capacity = 3 * capacity + 1) {
        bdr_smem_list list;
        bdr_smem *smems = found[capacity > 1];
        size_t total = 0, count;
        CHECK_OK(bdr_fm_smems(&built, queries, QUERIES, &both, 2, &list));
        for (; bdr_smem_list_next(&list, smems + total, capacity, &count) == BDR_MORE; total += count) CHECK(count == capacity);
        total += count;
        if (capacity == 1) expected = total;
        CHECK(total > 1000 && total == expected && memcmp(smems, found[0], total * sizeof *smems) == 0);
    }
}

static void errors_are_allowed(void) {
    const bdr_sequence query = {TEXT("TATTCNAT")};
    bdr_query_options options = {.size = sizeof options, .max_errors = 2, .flags = BDR_MISMATCHES_ONLY};
    bdr_size size;
    bdr_search search;
    bdr_total total;
    bdr_hit hits[2];
    size_t count;
    CHECK_OK(bdr_index_locate_size(&built, 8, &options, &size));
    CHECK(size.minimum <= sizeof state);
    CHECK_OK(bdr_index_locate(&built, &query, 1, &options, state, size.minimum, &search));
    CHECK_OK(bdr_search_next(&search, hits, 2, &count));
    CHECK(count == 1 && hits[0].start == 3 && hits[0].end == 11 && hits[0].distance == 2);
    CHECK_STATUS(bdr_index_count(&built, &query, 1, &options, NULL, &total), BDR_ERROR_UNSUPPORTED);
    options.max_errors = 8;
    CHECK_STATUS(bdr_index_locate(&built, &query, 1, &options, state, sizeof state, &search), BDR_ERROR_TOO_MANY_ERRORS);
}

int main(void) {
    build(BDR_BIDIRECTIONAL);
    at_every_level(cursors_grow_and_locate);
    at_every_level(stretches_are_extracted);
    at_every_level(smems_are_listed_one_at_a_time);
    smems_do_not_depend_on_the_capacity();
    at_every_level(errors_are_allowed);
    build(0);
    errors_are_allowed();
    bdr_cursor cursor;
    CHECK_OK(bdr_fm_root(&built, &cursor));
    CHECK_STATUS(bdr_fm_extend(&built, BDR_SIDE_RIGHT, "A", 1, &cursor), BDR_ERROR_UNSUPPORTED);
    return 0;
}
