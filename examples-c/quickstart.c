#include <stdio.h>
#include <string.h>
#include <bordure.h>

int main(void) {
    const char *pattern = "GATTACA", *text = "ccGATTACAggTGTATCcc";
    bdr_matcher_options options = {.size = sizeof options, .alphabet = BDR_DNA,
                                   .strands = BDR_BOTH_STRANDS, .max_errors = 1};
    /* The library never allocates: it works in these. */
    static uint64_t buffer[BDR_MATCHER_BOUND(7) / 8], state[BDR_SEARCH_BOUND(7, 1) / 8];
    bdr_matcher matcher;
    bdr_search search;
    bdr_hit hit;
    size_t count;

    bdr_status status = bdr_matcher_build(pattern, strlen(pattern), &options, buffer, sizeof buffer, &matcher);
    if (status == BDR_OK) status = bdr_matcher_search(&matcher, text, strlen(text), state, sizeof state, &search);
    if (status == BDR_OK)
        while ((status = bdr_search_next(&search, &hit, 1, &count)) == BDR_MORE)
            printf("%d-%d, strand %c, distance %d\n", (int)hit.start, (int)hit.end,
                   hit.strand == BDR_FORWARD ? '+' : '-', (int)hit.distance);
    if (status != BDR_OK) fprintf(stderr, "%s\n", bdr_status_message(status));
    return status != BDR_OK;
}
