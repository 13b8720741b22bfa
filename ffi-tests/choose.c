/* Help in choosing a structure. */
#include "check.h"

int main(void) {
    bdr_needs needs = {.size = sizeof needs, .alphabet = BDR_DNA, .letters = 100000000, .copies = 1000,
                       .divergence = 0.001, .question = BDR_ASK_LOCATE, .memory = 64 << 20};
    bdr_choice choices[64];
    bdr_total total;
    CHECK_OK(bdr_choose(&needs, choices, 64, &total));
    CHECK(total.count == 3 && choices[0].structure == BDR_STRUCTURE_INDEX && choices[0].variant == BDR_INDEX_LZ77);
    CHECK(choices[0].is_estimate && choices[2].variant == BDR_INDEX_FM && !choices[2].is_estimate);
    CHECK_STATUS(bdr_choose(&needs, choices, 2, &total), BDR_ERROR_ARRAY_TOO_SHORT);
    CHECK(total.detail == 3);

    needs.flags = BDR_NEEDS_ERRORS;
    CHECK_OK(bdr_choose(&needs, choices, 64, &total));
    CHECK(total.count == 1 && choices[0].variant == BDR_INDEX_FM);

    needs = (bdr_needs){.size = sizeof needs, .alphabet = BDR_DNA, .letters = 5000000, .k = 31,
                        .false_positives = 0.01, .updates = BDR_UPDATES_ADD};
    CHECK_OK(bdr_choose(&needs, choices, 64, &total));
    CHECK(choices[total.count - 1].structure == BDR_STRUCTURE_KMER_TABLE);
    needs.false_positives = 0.9;
    CHECK_STATUS(bdr_choose(&needs, choices, 64, &total), BDR_ERROR_BAD_RATE);
    needs.question = 3;
    CHECK_STATUS(bdr_choose(&needs, choices, 64, &total), BDR_ERROR_BAD_OPTION);
    return 0;
}
