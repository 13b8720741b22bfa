/* Every optimal alignment, counted and listed. */
#include "check.h"

#define PAIR TEXT("AGATA"), TEXT("ACGTGA")

static const bdr_align_options edit = {.size = sizeof edit, .scoring = BDR_SCORE_EDIT};
static uint64_t memory[2000];
static bdr_size size;

static void counting(void) {
    bdr_optimal_count count;
    CHECK_OK(bdr_align_count_size(5, 6, &edit, &size));
    CHECK_OK(bdr_align_count(PAIR, &edit, memory, size.minimum, &count));
    CHECK(count.score == -3 && count.count == 3 && !count.saturated && count.outcome == BDR_OPTIMAL);
    CHECK_STATUS(bdr_align_count(PAIR, &edit, memory, size.minimum - 1, &count), BDR_ERROR_BUFFER_TOO_SMALL);
    CHECK(count.detail == size.minimum && count.count == 0);
    CHECK_STATUS(bdr_align_count(PAIR, &edit, memory, size.minimum, NULL), BDR_ERROR_NULL_POINTER);

    char run[80];
    memset(run, 'A', sizeof run);
    CHECK_OK(bdr_align_count(run, 40, run, 80, &edit, memory, sizeof memory, &count));
    CHECK(count.count == UINT64_MAX && count.saturated == 1);

    bdr_align_options options = edit;
    options.flags = BDR_USE_MIN_SCORE;
    CHECK_OK(bdr_align_count(PAIR, &options, memory, sizeof memory, &count));
    CHECK(count.count == 0 && count.outcome == BDR_BELOW_LIMIT);
    options.mode = BDR_EXTEND_RIGHT;
    options.x_drop = 5;
    CHECK_STATUS(bdr_align_count_size(5, 6, &options, &size), BDR_ERROR_UNSUPPORTED);
    CHECK_STATUS(bdr_align_list_size(5, 6, &options, &size), BDR_ERROR_UNSUPPORTED);
}

static void listing(void) {
    static const char *const cigars[] = {"1=1D1=2X1=", "1=2X1=1D1=", "1=1D1=1I1=1D1="};
    bdr_optimal_list list;
    bdr_alignment alignment;
    char text[40];
    size_t len;
    CHECK_OK(bdr_align_list_size(5, 6, &edit, &size));
    CHECK_OK(bdr_align_list(PAIR, &edit, memory, size.minimum, &list));
    for (int at = 0; at < 3; at++) {
        CHECK_OK(bdr_optimal_list_next(&list, &alignment));
        CHECK_OK(bdr_write_cigar(alignment.cigar, alignment.cigar_len, text, sizeof text, &len));
        CHECK(strcmp(text, cigars[at]) == 0 && alignment.score == -3 && alignment.edits == 3);
    }
    for (int again = 0; again < 2; again++) CHECK_STATUS(bdr_optimal_list_next(&list, &alignment), BDR_END);
    CHECK(alignment.cigar_len == 0);
    CHECK_STATUS(bdr_optimal_list_next(&list, NULL), BDR_ERROR_NULL_POINTER);
    CHECK_STATUS(bdr_optimal_list_next(NULL, &alignment), BDR_ERROR_NULL_POINTER);

    CHECK_STATUS(bdr_align_list(PAIR, &edit, MISALIGNED(memory), size.minimum, &list), BDR_ERROR_MISALIGNED);
    CHECK_STATUS(bdr_align_list(PAIR, &edit, memory, size.minimum - 1, &list), BDR_ERROR_BUFFER_TOO_SMALL);
    CHECK(list.detail == size.minimum);
    CHECK_STATUS(bdr_optimal_list_next(&list, &alignment), BDR_ERROR_WRONG_HANDLE);

    CHECK_OK(bdr_align_list(NULL, 0, NULL, 0, NULL, memory, sizeof memory, &list));
    CHECK_OK(bdr_optimal_list_next(&list, &alignment));
    CHECK(alignment.columns == 0);
    CHECK_STATUS(bdr_optimal_list_next(&list, &alignment), BDR_END);
}

int main(void) {
    counting();
    listing();
    return 0;
}
