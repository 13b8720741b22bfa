/* Minimal perfect hashing. */
#include "check.h"

enum { COUNT = 3000 };
static uint64_t keys[2 * COUNT], numbers[COUNT], buffer[16384], moved[1024];

static void numbered(uint32_t words, uint32_t setting) {
    bdr_perfect_hash_options options = {.size = sizeof options, .key_words = words, .setting = setting};
    bdr_size size;
    bdr_perfect_hash hash;
    bdr_perfect_hash_info info;
    char seen[COUNT] = {0};
    CHECK(bdr_perfect_hash_size(COUNT, &options, &size) == BDR_OK && size.minimum <= sizeof buffer);
    CHECK_OK(bdr_perfect_hash_build(keys, COUNT, &options, buffer, size.minimum, &hash));
    CHECK(hash.image_size <= sizeof moved);
    memcpy(moved, hash.image, hash.image_size);
    CHECK_OK(bdr_perfect_hash_open(moved, hash.image_size, 0, &hash));
    CHECK_OK(bdr_perfect_hash_describe(&hash, &info));
    CHECK(info.k == 0 && info.key_words == words && info.setting == setting && info.key_count == COUNT);
    CHECK_OK(bdr_perfect_hash_numbers(&hash, keys, COUNT, numbers));
    for (size_t at = 0; at < COUNT; at++) {
        const uint64_t *key = keys + words * at;
        CHECK(numbers[at] < COUNT && !seen[numbers[at]]++);
        CHECK(bdr_perfect_hash_number(&hash, key[0], words == 2 ? key[1] : 0) == numbers[at]);
    }
}

static void every_sort(void) {
    numbered(1, BDR_PERFECT_FAST);
    numbered(2, BDR_PERFECT_COMPACT);
}

static int32_t cancel(void *calls, uint64_t done, uint64_t total) {
    CHECK(done <= total);
    return ++*(int *)calls;
}

static void refusals(void) {
    const uint64_t kmers[] = {0, 6, 63}; /* AAA, ACG and TTT */
    bdr_perfect_hash_options options = {.size = sizeof options, .k = 3, .flags = BDR_KMER_CANONICAL};
    bdr_perfect_hash hash;
    int calls = 0;
    CHECK_OK(bdr_perfect_hash_build(NULL, 0, NULL, buffer, sizeof buffer, &hash));
    CHECK(bdr_perfect_hash_number(&hash, 5, 0) == 0);
    CHECK_OK(bdr_perfect_hash_build(kmers, 2, &options, buffer, sizeof buffer, &hash));
    CHECK(bdr_perfect_hash_number(&hash, 63, 0) + bdr_perfect_hash_number(&hash, 6, 0) == 1);
    CHECK_STATUS(bdr_perfect_hash_numbers(&hash, keys, 2, numbers), BDR_ERROR_NOT_A_KMER);
    CHECK_STATUS(bdr_perfect_hash_build(kmers, 3, &options, buffer, sizeof buffer, &hash), BDR_ERROR_DUPLICATE_KEY);
    CHECK(hash.detail == 2);
    CHECK(bdr_perfect_hash_number(&hash, 0, 0) == UINT64_MAX && bdr_perfect_hash_number(NULL, 0, 0) == UINT64_MAX);
    CHECK_STATUS(bdr_perfect_hash_build(kmers, 2, &options, buffer, 64, &hash), BDR_ERROR_BUFFER_TOO_SMALL);
    options.progress = cancel;
    options.context = &calls;
    CHECK_STATUS(bdr_perfect_hash_build(kmers, 2, &options, buffer, sizeof buffer, &hash), BDR_ERROR_CANCELLED);
    CHECK(calls == 1);
    options.key_words = 2;
    CHECK_STATUS(bdr_perfect_hash_build(kmers, 1, &options, buffer, sizeof buffer, &hash), BDR_ERROR_BAD_OPTION);
}

int main(void) {
    for (size_t at = 0; at < 2 * COUNT; at++) keys[at] = 100 * at;
    at_every_level(every_sort);
    refusals();
    return 0;
}
