/* Indexes and suffix arrays. */
#include "check.h"

static const bdr_record records[] = {
    {TEXT("one"), TEXT("CTATATTATnnGAATTC")},
    {NULL, 0, NULL, 0},
    {TEXT("three"), TEXT("gaauuc")},
};
static const bdr_sequence queries[] = {{TEXT("GAATTC")}, {TEXT("CCC")}, {TEXT("TAT")}};
static const bdr_index_options dna = {.size = sizeof dna, .alphabet = BDR_DNA};
static const bdr_query_options both = {.size = sizeof both, .strands = BDR_BOTH_STRANDS};

static uint64_t buffer[512], moved[512], state[512];
static bdr_index built;

/* All the hits of `queries`, taken `capacity` at a time. */
static size_t locate(const bdr_index *index, size_t state_size, size_t capacity, bdr_hit *hits) {
    bdr_search search;
    bdr_status status;
    size_t total = 0, count;
    CHECK_OK(bdr_index_locate(index, queries, 3, &both, state, state_size, &search));
    do {
        status = bdr_search_next(&search, hits + total, capacity, &count);
        total += count;
    } while (status == BDR_MORE);
    CHECK_OK(status);
    return total;
}

static void a_moved_image_counts_and_locates(void) {
    bdr_index index;
    memcpy(moved, built.image, built.image_size);
    CHECK_OK(bdr_index_open(moved, built.image_size, 0, &index));

    uint64_t counts[3];
    bdr_total total;
    CHECK_OK(bdr_index_count(&index, queries, 3, &both, counts, &total));
    CHECK(counts[0] == 4 && counts[1] == 0 && counts[2] == 4 && total.count == 8);
    CHECK_OK(bdr_index_count(&index, queries, 3, NULL, NULL, &total));
    CHECK(total.count == 5);
    CHECK_OK(bdr_index_count(&index, NULL, 0, NULL, NULL, &total));
    CHECK(total.count == 0);

    bdr_size size;
    bdr_hit hits[32], again[32];
    CHECK_OK(bdr_index_locate_size(&index, 0, &both, &size));
    CHECK(size.minimum <= BDR_LOCATE_BOUND && size.preferred <= sizeof state);
    CHECK(locate(&index, size.preferred, 16, hits) == 8);
    CHECK(hits[0].start == (hits[0].record ? 0 : 11) && hits[0].record + hits[1].record == 2);
    CHECK(hits[7].pattern == 2 && hits[7].strand == BDR_REVERSE && hits[7].record == 0);
    CHECK(hits[7].start == 2 && hits[7].end == 5);
    for (size_t bytes = size.minimum; bytes <= BDR_LOCATE_BOUND; bytes += 13) {
        CHECK(locate(&index, bytes, 1 + bytes % 9, again) == 8);
        CHECK(memcmp(hits, again, 8 * sizeof *hits) == 0);
    }
}

static void records_are_described(void) {
    bdr_index_info info;
    bdr_record record;
    CHECK_OK(bdr_index_describe(&built, &info));
    CHECK(info.kind == BDR_INDEX_FM && info.alphabet == BDR_DNA && info.record_count == 3);
    CHECK_OK(bdr_index_record(&built, 2, &record));
    CHECK(record.name_len == 5 && memcmp(record.name, "three", 5) == 0 && record.sequence_len == 6);
    CHECK_STATUS(bdr_index_record(&built, 3, &record), BDR_ERROR_OUT_OF_RANGE);
    CHECK_STATUS(bdr_index_record(&built, 0, NULL), BDR_ERROR_NULL_POINTER);
    CHECK_STATUS(bdr_index_describe(NULL, &info), BDR_ERROR_NULL_POINTER);
}

static int32_t cancel_at_second_call(void *calls, uint64_t done, uint64_t total) {
    CHECK(done <= total);
    return ++*(int *)calls == 2;
}

static void bad_builds_are_refused(void) {
    bdr_size size;
    bdr_index index;
    CHECK_OK(bdr_index_size(records, 3, &dna, &size));
    CHECK_STATUS(bdr_index_build(records, 3, &dna, moved, size.minimum - 1, &index),
                 BDR_ERROR_BUFFER_TOO_SMALL);
    CHECK(index.detail == size.minimum && index.image == NULL);
    CHECK_STATUS(bdr_index_build(records, 3, &dna, MISALIGNED(moved), size.minimum, &index),
                 BDR_ERROR_MISALIGNED);
    CHECK_STATUS(bdr_index_build(records, 3, &dna, NULL, size.minimum, &index),
                 BDR_ERROR_NULL_POINTER);
    CHECK_STATUS(bdr_index_build(records, 3, &dna, moved, sizeof moved, NULL),
                 BDR_ERROR_NULL_POINTER);
    CHECK_STATUS(bdr_index_size(NULL, 1, &dna, &size), BDR_ERROR_NULL_POINTER);
    CHECK_STATUS(bdr_index_size(MISALIGNED(records), 1, &dna, &size), BDR_ERROR_MISALIGNED);
    CHECK_STATUS(bdr_index_size(&(bdr_record){TEXT("x"), NULL, 1}, 1, &dna, &size),
                 BDR_ERROR_NULL_POINTER);
    CHECK_OK(bdr_index_size(NULL, 0, NULL, &size));

    const bdr_index_options bad[] = {
        {.size = sizeof *bad, .alphabet = 9},
        {.size = sizeof *bad, .kind = 99},
        {.size = sizeof *bad, .sampling = 65537},
        {.size = sizeof *bad, .table_letters = 99},
        {.size = sizeof *bad, .flags = 1 << 30},
    };
    for (size_t i = 0; i < sizeof bad / sizeof *bad; i++)
        CHECK_STATUS(bdr_index_size(records, 3, &bad[i], &size), BDR_ERROR_BAD_OPTION);
    CHECK_STATUS(bdr_index_size(records, 3, &(bdr_index_options){0}, &size),
                 BDR_ERROR_BAD_STRUCT_SIZE);

    int calls = 0;
    bdr_index_options options = dna;
    options.progress = cancel_at_second_call;
    options.context = &calls;
    CHECK_STATUS(bdr_index_build(records, 3, &options, moved, sizeof moved, &index),
                 BDR_ERROR_CANCELLED);
    CHECK(calls == 2);
    CHECK_STATUS(bdr_index_locate_size(&index, 0, NULL, &size), BDR_ERROR_WRONG_HANDLE);
}

