/* Matchers and searches, and the conventions that all calls share. */
#include "check.h"

static const bdr_matcher_options dna = {.size = sizeof dna, .alphabet = BDR_DNA, .strands = BDR_BOTH_STRANDS};
static uint64_t buffer[BDR_MATCHER_BOUND(16) / 8], state[BDR_SEARCH_BOUND(16, 3) / 8];

static void any_capacity_gives_the_same_hits(void) {
    char text[3000];
    for (size_t i = 0; i < sizeof text; i++) text[i] = "GAATTCa"[i % 7];
    bdr_matcher matcher;
    CHECK_OK(bdr_matcher_build(TEXT("GAATTC"), &dna, buffer, sizeof buffer, &matcher));
    const size_t total = 2 * (sizeof text / 7);
    for (size_t capacity = 1; capacity < 2000; capacity = 3 * capacity - 1) {
        static bdr_hit hits[2000];
        bdr_search search;
        bdr_status status;
        size_t seen = 0, count;
        CHECK_OK(bdr_matcher_search(&matcher, text, sizeof text, state, sizeof state, &search));
        do {
            status = bdr_search_next(&search, hits, capacity, &count);
            CHECK(status == (count == capacity ? BDR_MORE : BDR_OK));
            for (size_t i = 0; i < count; i++, seen++) {
                bdr_hit expected = {.start = seen / 2 * 7, .end = seen / 2 * 7 + 6, .strand = seen % 2};
                CHECK(memcmp(&hits[i], &expected, sizeof expected) == 0);
            }
        } while (status == BDR_MORE);
        CHECK(seen == total);
        CHECK_OK(bdr_search_next(&search, hits, capacity, &count));
        CHECK(count == 0);
    }
}

static uint64_t count_hits(const bdr_matcher *matcher, const void *text, size_t len) {
    bdr_search search;
    uint64_t count;
    CHECK_OK(bdr_matcher_search(matcher, text, len, state, sizeof state, &search));
    CHECK_OK(bdr_search_count(&search, &count));
    return count;
}

static void options_reach_the_engine(void) {
    bdr_matcher matcher;
    CHECK_OK(bdr_matcher_build(TEXT("ACCGT"), NULL, buffer, sizeof buffer, &matcher));
    CHECK(count_hits(&matcher, TEXT("ACCGTaccgt")) == 1);
    CHECK(count_hits(&matcher, NULL, 0) == 0);

    bdr_matcher_options options = {.size = sizeof options, .alphabet = BDR_DNA, .max_errors = 1};
    CHECK_OK(bdr_matcher_build(TEXT("ACCGT"), &options, buffer, sizeof buffer, &matcher));
    CHECK(count_hits(&matcher, TEXT("ACCGTGGATGAGCGCCATAG")) == 1);
    options.flags = BDR_ALL_ENDS;
    CHECK_OK(bdr_matcher_build(TEXT("ACCGT"), &options, buffer, sizeof buffer, &matcher));
    CHECK(count_hits(&matcher, TEXT("ACCGTGGATGAGCGCCATAG")) == 3);
    options = (bdr_matcher_options){.size = sizeof options, .alphabet = BDR_DNA, .flags = BDR_TEXT_WILDCARDS};
    CHECK_OK(bdr_matcher_build(TEXT("ACCGT"), &options, buffer, sizeof buffer, &matcher));
    CHECK(count_hits(&matcher, TEXT("NNNNNN")) == 2);
}

static void option_structs_of_other_releases_are_read(void) {
    bdr_size size;
    struct { uint32_t size, alphabet; } earlier = {sizeof earlier, BDR_DNA};
    CHECK_STATUS(bdr_matcher_size(TEXT("AC!"), (const void *)&earlier, &size), BDR_ERROR_BAD_LETTER);
    CHECK(size.detail == 2 && size.minimum == 0);

    struct { bdr_matcher_options known; uint32_t added; } later = {{.size = sizeof later}, 0};
    CHECK_OK(bdr_matcher_size(TEXT("AC"), &later.known, &size));
    later.added = 1;
    CHECK_STATUS(bdr_matcher_size(TEXT("AC"), &later.known, &size), BDR_ERROR_BAD_STRUCT_SIZE);

    const bdr_matcher_options unset = {.alphabet = BDR_DNA}, bad[] = {
        {.size = sizeof *bad, .alphabet = 3}, {.size = sizeof *bad, .strands = 3}, {.size = sizeof *bad, .flags = 1u << 31}};
    CHECK_STATUS(bdr_matcher_size(TEXT("AC"), &unset, &size), BDR_ERROR_BAD_STRUCT_SIZE);
    for (size_t i = 0; i < 3; i++) CHECK_STATUS(bdr_matcher_size(TEXT("AC"), &bad[i], &size), BDR_ERROR_BAD_OPTION);
}

