/* Bloom filters. */
#include "check.h"

static uint64_t buffer[1024], other_buffer[1024], moved[1024];

static void any_keys(void) {
    const uint64_t keys[] = {0, 7, UINT64_MAX, 8};
    uint8_t answers[4];
    bdr_size size;
    bdr_bloom_builder builder;
    bdr_bloom filter;
    bdr_bloom_info info;
    CHECK_OK(bdr_bloom_builder_size(NULL, &size));
    CHECK_STATUS(bdr_bloom_builder_start(NULL, buffer, size.minimum - 8, &builder), BDR_ERROR_BUFFER_TOO_SMALL);
    CHECK(builder.detail == size.minimum);
    CHECK_STATUS(bdr_bloom_builder_add_keys(&builder, keys, 3), BDR_ERROR_WRONG_HANDLE);
    CHECK_OK(bdr_bloom_builder_start(NULL, buffer, sizeof buffer, &builder));
    CHECK_OK(bdr_bloom_builder_add_keys(&builder, NULL, 0));
    CHECK_OK(bdr_bloom_builder_add_keys(&builder, keys, 3));
    CHECK_STATUS(bdr_bloom_builder_add(&builder, TEXT("ACGT")), BDR_ERROR_UNSUPPORTED);
    CHECK_STATUS(bdr_bloom_builder_remove_keys(&builder, keys, 1, NULL), BDR_ERROR_UNSUPPORTED);
    CHECK(bdr_bloom_builder_view(&builder, &filter) == BDR_OK && filter.image_size == 0);
    CHECK_STATUS(bdr_bloom_builder_merge(&builder, &filter), BDR_ERROR_OTHER_FILTER);
    CHECK(bdr_bloom_contains(&filter, keys + 1, 1, answers) == BDR_OK && answers[0] == 1);

    CHECK(bdr_bloom_builder_seal(&builder, &filter) == BDR_OK && filter.image_size == size.minimum);
    CHECK_STATUS(bdr_bloom_builder_add_keys(&builder, keys, 1), BDR_ERROR_OUT_OF_ORDER);
    memcpy(moved, filter.image, filter.image_size);
    CHECK_OK(bdr_bloom_open(moved, size.minimum, 0, &filter));
    CHECK(bdr_bloom_contains(&filter, keys, 4, answers) == BDR_OK && !memcmp(answers, "\1\1\1\0", 4));
    CHECK_STATUS(bdr_bloom_contains(&filter, keys, 4, NULL), BDR_ERROR_NULL_POINTER);
    CHECK_OK(bdr_bloom_describe(&filter, &info));
    CHECK(info.k == 0 && info.capacity == 1024 && info.rate == 0.01 && info.total == 3 && info.hashes == 8);
    moved[100] ^= 1;
    CHECK_STATUS(bdr_bloom_open(moved, size.minimum, 0, &filter), BDR_ERROR_BAD_CHECKSUM);
}

static void counting_kmers(uint32_t k, uint32_t form) {
    const char text[] = "GATTACAGGCTTAACCGTATCGGATCCATGCAAGTCTAGGNA";
    bdr_bloom_options options = {.size = sizeof options, .k = k, .flags = BDR_KMER_CANONICAL, .form = form,
                                 .capacity = 200, .rate = 1e-4, .counting = 1};
    bdr_bloom_builder builder, other;
    bdr_bloom filter;
    uint8_t answers[sizeof text];
    uint64_t kmer[2], removed;
    CHECK_OK(bdr_bloom_builder_start(&options, other_buffer, sizeof other_buffer, &other));
    CHECK_OK(bdr_bloom_builder_add(&other, TEXT(text)));
    CHECK_OK(bdr_bloom_builder_seal(&other, &filter));
    CHECK_OK(bdr_bloom_builder_start(&options, buffer, sizeof buffer, &builder));
    CHECK_OK(bdr_bloom_builder_merge(&builder, &filter));

    CHECK_OK(bdr_kmer_pack(k, 0, text, kmer));
    CHECK(bdr_bloom_builder_remove_keys(&builder, kmer, 1, &removed) == BDR_OK && removed == 1);
    CHECK_OK(bdr_bloom_builder_view(&builder, &filter));
    CHECK_OK(bdr_bloom_contains_along(&filter, TEXT(text), answers));
    for (size_t at = 0; at < sizeof text - 1; at++) CHECK(answers[at] == (at > 0 && at + k <= 40));
    CHECK(bdr_bloom_builder_remove(&builder, TEXT(text), &removed) == BDR_OK && removed == 40 - k);
    kmer[0] = kmer[1] = UINT64_MAX;
    CHECK_STATUS(bdr_bloom_builder_add_keys(&builder, kmer, 1), BDR_ERROR_NOT_A_KMER);
}

static void kmers(void) {
    counting_kmers(11, BDR_BLOOM_BLOCKED);
    counting_kmers(33, BDR_BLOOM_BLOCKED);
    counting_kmers(33, BDR_BLOOM_CLASSIC);
}

int main(void) {
    bdr_bloom_options options = {.size = sizeof options, .rate = 1e-9};
    bdr_size size;
    CHECK_STATUS(bdr_bloom_builder_size(&options, &size), BDR_ERROR_BAD_RATE);
    options.form = BDR_BLOOM_CLASSIC;
    CHECK_OK(bdr_bloom_builder_size(&options, &size));
    options.flags = BDR_KMER_CANONICAL;
    CHECK_STATUS(bdr_bloom_builder_size(&options, &size), BDR_ERROR_BAD_KMER_LENGTH);
    options.form = 2;
    CHECK_STATUS(bdr_bloom_builder_size(&options, &size), BDR_ERROR_BAD_OPTION);
    at_every_level(any_keys);
    at_every_level(kmers);
    return 0;
}
