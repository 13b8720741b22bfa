// Aligns bases coded 0 to 3 globally with minimap2's ksw2, with a CIGAR, and gives the score.
// link: minimap2
#include <kalloc.h>
#include <ksw2.h>
#include <stdlib.h>

struct aligner {
    void *pool;
    ksw_extz_t result;
    int8_t matrix[25], open, extend;
};

struct aligner *ksw2_new(int match, int mismatch, int open, int extend) {
    struct aligner *aligner = malloc(sizeof *aligner);
    if (!aligner) abort();
    *aligner = (struct aligner){.pool = km_init(), .open = open, .extend = extend};
    for (int at = 0; at < 25; at++) aligner->matrix[at] = at % 6 == 0 && at < 24 ? match : -mismatch;
    return aligner;
}

// Without a band it is exact. The approximate maximum is quicker, and leaves a global score as it is.
int ksw2_align(struct aligner *aligner, const uint8_t *query, int query_len, const uint8_t *target,
               int target_len) {
    ksw_extz2_sse(aligner->pool, query_len, query, target_len, target, 5, aligner->matrix, aligner->open,
                  aligner->extend, -1, -1, 0, KSW_EZ_APPROX_MAX, &aligner->result);
    return aligner->result.score;
}

void ksw2_free(struct aligner *aligner) {
    km_destroy(aligner->pool);
    free(aligner);
}
