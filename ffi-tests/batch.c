/* Batches of pairs, and profiles. */
#include "check.h"

enum { COUNT = 150, LONGEST = 90 };

static char letters[COUNT + LONGEST];
static bdr_sequence queries[COUNT], targets[COUNT];
static bdr_alignment alignments[COUNT];
static uint64_t buffer[256], pair_workspace[1 << 15];

/* Overlapping stretches of one made-up sequence. The first target is empty, and null. */
static void make_pairs(void) {
    uint32_t seed = 1;
    for (size_t at = 0; at < sizeof letters; at++) letters[at] = "ACGTacgN"[(seed = seed * 69069 + 1) >> 29];
    for (size_t at = 0; at < COUNT; at++) {
        queries[at] = (bdr_sequence){letters + at * 7 % COUNT, 20 + at % 13};
        targets[at] = (bdr_sequence){at ? letters + at : NULL, at * 11 % (LONGEST + 1)};
    }
}

static void check_against_one_pair(const bdr_align_options *options, const bdr_sequence *query, size_t number) {
    bdr_alignment expected, found = alignments[number];
    CHECK_OK(bdr_align_pair(query->letters, query->len, targets[number].letters, targets[number].len, options,
                            pair_workspace, sizeof pair_workspace, &expected));
    CHECK(found.cigar_len == expected.cigar_len);
    for (size_t run = 0; run < found.cigar_len; run++) CHECK(found.cigar[run] == expected.cigar[run]);
    found.cigar = expected.cigar;
    CHECK(memcmp(&found, &expected, sizeof found) == 0);
}

static void both_calls_agree_with_single_pairs(void) {
    const bdr_align_options all[] = {
        {.size = sizeof *all, .alphabet = BDR_DNA, .mode = BDR_LOCAL},
        {.size = sizeof *all, .alphabet = BDR_DNA, .mode = BDR_INFIX, .task = BDR_TASK_ENDS},
        {.size = sizeof *all, .alphabet = BDR_DNA, .mode = BDR_GLOBAL, .task = BDR_TASK_SCORE},
        {.size = sizeof *all, .alphabet = BDR_PROTEIN, .mode = BDR_LOCAL, .flags = BDR_USE_MIN_SCORE, .min_score = 60},
    };
    for (const bdr_align_options *options = all; options < all + sizeof all / sizeof *all; options++) {
        bdr_size size;
        bdr_profile built, profile;
        CHECK_OK(bdr_align_batch_size(COUNT, 32, LONGEST, options, &size));
        void *workspace = malloc(size.preferred);
        CHECK_OK(bdr_align_batch(queries, targets, COUNT, options, workspace, size.preferred, alignments));
        for (size_t at = 0; at < COUNT; at++) check_against_one_pair(options, &queries[at], at);
        free(workspace);

        CHECK_OK(bdr_profile_size(queries[9].len, options, &size));
        CHECK(size.minimum <= sizeof buffer);
        CHECK_OK(bdr_profile_build(queries[9].letters, queries[9].len, options, buffer, size.minimum, &built));
        CHECK_OK(bdr_profile_open(built.image, built.image_size, 0, &profile));
        CHECK_OK(bdr_profile_align_size(&profile, COUNT, LONGEST, &size));
        workspace = malloc(size.preferred);
        CHECK_OK(bdr_profile_align(&profile, targets, COUNT, workspace, size.preferred, alignments));
        for (size_t at = 0; at < COUNT; at++) check_against_one_pair(options, &queries[9], at);
        free(workspace);
    }
}

static void misuse_is_refused_with_its_place(void) {
    void *workspace = pair_workspace;
    const size_t bytes = sizeof pair_workspace;
    bdr_profile profile;
    bdr_matcher matcher;
    bdr_size size;
    CHECK_OK(bdr_align_batch(NULL, NULL, 0, NULL, workspace, bytes, NULL));
    CHECK_STATUS(bdr_align_batch(queries, targets, 2, NULL, workspace, bytes, NULL), BDR_ERROR_NULL_POINTER);
    CHECK_STATUS(bdr_align_batch(queries, NULL, 2, NULL, workspace, bytes, alignments), BDR_ERROR_NULL_POINTER);
    CHECK_STATUS(bdr_align_batch(queries, targets, 2, NULL, MISALIGNED(workspace), bytes - 1, alignments), BDR_ERROR_MISALIGNED);
    CHECK_STATUS(bdr_align_batch(queries, targets, COUNT, NULL, workspace, 8, alignments), BDR_ERROR_BUFFER_TOO_SMALL);
    CHECK_OK(bdr_align_batch(queries, targets, COUNT, NULL, workspace, alignments[0].detail, alignments));
    CHECK_STATUS(bdr_align_batch_size(SIZE_MAX, 9, 9, NULL, &size), BDR_ERROR_TOO_LARGE);

    CHECK_STATUS(bdr_profile_build(TEXT("ACGT"), NULL, buffer, 8, &profile), BDR_ERROR_BUFFER_TOO_SMALL);
    CHECK_STATUS(bdr_profile_align_size(&profile, 1, 1, &size), BDR_ERROR_WRONG_HANDLE);
    CHECK_STATUS(bdr_profile_align(&profile, targets, 2, workspace, bytes, alignments), BDR_ERROR_WRONG_HANDLE);
    CHECK_OK(bdr_profile_build(TEXT("ACGT"), NULL, buffer, sizeof buffer, &profile));
    CHECK_STATUS(bdr_matcher_open(profile.image, profile.image_size, 0, &matcher), BDR_ERROR_WRONG_KIND);
    targets[5].letters = NULL;
    CHECK_STATUS(bdr_profile_align(&profile, targets, COUNT, workspace, bytes, alignments), BDR_ERROR_NULL_POINTER);
    CHECK(alignments[0].detail == 5);
}

int main(void) {
    make_pairs();
    at_every_level(both_calls_agree_with_single_pairs);
    misuse_is_refused_with_its_place();
    return 0;
}