static void bad_pointers_and_short_buffers_are_refused(void) {
    bdr_size size;
    bdr_matcher matcher;
    bdr_search search;
    bdr_hit hit;
    size_t count;
    CHECK_STATUS(bdr_matcher_size(NULL, 0, &dna, &size), BDR_ERROR_EMPTY_PATTERN);
    CHECK_STATUS(bdr_matcher_size(NULL, 4, &dna, &size), BDR_ERROR_NULL_POINTER);
    CHECK_STATUS(bdr_matcher_size("A", SIZE_MAX, &dna, &size), BDR_ERROR_TOO_LARGE);
    CHECK_STATUS(bdr_matcher_size(TEXT("ACGT"), &dna, NULL), BDR_ERROR_NULL_POINTER);
    CHECK_STATUS(bdr_matcher_size(TEXT("ACGT"), MISALIGNED(state), &size), BDR_ERROR_MISALIGNED);
    CHECK_OK(bdr_matcher_size(TEXT("ACGT"), &dna, &size));
    CHECK_STATUS(bdr_matcher_build(TEXT("ACGT"), &dna, NULL, size.minimum, &matcher), BDR_ERROR_NULL_POINTER);
    CHECK_STATUS(bdr_matcher_build(TEXT("ACGT"), &dna, MISALIGNED(buffer), size.minimum, &matcher), BDR_ERROR_MISALIGNED);
    CHECK_STATUS(bdr_matcher_build(TEXT("ACGT"), &dna, buffer, size.minimum, MISALIGNED(state)), BDR_ERROR_MISALIGNED);
    CHECK_OK(bdr_matcher_build(TEXT("ACGT"), &dna, buffer, size.minimum, &matcher));
    CHECK(matcher.image == buffer && matcher.image_size == size.minimum);

    CHECK_OK(bdr_matcher_search_size(&matcher, &size));
    CHECK_STATUS(bdr_matcher_search(&matcher, TEXT("ACGT"), state, size.minimum - 1, &search), BDR_ERROR_BUFFER_TOO_SMALL);
    CHECK(search.detail == size.minimum);
    CHECK_STATUS(bdr_search_next(&search, &hit, 1, &count), BDR_ERROR_WRONG_HANDLE);
    CHECK_STATUS(bdr_matcher_search(&matcher, NULL, 1, state, size.minimum, &search), BDR_ERROR_NULL_POINTER);
    CHECK_STATUS(bdr_matcher_search(NULL, TEXT("ACGT"), state, size.minimum, &search), BDR_ERROR_NULL_POINTER);
    CHECK_STATUS(bdr_matcher_search(&matcher, TEXT("ACGT"), MISALIGNED(state), size.minimum, &search), BDR_ERROR_MISALIGNED);
    CHECK_OK(bdr_matcher_search(&matcher, TEXT("ACGT"), state, size.minimum, &search));
    CHECK_STATUS(bdr_search_next(&search, &hit, 0, &count), BDR_ERROR_ARRAY_TOO_SHORT);
    CHECK_STATUS(bdr_search_next(&search, NULL, 1, &count), BDR_ERROR_NULL_POINTER);
    CHECK_STATUS(bdr_search_next(&search, &hit, 1, NULL), BDR_ERROR_NULL_POINTER);
    CHECK_STATUS(bdr_search_count(&search, NULL), BDR_ERROR_NULL_POINTER);
    CHECK_STATUS(bdr_search_next(&search, &hit, 1, &count), BDR_MORE);
    CHECK(hit.strand == BDR_FORWARD);

    CHECK_STATUS(bdr_matcher_search_size((const void *)&search, &size), BDR_ERROR_WRONG_HANDLE);
    CHECK_STATUS(bdr_search_next((void *)&matcher, &hit, 1, &count), BDR_ERROR_WRONG_HANDLE);
    size_t needed = matcher.image_size;
    CHECK_STATUS(bdr_matcher_build(TEXT("ACGT"), &dna, buffer, needed - 1, &matcher), BDR_ERROR_BUFFER_TOO_SMALL);
    CHECK(matcher.detail == needed && matcher.image == NULL);
    CHECK_STATUS(bdr_matcher_search_size(&matcher, &size), BDR_ERROR_WRONG_HANDLE);
}

