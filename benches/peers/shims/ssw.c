// Aligns bases coded 0 to 3 locally with SSW, with a CIGAR, and gives the score.
// link: ssw
#include <ssw.h>
#include <stdlib.h>

struct aligner {
    int8_t matrix[16];
    uint8_t open, extend;
};

// A gap of length L costs open + L * extend.
struct aligner *ssw_shim_new(int match, int mismatch, int open, int extend) {
    struct aligner *aligner = malloc(sizeof *aligner);
    if (!aligner) abort();
    *aligner = (struct aligner){.open = open + extend, .extend = extend};
    for (int at = 0; at < 16; at++) aligner->matrix[at] = at % 5 == 0 ? match : -mismatch;
    return aligner;
}

int ssw_shim_align(struct aligner *aligner, const int8_t *query, int query_len, const int8_t *target,
                   int target_len) {
    // Straight to 16 bits where 8 may overflow, which saves a wasted pass.
    int8_t score_size = query_len * aligner->matrix[0] - aligner->matrix[1] >= 255;
    s_profile *profile = ssw_init(query, query_len, aligner->matrix, 4, score_size);
    s_align *result = ssw_align(profile, target, target_len, aligner->open, aligner->extend, 1, 0, 0, 15);
    if (!result || !result->cigar) abort();
    int score = result->score1;
    align_destroy(result);
    init_destroy(profile);
    return score;
}

void ssw_shim_free(struct aligner *aligner) { free(aligner); }
