/* Sets, streams, overhangs and the CIGARs of hits. */
#include "check.h"

static uint64_t buffer[4096], state[4096];
static const char text[] = "GAAGAGCAttAGATCGGAAGAGCAggAGATCGTAAGAGCAccTGCTCTTCCGATCTaaAGATCGG";

static size_t take(bdr_search *search, bdr_hit *hits) {
    size_t total = 0, count;
    bdr_status status;
    while ((status = bdr_search_next(search, hits + total, 1, &count)) == BDR_MORE) total++;
    CHECK_OK(status);
    return total;
}

/* Gives the whole text's hits, having checked that every size of chunk gives the same. */
static size_t search_and_stream(const bdr_matcher *matcher, bdr_hit *hits) {
    bdr_search search;
    CHECK_OK(bdr_matcher_search(matcher, TEXT(text), state, sizeof state, &search));
    size_t total = take(&search, hits);
    CHECK_STATUS(bdr_search_feed(&search, TEXT("A")), BDR_ERROR_OUT_OF_ORDER);

    bdr_size size;
    CHECK_OK(bdr_matcher_stream_size(matcher, &size));
    CHECK_STATUS(bdr_matcher_stream(matcher, state, size.minimum - 1, &search), BDR_ERROR_BUFFER_TOO_SMALL);
    CHECK_STATUS(bdr_search_finish(&search), BDR_ERROR_WRONG_HANDLE);
    CHECK_OK(bdr_matcher_stream(matcher, state, size.minimum, &search));
    CHECK_STATUS(bdr_search_feed(&search, NULL, 1), BDR_ERROR_NULL_POINTER);
    for (size_t step = 1; step < sizeof text; step++) {
        bdr_hit streamed[64];
        size_t count = 0;
        for (size_t at = 0; at < sizeof text - 1; at += step) {
            size_t len = sizeof text - 1 - at < step ? sizeof text - 1 - at : step;
            char chunk[sizeof text];
            CHECK_OK(bdr_search_feed(&search, memcpy(chunk, text + at, len), len));
            CHECK_STATUS(bdr_search_finish(&search), BDR_ERROR_OUT_OF_ORDER);
            count += take(&search, streamed + count);
            memset(chunk, 0, len);
        }
        CHECK_OK(bdr_search_finish(&search));
        count += take(&search, streamed + count);
        CHECK(count == total && memcmp(streamed, hits, total * sizeof *hits) == 0);
    }
    return total;
}

static void a_set_numbers_its_patterns(void) {
    bdr_sequence patterns[] = {{TEXT("AGATCGGAAGAGCA")}, {TEXT("GTAAGAGCA")}, {TEXT("AGATCGGAAGAGCA")}, {TEXT("TCGKAAGAGCA")}};
    bdr_matcher_options options = {.size = sizeof options, .alphabet = BDR_DNA};
    bdr_matcher matcher;
    bdr_size size;
    bdr_hit hits[64];
    CHECK_OK(bdr_matcher_set_size(patterns, 4, &options, &size));
    CHECK_STATUS(bdr_matcher_set_build(patterns, 4, &options, buffer, size.minimum - 1, &matcher), BDR_ERROR_BUFFER_TOO_SMALL);
    CHECK_OK(bdr_matcher_set_build(patterns, 4, &options, buffer, size.minimum, &matcher));
    const uint32_t expected[][2] = {{24, 0}, {24, 2}, {24, 3}, {40, 1}, {40, 3}};
    CHECK(search_and_stream(&matcher, hits) == 5);
    for (size_t i = 0; i < 5; i++) CHECK(hits[i].end == expected[i][0] && hits[i].pattern == expected[i][1]);
    CHECK_STATUS(bdr_matcher_align_size(&matcher, &size), BDR_ERROR_UNSUPPORTED);

    CHECK_OK(bdr_matcher_set_build(NULL, 0, &options, buffer, sizeof buffer, &matcher));
    CHECK(search_and_stream(&matcher, hits) == 0);
    CHECK_STATUS(bdr_matcher_set_size(NULL, 1, &options, &size), BDR_ERROR_NULL_POINTER);
    CHECK_STATUS(bdr_matcher_set_size(MISALIGNED(patterns), 1, &options, &size), BDR_ERROR_MISALIGNED);
    patterns[2].len = 0;
    CHECK_STATUS(bdr_matcher_set_size(patterns, 4, &options, &size), BDR_ERROR_EMPTY_PATTERN);
    CHECK(size.detail == 2);
    patterns[1].letters = NULL;
    CHECK_STATUS(bdr_matcher_set_size(patterns, 4, &options, &size), BDR_ERROR_NULL_POINTER);
}

static void an_adapter_overhangs_and_has_cigars(void) {
    bdr_matcher_options options = {.size = sizeof options, .alphabet = BDR_DNA, .strands = BDR_BOTH_STRANDS,
                                   .max_errors = 1, .min_overlap = 6};
    const char *cigars[] = {"8=", "14=", "6=1X7=", "14=", "7="};
    const int32_t overhangs[] = {-6, 0, 0, 0, 7};
    for (options.flags = 0; options.flags <= BDR_MISMATCHES_ONLY; options.flags += BDR_MISMATCHES_ONLY) {
        bdr_matcher matcher;
        bdr_hit hits[64];
        bdr_size size;
        bdr_alignment alignment;
        CHECK_OK(bdr_matcher_build(TEXT("AGATCGGAAGAGCA"), &options, buffer, sizeof buffer, &matcher));
        CHECK(search_and_stream(&matcher, hits) == 5);
        CHECK_OK(bdr_matcher_align_size(&matcher, &size));
        for (size_t i = 0; i < 5; i++) {
            char cigar[32];
            size_t len;
            CHECK_OK(bdr_matcher_align(&matcher, &hits[i], text + hits[i].start, state, size.minimum, &alignment));
            CHECK_OK(bdr_write_cigar(alignment.cigar, alignment.cigar_len, cigar, sizeof cigar, &len));
            CHECK(strcmp(cigar, cigars[i]) == 0 && hits[i].overhang == overhangs[i]);
        }
        CHECK_STATUS(bdr_matcher_align(&matcher, &hits[1], text, state, size.minimum, &alignment), BDR_ERROR_OUT_OF_RANGE);
        CHECK_STATUS(bdr_matcher_align(&matcher, &hits[0], text, state, size.minimum - 1, &alignment), BDR_ERROR_BUFFER_TOO_SMALL);
        CHECK_STATUS(bdr_matcher_align(&matcher, NULL, text, state, size.minimum, &alignment), BDR_ERROR_NULL_POINTER);
    }
}

int main(void) {
    at_every_level(a_set_numbers_its_patterns);
    at_every_level(an_adapter_overhangs_and_has_cigars);
    CHECK(strcmp(bdr_algorithm_name(BDR_ALGORITHM_BOYER_MOORE), "boyer-moore") == 0);
    CHECK(strcmp(bdr_algorithm_name(BDR_ALGORITHM_THOMPSON), "thompson") == 0);
    CHECK(bdr_algorithm_name(BDR_ALGORITHM_THOMPSON + 1) == NULL);
    return 0;
}
