/* Scorings, and what is said about an alignment. */
#include "check.h"

#define OPTIONS(...) (&(bdr_align_options){.size = sizeof(bdr_align_options), __VA_ARGS__})

static uint64_t workspace[BDR_ALIGN_BOUND(30, 30) / 8];
static bdr_alignment alignment;

static int64_t score(const bdr_align_options *options, const char *query, const char *target) {
    CHECK_OK(bdr_align_pair(query, strlen(query), target, strlen(target), options, workspace,
                            sizeof workspace, &alignment));
    return alignment.score;
}

static void matrices(void) {
    bdr_align_options *options = OPTIONS(.scoring = BDR_SCORE_MATRIX, .gap_open = 11, .gap_extend = 1);
    options->matrix_name = "pam250";
    CHECK(score(options, "WC", "WC") == 29);
    options->matrix_name = "NUC.4.4";
    CHECK(score(options, "ACGU", "RCGT") == 16);

    bdr_matrix matrix;
    options->matrix_name = NULL;
    options->matrix = &matrix;
    CHECK_OK(bdr_matrix_parse(BDR_GUESS_ALPHABET, TEXT("# Two\r\n A T\r\nT -2 7\r\nA 3 -1\r\n"), &matrix));
    CHECK(score(options, "AUA", "ATT") == 9);
    CHECK_OK(bdr_matrix_parse(BDR_BYTES, TEXT("A T\nT -2 7\nA 3 -1"), &matrix));
    CHECK(score(options, "AUA", "ATT") == 0);

    CHECK_STATUS(bdr_matrix_parse(BDR_DNA, TEXT("A T\nA 1 0\nT 0 200"), &matrix), BDR_ERROR_MATRIX_SCORE);
    CHECK(matrix.detail == 3);
    bdr_size size;
    CHECK_STATUS(bdr_align_size(1, 1, options, &size), BDR_ERROR_WRONG_HANDLE);
    CHECK_STATUS(bdr_matrix_parse(BDR_DNA, TEXT("A T\nA 1 0"), &matrix), BDR_ERROR_MATRIX_ROW);
    CHECK_STATUS(bdr_matrix_parse(BDR_DNA, NULL, 0, &matrix), BDR_ERROR_MATRIX_LETTERS);
    CHECK_STATUS(bdr_matrix_parse(BDR_DNA, NULL, 1, &matrix), BDR_ERROR_NULL_POINTER);
    CHECK_STATUS(bdr_matrix_parse(BDR_DNA, TEXT("A\nA 1"), NULL), BDR_ERROR_NULL_POINTER);
    CHECK_STATUS(bdr_matrix_parse(9, TEXT("A\nA 1"), &matrix), BDR_ERROR_BAD_OPTION);
}

static void presets(void) {
    bdr_align_options options;
    memset(&options, 0xff, sizeof options);
    CHECK_OK(bdr_align_preset("blastn", &options, sizeof options));
    CHECK(options.size == sizeof options && score(&options, "acgtNacgt", "ACGTAACGT") == 14);
    CHECK_OK(bdr_align_preset("blastp", &options, sizeof options));
    CHECK(score(&options, "WAW", "WW") == 10);
    CHECK_OK(bdr_align_preset("asm5", &options, sizeof options));
    CHECK(options.match == 1 && options.mismatch == 19 && options.n_penalty == 1 && !options.matrix_name);
    CHECK(options.gap_open == 39 && options.gap_extend == 3 && options.gap_open2 == 81 && options.gap_extend2 == 1);

    /* The struct of a later release. */
    struct {
        bdr_align_options known;
        uint64_t later;
    } longer = {.later = 1};
    CHECK_OK(bdr_align_preset("megablast", &longer.known, sizeof longer));
    CHECK(longer.later == 0 && longer.known.size == sizeof longer && score(&longer.known, "ACGT", "ACT") == 1);

    CHECK_STATUS(bdr_align_preset("sr", &options, sizeof &options), BDR_ERROR_BAD_STRUCT_SIZE);
    CHECK_STATUS(bdr_align_preset("sr", &options, SIZE_MAX), BDR_ERROR_BAD_STRUCT_SIZE);
    CHECK_STATUS(bdr_align_preset("splice", &options, sizeof options), BDR_ERROR_BAD_OPTION);
    CHECK_STATUS(bdr_align_preset(NULL, &options, sizeof options), BDR_ERROR_NULL_POINTER);
    CHECK_STATUS(bdr_align_preset("sr", NULL, sizeof options), BDR_ERROR_NULL_POINTER);
    CHECK(options.mismatch == 19);
}

static void md_and_identity(void) {
    static const char query[] = "CATGAGAGGTAGACT", target[] = "catgagaggtgtagaat";
    char text[16];
    size_t len;
    double identity;
    CHECK(score(OPTIONS(.alphabet = BDR_DNA, .flags = BDR_CIGAR_M), query, target) == 16);
    CHECK_OK(bdr_write_md(&alignment, TEXT(query), TEXT(target), text, sizeof text, &len));
    CHECK(strcmp(text, "8^GT5A1") == 0 && len == 7);
    CHECK_STATUS(bdr_write_md(&alignment, TEXT(query), TEXT(target), text, 7, &len), BDR_ERROR_BUFFER_TOO_SMALL);
    CHECK_STATUS(bdr_write_md(&alignment, TEXT(query), TEXT(query), text, 16, &len), BDR_ERROR_OUT_OF_RANGE);
    CHECK_STATUS(bdr_write_md(NULL, TEXT(query), TEXT(target), text, 16, &len), BDR_ERROR_NULL_POINTER);

    CHECK_OK(bdr_alignment_identity(&alignment, BDR_IDENTITY_COLUMNS, &identity));
    CHECK(identity > 0.8235 && identity < 0.8236);
    CHECK_OK(bdr_alignment_identity(&alignment, BDR_IDENTITY_GAP_COMPRESSED, &identity));
    CHECK(identity == 0.875);
    CHECK_STATUS(bdr_alignment_identity(&alignment, 2, &identity), BDR_ERROR_BAD_OPTION);
    CHECK_STATUS(bdr_alignment_identity(&alignment, 0, NULL), BDR_ERROR_NULL_POINTER);
    alignment.outcome = 9;
    CHECK_STATUS(bdr_alignment_identity(&alignment, 0, &identity), BDR_ERROR_OUT_OF_RANGE);
}

int main(void) {
    matrices();
    presets();
    md_and_identity();
    return 0;
}
