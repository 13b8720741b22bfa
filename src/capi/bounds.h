/*
 * Sizes at compile time, for static buffers. Each is enough for the default algorithm on any input
 * of that size, in this release and every later one, and is a multiple of 8:
 *     static uint64_t buffer[BDR_MATCHER_BOUND(24) / 8];
 */

/** Bytes for bdr_matcher_build, for a literal DNA pattern of up to `len` letters. */
#define BDR_MATCHER_BOUND(len) (2048 + 64 * (size_t)(len))

/** Bytes of state for bdr_matcher_search, for a literal pattern of up to `len` letters. If it may
 * overhang, count one error more. */
#define BDR_SEARCH_BOUND(len, max_errors) \
    ((max_errors) == 0 ? 2048 + 8 * (size_t)(len) : 6144 + 64 * (size_t)(len) + 256 * (size_t)(max_errors))

/** Bytes of state for bdr_matcher_stream, likewise. */
#define BDR_STREAM_BOUND(len, max_errors) \
    (BDR_SEARCH_BOUND(len, max_errors) + 64 + 8 * (size_t)(len) + 16 * (size_t)(max_errors))

/** Bytes of workspace for bdr_align_pair, in any mode and with any scoring. More is faster. */
#define BDR_ALIGN_BOUND(query_len, target_len) (4096 + 40 * ((size_t)(query_len) + (size_t)(target_len)))

/** Bytes of state for bdr_index_locate, for any batch of exact queries. */
#define BDR_LOCATE_BOUND ((size_t)512)
