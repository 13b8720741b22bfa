// Sorts suffixes with libdivsufsort.
// link: divsufsort
#include <divsufsort.h>
#include <stdint.h>
#include <stdlib.h>

void divsufsort_sort(const uint8_t *text, size_t len, int32_t *suffixes) {
    if (divsufsort(text, suffixes, (saidx_t)len)) abort();
}
