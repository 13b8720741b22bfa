// Local scores alone, by parasail and SSW, for one query against any number of targets.
// link: parasail ssw
#include <parasail.h>
#include <ssw.h>
#include <stdint.h>
#include <stdlib.h>

struct sequence {
    const char *letters;
    size_t len;
};

// parasail's own BLOSUM62 is an older one, with other scores for B, Z and X, so `score` gives them all.
// Like the next, the matrix lasts until the program ends.
const parasail_matrix_t *scores_amino_acids(int (*score)(uint8_t, uint8_t)) {
    const parasail_matrix_t *older = parasail_matrix_lookup("blosum62");
    parasail_matrix_t *matrix = parasail_matrix_copy(older);
    if (!matrix) abort();
    for (int row = 0; row < older->size; row++)
        for (int column = 0; column < older->size; column++)
            parasail_matrix_set_value(matrix, row, column, score(older->alphabet[row], older->alphabet[column]));
    return matrix;
}

const parasail_matrix_t *scores_bases(int match, int mismatch) {
    return parasail_matrix_create("ACGT", match, -mismatch);
}

// `function` is one that takes a profile, which is made once. A gap of length L costs open + L * extend.
void scores_parasail(const char *function, const parasail_matrix_t *matrix, int open, int extend,
                     const struct sequence *query, const struct sequence *targets, size_t count,
                     int64_t *scores) {
    // A look-up compares hundreds of names, and is no part of the peer's work.
    static const char *name;
    static const parasail_pfunction_info_t *info;
    if (function != name) info = parasail_lookup_pfunction_info(name = function);
    if (!info || !matrix) abort();
    parasail_profile_t *profile = info->creator(query->letters, (int)query->len, matrix);
    for (size_t at = 0; at < count; at++) {
        parasail_result_t *result =
            info->pointer(profile, targets[at].letters, (int)targets[at].len, open + extend, extend);
        if (!result || parasail_result_is_saturated(result)) abort();
        scores[at] = parasail_result_get_score(result);
        parasail_result_free(result);
    }
    parasail_profile_free(profile);
}

// The bases are coded 0 to 3.
int scores_ssw(int match, int mismatch, int open, int extend, const struct sequence *query,
               const struct sequence *target) {
    int8_t matrix[16];
    for (int at = 0; at < 16; at++) matrix[at] = at % 5 == 0 ? match : -mismatch;
    // Straight to 16 bits where 8 may overflow, which saves a wasted pass.
    int8_t score_size = query->len * match + mismatch >= 255;
    s_profile *profile = ssw_init((const int8_t *)query->letters, query->len, matrix, 4, score_size);
    s_align *result =
        ssw_align(profile, (const int8_t *)target->letters, target->len, open + extend, extend, 0, 0, 0, 15);
    if (!result) abort();
    int score = result->score1;
    align_destroy(result);
    init_destroy(profile);
    return score;
}
