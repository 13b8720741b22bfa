/* Prints what a Rust library counts. With WITH_BORDURE, bordure's C library must agree. */
#include <stdio.h>

size_t count_hits(void);

#ifdef WITH_BORDURE
#include <bordure.h>

static int agrees(size_t expected) {
    static uint64_t buffer[BDR_MATCHER_BOUND(7) / 8], state[BDR_SEARCH_BOUND(7, 0) / 8];
    bdr_matcher_options options = {.size = sizeof options, .alphabet = BDR_DNA};
    bdr_matcher matcher;
    bdr_search search;
    uint64_t count;
    return bdr_matcher_build("GATTACA", 7, &options, buffer, sizeof buffer, &matcher) == BDR_OK &&
           bdr_matcher_search(&matcher, "ccGATTACAggGATTACA", 18, state, sizeof state, &search) == BDR_OK &&
           bdr_search_count(&search, &count) == BDR_OK && count == expected;
}
#else
#define agrees(expected) 1
#endif

int main(void) {
    size_t count = count_hits();
    printf("%zu\n", count);
    return !agrees(count);
}
