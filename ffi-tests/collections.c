/* The LZ77 parse, string attractors, and the indexes of many genomes. */
#include "check.h"

static uint64_t workspace[1024];
static const char text[] = "ACACACATT";
static uint32_t suffixes[9];

static void a_text_is_factored_and_decoded(void) {
    bdr_size size;
    bdr_total total;
    bdr_phrase phrases[9];
    char decoded[16];
    CHECK_OK(bdr_lz77_size(9, &size));
    CHECK_OK(bdr_lz77_factor(text, 9, suffixes, workspace, size.minimum, phrases, 4, &total));
    CHECK(total.count == 4 && phrases[2].source == 0 && phrases[2].len == 5 && phrases[2].letter == 'T');
    CHECK_OK(bdr_lz77_decode(phrases, 4, decoded, sizeof decoded, &total));
    CHECK(total.count == 9 && memcmp(decoded, text, 9) == 0);

    CHECK_STATUS(bdr_lz77_decode(phrases, 4, NULL, 0, &total), BDR_ERROR_BUFFER_TOO_SMALL);
    CHECK(total.detail == 9);
    phrases[2].source = 2;
    CHECK_STATUS(bdr_lz77_decode(phrases, 4, decoded, sizeof decoded, &total), BDR_ERROR_BAD_PHRASE);
    CHECK(total.detail == 2);
    CHECK_STATUS(bdr_lz77_factor(text, 9, suffixes, workspace, size.minimum, NULL, 0, &total), BDR_ERROR_ARRAY_TOO_SHORT);
    CHECK(total.detail == 4);
    CHECK_STATUS(bdr_lz77_factor(text, 9, suffixes, workspace, 8, phrases, 9, &total), BDR_ERROR_BUFFER_TOO_SMALL);
}

static void attractors_are_found_and_checked(void) {
    static const uint64_t too_few[] = {8, 0, 1};
    bdr_size size;
    bdr_total total;
    bdr_stretch missed;
    uint64_t positions[9];
    CHECK_OK(bdr_attractor_size(9, &size));
    for (uint32_t method = BDR_ATTRACTOR_LZ77; method <= BDR_ATTRACTOR_RUNS; method++) {
        CHECK_OK(bdr_attractor_find(text, 9, suffixes, method, workspace, size.minimum, positions, 9, &total));
        CHECK(total.count == 4 + method);
        CHECK_OK(bdr_attractor_check(text, 9, suffixes, positions, total.count, workspace, size.minimum, &missed));
        CHECK(missed.start == missed.end);
    }
    CHECK_OK(bdr_attractor_check(text, 9, suffixes, too_few, 3, workspace, size.minimum, &missed));
    CHECK(missed.start == 6 && missed.end == 8);
    CHECK_STATUS(bdr_attractor_find(text, 9, suffixes, 2, workspace, size.minimum, positions, 9, &total),
                 BDR_ERROR_BAD_OPTION);
}

static void an_index_of_this_kind_answers(uint32_t kind, bdr_status extraction) {
    static const bdr_record records[] = {{TEXT("one"), TEXT("GATTACAnGATTACA")}, {TEXT("two"), TEXT("gattaga")}};
    static const bdr_sequence query = {TEXT("ATTA")};
    static const bdr_stretch stretch = {.start = 5, .end = 10};
    bdr_index_options options = {.size = sizeof options, .alphabet = BDR_DNA, .kind = kind};
    uint64_t state[512];
    bdr_size size;
    bdr_index index;
    CHECK_OK(bdr_index_size(records, 2, &options, &size));
    CHECK(size.minimum < size.preferred && size.preferred <= sizeof workspace);
    CHECK_STATUS(bdr_index_build(records, 2, &options, workspace, size.minimum, &index), BDR_ERROR_BUFFER_TOO_SMALL);
    CHECK_OK(bdr_index_build(records, 2, &options, workspace, index.detail, &index));
    bdr_index_info info;
    CHECK(bdr_index_describe(&index, &info) == BDR_OK && info.piece_count > 4 && info.piece_count < 24);

    bdr_search search;
    bdr_hit hits[4];
    size_t count;
    char letters[5];
    CHECK_OK(bdr_index_locate(&index, &query, 1, NULL, state, sizeof state, &search));
    CHECK_OK(bdr_search_next(&search, hits, 4, &count));
    CHECK(count == 3 && hits[0].start + hits[1].start + hits[2].start == 11);
    CHECK_STATUS(bdr_index_extract(&index, &stretch, 1, letters, 5), extraction);
    CHECK(extraction != BDR_OK || memcmp(letters, "CANGA", 5) == 0);
}

int main(void) {
    CHECK_OK(bdr_suffix_array_sort(text, 9, workspace, sizeof workspace, suffixes));
    a_text_is_factored_and_decoded();
    attractors_are_found_and_checked();
    an_index_of_this_kind_answers(BDR_INDEX_R, BDR_ERROR_UNSUPPORTED);
    an_index_of_this_kind_answers(BDR_INDEX_LZ77, BDR_OK);
    return 0;
}
