/* Rank and select. */
#include "check.h"

int main(void) {
    static uint64_t buffer[64], moved[64];
    const uint64_t word = 0x36; /* 0110110 */
    bdr_size size;
    bdr_bits bits;
    uint64_t answer;
    uint32_t bit;
    CHECK_OK(bdr_bits_size(7, &size));
    CHECK(size.minimum <= sizeof buffer);
    CHECK_STATUS(bdr_bits_build(&word, 7, buffer, size.minimum - 8, &bits), BDR_ERROR_BUFFER_TOO_SMALL);
    CHECK(bits.detail == size.minimum);
    CHECK_STATUS(bdr_bits_count(&bits, 1, &answer), BDR_ERROR_WRONG_HANDLE);
    CHECK_OK(bdr_bits_build(NULL, 0, buffer, sizeof buffer, &bits));
    CHECK_OK(bdr_bits_build(&word, 7, buffer, size.minimum, &bits));
    memcpy(moved, bits.image, bits.image_size);
    CHECK_OK(bdr_bits_open(moved, bits.image_size, 0, &bits));

    CHECK(bdr_bits_count(&bits, 1, &answer) == BDR_OK && answer == 4);
    CHECK(bdr_bits_get(&bits, 4, &bit) == BDR_OK && bit == 1);
    CHECK(bdr_bits_rank(&bits, 0, 5, &answer) == BDR_OK && answer == 2);
    CHECK(bdr_bits_rank(&bits, 1, 5, &answer) == BDR_OK && answer == 3);
    CHECK(bdr_bits_select(&bits, 0, 2, &answer) == BDR_OK && answer == 6);
    CHECK(bdr_bits_select(&bits, 1, 2, &answer) == BDR_OK && answer == 4);
    CHECK_STATUS(bdr_bits_select(&bits, 0, 3, &answer), BDR_ERROR_OUT_OF_RANGE);
    CHECK_STATUS(bdr_bits_rank(&bits, 1, 8, &answer), BDR_ERROR_OUT_OF_RANGE);
    CHECK_STATUS(bdr_bits_get(&bits, 7, &bit), BDR_ERROR_OUT_OF_RANGE);
    CHECK_STATUS(bdr_bits_rank(&bits, 2, 0, &answer), BDR_ERROR_BAD_OPTION);
    CHECK_STATUS(bdr_bits_rank(&bits, 1, 0, NULL), BDR_ERROR_NULL_POINTER);
    return 0;
}
