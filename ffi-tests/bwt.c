/* The Burrows-Wheeler transform, and suffix arrays with wide entries. */
#include "check.h"

static uint64_t workspace[512];

static void a_text_is_transformed_and_comes_back(void) {
    static const uint64_t expected[] = {1, 5, 0, 6, 7, 8, 2, 3, 4};
    char transform[8], text[8];
    uint64_t primary, rows[9];
    bdr_size size;
    CHECK_OK(bdr_bwt_size(8, &size));
    CHECK(size.minimum <= sizeof workspace);
    CHECK_OK(bdr_bwt_transform(TEXT("AGAGATGA"), workspace, size.minimum, transform, &primary));
    CHECK(primary == 2 && memcmp(transform, "AGGGTAAA", 8) == 0);
    CHECK_OK(bdr_bwt_invert(transform, 8, primary, workspace, size.minimum, text));
    CHECK(memcmp(text, "AGAGATGA", 8) == 0);
    CHECK_OK(bdr_bwt_last_to_first(transform, 8, primary, rows));
    CHECK(memcmp(rows, expected, sizeof rows) == 0);

    CHECK_STATUS(bdr_bwt_invert(transform, 8, 9, workspace, size.minimum, text), BDR_ERROR_OUT_OF_RANGE);
    CHECK_STATUS(bdr_bwt_invert(TEXT("AA"), 1, workspace, size.minimum, text), BDR_ERROR_NOT_A_TRANSFORM);
    CHECK_STATUS(bdr_bwt_transform(text, 8, workspace, 8, transform, &primary), BDR_ERROR_BUFFER_TOO_SMALL);
    CHECK_OK(bdr_bwt_transform(NULL, 0, workspace, size.minimum, NULL, &primary));
    CHECK(primary == 0);
}

static void wide_entries_are_sorted(void) {
    static const uint64_t expected[] = {7, 0, 2, 4, 6, 1, 3, 5};
    uint64_t suffixes[8];
    bdr_size size;
    CHECK_OK(bdr_suffix_array_size_wide(8, &size));
    CHECK(size.minimum == sizeof workspace);
    CHECK_OK(bdr_suffix_array_sort_wide(TEXT("AGAGATGA"), workspace, size.minimum, suffixes));
    CHECK(memcmp(suffixes, expected, sizeof suffixes) == 0);
    CHECK_STATUS(bdr_suffix_array_sort_wide(TEXT("AC"), workspace, 2048, suffixes), BDR_ERROR_BUFFER_TOO_SMALL);
}

int main(void) {
    a_text_is_transformed_and_comes_back();
    wide_entries_are_sorted();
    return 0;
}
