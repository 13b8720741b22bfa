// Aligns with parasail, makes the CIGAR, and gives the score. Its calls allocate their own buffers.
// link: parasail
#include <limits.h>
#include <parasail.h>
#include <stdlib.h>

struct aligner {
    parasail_function_t *function;
    parasail_matrix_t *matrix;
    int open, extend;
};

// A gap of length L costs open + L * extend.
struct aligner *parasail_shim_new(const char *function, int match, int mismatch, int open, int extend) {
    struct aligner *aligner = malloc(sizeof *aligner);
    if (!aligner) abort();
    *aligner = (struct aligner){parasail_lookup_function(function),
                                parasail_matrix_create("ACGT", match, -mismatch), open + extend, extend};
    if (!aligner->function || !aligner->matrix) abort();
    return aligner;
}

// Gives INT_MIN if the lanes were too narrow.
int parasail_shim_align(struct aligner *aligner, const char *query, int query_len, const char *target,
                        int target_len) {
    parasail_result_t *result = aligner->function(query, query_len, target, target_len, aligner->open,
                                                  aligner->extend, aligner->matrix);
    if (!result) abort();
    int score = INT_MIN;
    if (!parasail_result_is_saturated(result)) {
        parasail_cigar_free(
            parasail_result_get_cigar(result, query, query_len, target, target_len, aligner->matrix));
        score = parasail_result_get_score(result);
    }
    parasail_result_free(result);
    return score;
}

void parasail_shim_free(struct aligner *aligner) {
    parasail_matrix_free(aligner->matrix);
    free(aligner);
}