static void bad_images_are_refused(void) {
    bdr_index index;
    size_t size = built.image_size;
    CHECK_STATUS(bdr_index_open(NULL, size, 0, &index), BDR_ERROR_NULL_POINTER);
    CHECK_STATUS(bdr_index_open(buffer, size, 2, &index), BDR_ERROR_BAD_OPTION);
    CHECK_STATUS(bdr_index_open(buffer, size - 1, 0, &index), BDR_ERROR_TRUNCATED_IMAGE);
    CHECK(index.detail == size);
    memcpy(MISALIGNED(moved), buffer, size);
    CHECK_STATUS(bdr_index_open(MISALIGNED(moved), size, 0, &index), BDR_ERROR_MISALIGNED);
    memcpy(moved, buffer, size);
    moved[size / 8 - 1] ^= 1;
    CHECK_STATUS(bdr_index_open(moved, size, 0, &index), BDR_ERROR_BAD_CHECKSUM);
    CHECK_OK(bdr_index_open(moved, size, BDR_SKIP_CHECKSUM, &index));
    moved[3] ^= 3; /* The header's kind becomes that of a matcher. */
    CHECK_STATUS(bdr_index_open(moved, size, 0, &index), BDR_ERROR_WRONG_KIND);
}

static void bad_queries_are_refused(void) {
    const bdr_sequence empty[] = {{TEXT("A")}, {NULL, 0}}, null[] = {{NULL, 1}};
    bdr_total total;
    bdr_search search;
    CHECK_STATUS(bdr_index_count(&built, empty, 2, NULL, NULL, &total), BDR_ERROR_EMPTY_PATTERN);
    CHECK(total.detail == 1);
    CHECK_STATUS(bdr_index_count(&built, null, 1, NULL, NULL, &total), BDR_ERROR_NULL_POINTER);
    CHECK_STATUS(bdr_index_count(&built, queries, 1, NULL, NULL, NULL), BDR_ERROR_NULL_POINTER);
    CHECK_STATUS(bdr_index_count(&built, queries, 1, NULL, MISALIGNED(state), &total),
                 BDR_ERROR_MISALIGNED);
    CHECK_STATUS(bdr_index_locate(&built, empty, 2, NULL, state, sizeof state, &search),
                 BDR_ERROR_EMPTY_PATTERN);
    CHECK(search.detail == 1);
    CHECK_STATUS(bdr_index_locate(&built, queries, 3, NULL, state, 8, &search),
                 BDR_ERROR_BUFFER_TOO_SMALL);
    CHECK_STATUS(bdr_index_locate(&built, queries, 3, NULL, MISALIGNED(state), 512, &search),
                 BDR_ERROR_MISALIGNED);

    union {
        bdr_index index;
        bdr_search search;
    } other = {{0}};
    CHECK_OK(bdr_index_locate(&built, queries, 3, NULL, state, sizeof state, &other.search));
    CHECK_STATUS(bdr_index_count(&other.index, queries, 3, NULL, NULL, &total),
                 BDR_ERROR_WRONG_HANDLE);

    bdr_index bytes;
    CHECK_OK(bdr_index_build(records, 3, NULL, moved, sizeof moved, &bytes));
    CHECK_STATUS(bdr_index_count(&bytes, queries, 3, &both, NULL, &total),
                 BDR_ERROR_NO_REVERSE_STRAND);
}

static void suffixes_are_sorted(void) {
    const uint32_t expected[] = {7, 0, 2, 4, 6, 1, 3, 5};
    uint32_t suffixes[9];
    bdr_size size;
    CHECK_OK(bdr_suffix_array_size(8, &size));
    CHECK_OK(bdr_suffix_array_sort(TEXT("AGAGATGA"), state, size.minimum, suffixes));
    CHECK(memcmp(suffixes, expected, sizeof expected) == 0);
    CHECK_OK(bdr_suffix_array_sort(NULL, 0, state, sizeof state, NULL));
    CHECK_STATUS(bdr_suffix_array_sort(TEXT("AG"), state, size.minimum - 1, suffixes),
                 BDR_ERROR_BUFFER_TOO_SMALL);
    CHECK_STATUS(bdr_suffix_array_sort(TEXT("AG"), state, sizeof state, NULL),
                 BDR_ERROR_NULL_POINTER);
    CHECK_STATUS(bdr_suffix_array_sort(TEXT("AG"), state, sizeof state, MISALIGNED(suffixes)),
                 BDR_ERROR_MISALIGNED);
    if (SIZE_MAX > UINT32_MAX)
        CHECK_STATUS(bdr_suffix_array_size((size_t)UINT32_MAX + 1, &size), BDR_ERROR_TOO_LARGE);
}

int main(void) {
    CHECK_OK(bdr_index_build(records, 3, &dna, buffer, sizeof buffer, &built));
    CHECK(built.image == buffer);
    at_every_level(a_moved_image_counts_and_locates);
    records_are_described();
    bad_builds_are_refused();
    bad_images_are_refused();
    bad_queries_are_refused();
    suffixes_are_sorted();
    return 0;
}