static void an_image_moves_and_is_checked(void) {
    static uint64_t moved[sizeof buffer / 8 + 1];
    bdr_matcher built, opened;
    CHECK_OK(bdr_matcher_build(TEXT("GATTACA"), &dna, buffer, sizeof buffer, &built));
    memcpy(MISALIGNED(moved), built.image, built.image_size);
    CHECK_STATUS(bdr_matcher_open(MISALIGNED(moved), built.image_size, 0, &opened), BDR_ERROR_MISALIGNED);
    memcpy(moved, built.image, built.image_size);
    memset(buffer, 0, sizeof buffer);
    CHECK_OK(bdr_matcher_open(moved, sizeof moved, 0, &opened));
    bdr_matcher copy = opened;
    CHECK(copy.image_size == built.image_size && count_hits(&copy, TEXT("GATTACATGTAATC")) == 2);

    CHECK_STATUS(bdr_matcher_open(moved, built.image_size - 1, 0, &opened), BDR_ERROR_TRUNCATED_IMAGE);
    CHECK(opened.detail == built.image_size);
    CHECK_STATUS(bdr_matcher_open(buffer, sizeof buffer, 0, &opened), BDR_ERROR_NOT_AN_IMAGE);
    CHECK_STATUS(bdr_matcher_open(NULL, 8, 0, &opened), BDR_ERROR_NULL_POINTER);
    CHECK_STATUS(bdr_matcher_open(moved, sizeof moved, 2, &opened), BDR_ERROR_BAD_OPTION);
    moved[1] ^= 1;
    CHECK_STATUS(bdr_matcher_open(moved, sizeof moved, 0, &opened), BDR_ERROR_BAD_CHECKSUM);
    CHECK_OK(bdr_matcher_open(moved, sizeof moved, BDR_SKIP_CHECKSUM, &opened));
}

static void the_bounds_hold(void) {
    static char pattern[3000];
    static uint64_t large[BDR_MATCHER_BOUND(sizeof pattern) / 8];
    for (size_t i = 0; i < sizeof pattern; i++) pattern[i] = "ACGT"[i * i / 3 % 4];
    for (size_t len = 1; len <= sizeof pattern; len += 1 + len / 40) {
        const size_t errors[] = {0, 1 % len, len / 4, len - 1};
        for (size_t i = 0; i < 8; i++) {
            bdr_matcher_options options = dna;
            options.max_errors = (uint32_t)errors[i / 2];
            options.flags = i % 2 ? BDR_TEXT_WILDCARDS : 0;
            bdr_matcher matcher;
            bdr_size size;
            CHECK_OK(bdr_matcher_build(pattern, len, &options, large, BDR_MATCHER_BOUND(len), &matcher));
            CHECK_OK(bdr_matcher_search_size(&matcher, &size));
            CHECK(size.minimum <= BDR_SEARCH_BOUND(len, options.max_errors));
            options.min_overlap = i % 2;
            CHECK_OK(bdr_matcher_build(pattern, len, &options, large, BDR_MATCHER_BOUND(len), &matcher));
            CHECK_OK(bdr_matcher_stream_size(&matcher, &size));
            CHECK(size.minimum <= BDR_STREAM_BOUND(len, options.max_errors + options.min_overlap));
        }
    }
}

static void a_hit_is_written_as_bed(void) {
    bdr_hit hit = {.start = 5000000000, .end = 5000000004, .distance = 1, .strand = BDR_REVERSE};
    const char expected[] = "chr1\t5000000000\t5000000004\t*\t1\t-\n";
    char line[sizeof expected];
    size_t len;
    CHECK_OK(bdr_write_bed(&hit, TEXT("chr1"), NULL, 0, line, sizeof line, &len));
    CHECK(strcmp(line, expected) == 0 && len == sizeof expected - 1);
    CHECK_STATUS(bdr_write_bed(&hit, TEXT("chr1"), NULL, 0, line, sizeof line - 1, &len), BDR_ERROR_BUFFER_TOO_SMALL);
    CHECK_STATUS(bdr_write_bed(&hit, TEXT("chr1"), NULL, 0, NULL, 0, &len), BDR_ERROR_BUFFER_TOO_SMALL);
    CHECK(len == sizeof expected - 1);
    CHECK_STATUS(bdr_write_bed(NULL, TEXT("chr1"), NULL, 0, line, sizeof line, &len), BDR_ERROR_NULL_POINTER);
    hit.strand = BDR_BOTH_STRANDS;
    CHECK_STATUS(bdr_write_bed(&hit, TEXT("chr1"), NULL, 0, line, sizeof line, &len), BDR_ERROR_OUT_OF_RANGE);
}

int main(void) {
    at_every_level(any_capacity_gives_the_same_hits);
    at_every_level(options_reach_the_engine);
    option_structs_of_other_releases_are_read();
    bad_pointers_and_short_buffers_are_refused();
    an_image_moves_and_is_checked();
    the_bounds_hold();
    a_hit_is_written_as_bed();
    return 0;
}
