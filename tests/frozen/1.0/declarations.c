/* What a release declared. It compiles only against a bordure.h that keeps all of it. Made by `make freeze`. */
#include <bordure.h>

/* Bytes where pointers have 64 bits, then where they have 32. */
#define BYTES(wide, narrow) (sizeof(void *) == 8 ? wide : narrow)
#define SIZE(record, wide, narrow) _Static_assert(sizeof(record) == BYTES(wide, narrow), #record);
#define FIELD(record, field, type, wide, narrow) \
    _Static_assert(offsetof(record, field) == BYTES(wide, narrow) && \
                   __builtin_types_compatible_p(__typeof__(((record *)0)->field), type), #record "." #field);
#define CONSTANT(name, value) _Static_assert(name == value, #name);
/* A function or a macro must exist, and declaring it again must change nothing. */
#define FUNCTION(name) extern __typeof__(name) name;

#ifndef BDR_MATCHER_BOUND
#error BDR_MATCHER_BOUND
#endif
#define BDR_MATCHER_BOUND(len) (2048 + 64 * (size_t)(len))
#ifndef BDR_SEARCH_BOUND
#error BDR_SEARCH_BOUND
#endif
#define BDR_SEARCH_BOUND(len, max_errors) \
    ((max_errors) == 0 ? 2048 + 8 * (size_t)(len) : 6144 + 64 * (size_t)(len) + 256 * (size_t)(max_errors))
#ifndef BDR_STREAM_BOUND
#error BDR_STREAM_BOUND
#endif
#define BDR_STREAM_BOUND(len, max_errors) \
    (BDR_SEARCH_BOUND(len, max_errors) + 64 + 8 * (size_t)(len) + 16 * (size_t)(max_errors))
#ifndef BDR_ALIGN_BOUND
#error BDR_ALIGN_BOUND
#endif
#define BDR_ALIGN_BOUND(query_len, target_len) (4096 + 40 * ((size_t)(query_len) + (size_t)(target_len)))
#ifndef BDR_LOCATE_BOUND
#error BDR_LOCATE_BOUND
#endif
#define BDR_LOCATE_BOUND ((size_t)512)
typedef int32_t bdr_status;
CONSTANT(BDR_OK, 0)
CONSTANT(BDR_MORE, 1)
CONSTANT(BDR_NEED_INPUT, 2)
CONSTANT(BDR_END, 3)
CONSTANT(BDR_ERROR_NULL_POINTER, -1)
CONSTANT(BDR_ERROR_MISALIGNED, -2)
CONSTANT(BDR_ERROR_BUFFER_TOO_SMALL, -3)
CONSTANT(BDR_ERROR_TOO_LARGE, -4)
CONSTANT(BDR_ERROR_BAD_STRUCT_SIZE, -5)
CONSTANT(BDR_ERROR_BAD_OPTION, -6)
CONSTANT(BDR_ERROR_WRONG_HANDLE, -7)
CONSTANT(BDR_ERROR_OUT_OF_RANGE, -8)
CONSTANT(BDR_ERROR_CANCELLED, -9)
CONSTANT(BDR_ERROR_OUT_OF_MEMORY, -10)
CONSTANT(BDR_ERROR_OUT_OF_ORDER, -11)
CONSTANT(BDR_ERROR_UNSUPPORTED, -12)
CONSTANT(BDR_ERROR_NOT_BUILT_IN, -13)
CONSTANT(BDR_ERROR_ARRAY_TOO_SHORT, -14)
CONSTANT(BDR_ERROR_NOT_AN_IMAGE, -20)
CONSTANT(BDR_ERROR_WRONG_KIND, -21)
CONSTANT(BDR_ERROR_LATER_FORMAT, -22)
CONSTANT(BDR_ERROR_TRUNCATED_IMAGE, -23)
CONSTANT(BDR_ERROR_BAD_CHECKSUM, -24)
CONSTANT(BDR_ERROR_DAMAGED_IMAGE, -25)
CONSTANT(BDR_ERROR_EMPTY_PATTERN, -40)
CONSTANT(BDR_ERROR_BAD_LETTER, -41)
CONSTANT(BDR_ERROR_TOO_MANY_ERRORS, -42)
CONSTANT(BDR_ERROR_NO_REVERSE_STRAND, -43)
CONSTANT(BDR_ERROR_CLASSES_UNSUPPORTED, -44)
CONSTANT(BDR_ERROR_LONG_OVERLAP, -45)
CONSTANT(BDR_ERROR_LONG_BARCODE, -46)
CONSTANT(BDR_ERROR_BAD_SCORING, -60)
CONSTANT(BDR_ERROR_SCORE_OVERFLOW, -61)
CONSTANT(BDR_ERROR_UNKNOWN_MATRIX, -62)
CONSTANT(BDR_ERROR_MATRIX_LETTERS, -63)
CONSTANT(BDR_ERROR_MATRIX_ROW, -64)
CONSTANT(BDR_ERROR_MATRIX_SCORE, -65)
CONSTANT(BDR_ERROR_UTF16, -80)
CONSTANT(BDR_ERROR_COMPRESSED, -81)
CONSTANT(BDR_ERROR_NOT_A_RECORD, -82)
CONSTANT(BDR_ERROR_BAD_CHARACTER, -83)
CONSTANT(BDR_ERROR_TRUNCATED_RECORD, -84)
CONSTANT(BDR_ERROR_QUALITY_LENGTH, -85)
CONSTANT(BDR_ERROR_UNBALANCED, -100)
CONSTANT(BDR_ERROR_NOTHING_TO_REPEAT, -101)
CONSTANT(BDR_ERROR_BAD_REPEAT, -102)
CONSTANT(BDR_ERROR_BAD_CLASS, -103)
CONSTANT(BDR_ERROR_BAD_ESCAPE, -104)
CONSTANT(BDR_ERROR_BAD_PROSITE, -105)
CONSTANT(BDR_ERROR_MATCHES_EMPTY, -106)
CONSTANT(BDR_ERROR_NESTED_TOO_DEEP, -107)
CONSTANT(BDR_ERROR_EXPRESSION_TOO_LARGE, -108)
CONSTANT(BDR_ERROR_FULL, -120)
CONSTANT(BDR_ERROR_NOT_A_TRANSFORM, -125)
CONSTANT(BDR_ERROR_BAD_PHRASE, -126)
CONSTANT(BDR_ERROR_BAD_KMER_LENGTH, -140)
CONSTANT(BDR_ERROR_NOT_A_KMER, -141)
CONSTANT(BDR_ERROR_OTHER_KMERS, -142)
CONSTANT(BDR_ERROR_BAD_RATE, -150)
CONSTANT(BDR_ERROR_OTHER_FILTER, -151)
CONSTANT(BDR_ERROR_DUPLICATE_KEY, -152)
CONSTANT(BDR_ERROR_KEYS_COLLIDE, -153)
CONSTANT(BDR_ERROR_NOT_A_MAPPER, -170)
CONSTANT(BDR_ERROR_LONG_READ, -171)
CONSTANT(BDR_ERROR_LONG_NAME, -172)
CONSTANT(BDR_ERROR_NO_STATISTICS, -180)
CONSTANT(BDR_ERROR_NOT_WHEELER, -190)
CONSTANT(BDR_ERROR_BAD_ORDER, -191)
FUNCTION(bdr_status_message)
const char *bdr_status_message(bdr_status status);
CONSTANT(BDR_ALIGNMENT, 64)
CONSTANT(BDR_BYTES, 0)
CONSTANT(BDR_DNA, 1)
CONSTANT(BDR_PROTEIN, 2)
CONSTANT(BDR_FORWARD, 0)
CONSTANT(BDR_REVERSE, 1)
CONSTANT(BDR_BOTH_STRANDS, 2)
CONSTANT(BDR_SKIP_CHECKSUM, 1)
FIELD(bdr_size, minimum, size_t, 0, 0)
FIELD(bdr_size, preferred, size_t, 8, 4)
FIELD(bdr_size, detail, uint64_t, 16, 8)
SIZE(bdr_size, 24, 16)
FIELD(bdr_total, count, uint64_t, 0, 0)
FIELD(bdr_total, detail, uint64_t, 8, 8)
SIZE(bdr_total, 16, 16)
FIELD(bdr_sequence, letters, const void *, 0, 0)
FIELD(bdr_sequence, len, size_t, 8, 4)
SIZE(bdr_sequence, 16, 8)
FIELD(bdr_record, name, const char *, 0, 0)
FIELD(bdr_record, name_len, size_t, 8, 4)
FIELD(bdr_record, sequence, const char *, 16, 8)
FIELD(bdr_record, sequence_len, size_t, 24, 12)
SIZE(bdr_record, 32, 16)
typedef int32_t (*bdr_progress)(void *context, uint64_t done, uint64_t total);
FUNCTION(bdr_dna_reverse_complement)
bdr_status bdr_dna_reverse_complement(void *sequence, size_t len);
CONSTANT(BDR_CPU_SCALAR, 1)
CONSTANT(BDR_CPU_NEON, 2)
CONSTANT(BDR_CPU_SSE42, 3)
CONSTANT(BDR_CPU_AVX2, 4)
CONSTANT(BDR_CPU_AVX512, 5)
FUNCTION(bdr_version)
const char *bdr_version(void);
FUNCTION(bdr_cpu_level)
uint32_t bdr_cpu_level(void);
FUNCTION(bdr_cpu_cap)
bdr_status bdr_cpu_cap(uint32_t level);
FUNCTION(bdr_cpu_name)
const char *bdr_cpu_name(uint32_t level);
FIELD(bdr_hit, start, uint64_t, 0, 0)
FIELD(bdr_hit, end, uint64_t, 8, 8)
FIELD(bdr_hit, record, uint32_t, 16, 16)
FIELD(bdr_hit, pattern, uint32_t, 20, 20)
FIELD(bdr_hit, distance, uint32_t, 24, 24)
FIELD(bdr_hit, strand, uint32_t, 28, 28)
FIELD(bdr_hit, overhang, int32_t, 32, 32)
SIZE(bdr_hit, 40, 40)
FIELD(bdr_search, detail, uint64_t, 0, 0)
SIZE(bdr_search, 512, 512)
FUNCTION(bdr_search_next)
bdr_status bdr_search_next(bdr_search *search, bdr_hit *hits, size_t capacity, size_t *count);
FUNCTION(bdr_search_count)
bdr_status bdr_search_count(bdr_search *search, uint64_t *count);
FUNCTION(bdr_search_feed)
bdr_status bdr_search_feed(bdr_search *search, const void *chunk, size_t chunk_len);
FUNCTION(bdr_search_finish)
bdr_status bdr_search_finish(bdr_search *search);
CONSTANT(BDR_ALL_ENDS, 1)
CONSTANT(BDR_TEXT_WILDCARDS, 2)
CONSTANT(BDR_MISMATCHES_ONLY, 4)
CONSTANT(BDR_LITERAL, 0)
CONSTANT(BDR_REGEX, 1)
CONSTANT(BDR_PROSITE, 2)
CONSTANT(BDR_ALGORITHM_AUTO, 0)
CONSTANT(BDR_ALGORITHM_NAIVE, 1)
CONSTANT(BDR_ALGORITHM_KARP_RABIN, 2)
CONSTANT(BDR_ALGORITHM_AUTOMATON, 3)
CONSTANT(BDR_ALGORITHM_MORRIS_PRATT, 4)
CONSTANT(BDR_ALGORITHM_KMP, 5)
CONSTANT(BDR_ALGORITHM_SIMON, 6)
CONSTANT(BDR_ALGORITHM_SHIFT_AND, 7)
CONSTANT(BDR_ALGORITHM_BDM, 8)
CONSTANT(BDR_ALGORITHM_BNDM, 9)
CONSTANT(BDR_ALGORITHM_BOYER_MOORE, 10)
CONSTANT(BDR_ALGORITHM_HORSPOOL, 11)
CONSTANT(BDR_ALGORITHM_SUNDAY, 12)
CONSTANT(BDR_ALGORITHM_QGRAM, 13)
CONSTANT(BDR_ALGORITHM_AHO_CORASICK, 14)
CONSTANT(BDR_ALGORITHM_SELLERS, 15)
CONSTANT(BDR_ALGORITHM_MYERS, 16)
CONSTANT(BDR_ALGORITHM_THOMPSON, 17)
FIELD(bdr_matcher_options, size, uint32_t, 0, 0)
FIELD(bdr_matcher_options, alphabet, uint32_t, 4, 4)
FIELD(bdr_matcher_options, strands, uint32_t, 8, 8)
FIELD(bdr_matcher_options, max_errors, uint32_t, 12, 12)
FIELD(bdr_matcher_options, flags, uint32_t, 16, 16)
FIELD(bdr_matcher_options, syntax, uint32_t, 20, 20)
FIELD(bdr_matcher_options, algorithm, uint32_t, 24, 24)
FIELD(bdr_matcher_options, min_overlap, uint32_t, 28, 28)
FIELD(bdr_matcher_options, dfa_budget, uint32_t, 32, 32)
FIELD(bdr_matcher, image, const void *, 0, 0)
FIELD(bdr_matcher, image_size, size_t, 8, 4)
FIELD(bdr_matcher, detail, uint64_t, 16, 8)
SIZE(bdr_matcher, 640, 632)
FUNCTION(bdr_matcher_size)
bdr_status bdr_matcher_size(const void *pattern, size_t pattern_len, const bdr_matcher_options *options,
                            bdr_size *size);
FUNCTION(bdr_matcher_build)
bdr_status bdr_matcher_build(const void *pattern, size_t pattern_len, const bdr_matcher_options *options, void *buffer,
                             size_t buffer_size, bdr_matcher *matcher);
FUNCTION(bdr_matcher_set_size)
bdr_status bdr_matcher_set_size(const bdr_sequence *patterns, size_t pattern_count, const bdr_matcher_options *options,
                                bdr_size *size);
FUNCTION(bdr_matcher_set_build)
bdr_status bdr_matcher_set_build(const bdr_sequence *patterns, size_t pattern_count, const bdr_matcher_options *options,
                                 void *buffer, size_t buffer_size, bdr_matcher *matcher);
FUNCTION(bdr_matcher_open)
bdr_status bdr_matcher_open(const void *image, size_t image_size, uint32_t flags, bdr_matcher *matcher);
FUNCTION(bdr_matcher_search_size)
bdr_status bdr_matcher_search_size(const bdr_matcher *matcher, bdr_size *size);
FUNCTION(bdr_matcher_search)
bdr_status bdr_matcher_search(const bdr_matcher *matcher, const void *text, size_t text_len, void *state,
                              size_t state_size, bdr_search *search);
FUNCTION(bdr_matcher_stream_size)
bdr_status bdr_matcher_stream_size(const bdr_matcher *matcher, bdr_size *size);
FUNCTION(bdr_matcher_stream)
bdr_status bdr_matcher_stream(const bdr_matcher *matcher, void *state, size_t state_size, bdr_search *search);
FUNCTION(bdr_matcher_align_size)
bdr_status bdr_matcher_align_size(const bdr_matcher *matcher, bdr_size *size);
FUNCTION(bdr_matcher_align)
bdr_status bdr_matcher_align(const bdr_matcher *matcher, const bdr_hit *hit, const void *letters, void *workspace,
                             size_t workspace_size, struct bdr_alignment *alignment);
FUNCTION(bdr_algorithm_name)
const char *bdr_algorithm_name(uint32_t algorithm);
CONSTANT(BDR_MATCHER_TABLE_BORDERS, 0)
CONSTANT(BDR_MATCHER_TABLE_STRICT_BORDERS, 1)
CONSTANT(BDR_MATCHER_TABLE_GOOD_SUFFIX_SHIFTS, 2)
CONSTANT(BDR_MATCHER_TABLE_LETTER_SHIFTS, 3)
FUNCTION(bdr_matcher_table)
bdr_status bdr_matcher_table(const bdr_matcher *matcher, uint32_t table, uint32_t strand, int32_t *entries,
                             size_t capacity, bdr_total *total);
CONSTANT(BDR_NO_BARCODE, 4294967295)
FIELD(bdr_barcodes_options, size, uint32_t, 0, 0)
FIELD(bdr_barcodes_options, strands, uint32_t, 4, 4)
FIELD(bdr_barcodes, image, const void *, 0, 0)
FIELD(bdr_barcodes, image_size, size_t, 8, 4)
FIELD(bdr_barcodes, detail, uint64_t, 16, 8)
SIZE(bdr_barcodes, 256, 248)
FIELD(bdr_barcode_call, best, bdr_hit, 0, 0)
FIELD(bdr_barcode_call, barcode, uint32_t, 40, 40)
FIELD(bdr_barcode_call, second, uint32_t, 44, 44)
FIELD(bdr_barcode_call, second_distance, uint32_t, 48, 48)
SIZE(bdr_barcode_call, 96, 96)
FUNCTION(bdr_barcodes_size)
bdr_status bdr_barcodes_size(const bdr_record *records, size_t record_count, const bdr_barcodes_options *options,
                             bdr_size *size);
FUNCTION(bdr_barcodes_build)
bdr_status bdr_barcodes_build(const bdr_record *records, size_t record_count, const bdr_barcodes_options *options,
                              void *buffer, size_t buffer_size, bdr_barcodes *barcodes);
FUNCTION(bdr_barcodes_open)
bdr_status bdr_barcodes_open(const void *image, size_t image_size, uint32_t flags, bdr_barcodes *barcodes);
FUNCTION(bdr_barcodes_call)
bdr_status bdr_barcodes_call(const bdr_barcodes *barcodes, const bdr_sequence *windows, size_t window_count,
                             uint32_t max_errors, uint32_t min_lead, bdr_barcode_call *call);
FUNCTION(bdr_barcodes_record)
bdr_status bdr_barcodes_record(const bdr_barcodes *barcodes, uint32_t number, bdr_record *record);
CONSTANT(BDR_SCORE_DEFAULT, 0)
CONSTANT(BDR_SCORE_EDIT, 1)
CONSTANT(BDR_SCORE_UNIFORM, 2)
CONSTANT(BDR_SCORE_MATRIX, 3)
FIELD(bdr_matrix, detail, uint64_t, 0, 0)
SIZE(bdr_matrix, 1536, 1536)
FUNCTION(bdr_matrix_init)
bdr_status bdr_matrix_init(uint32_t alphabet, const void *letters, size_t len, const int8_t *scores,
                           bdr_matrix *matrix);
CONSTANT(BDR_GUESS_ALPHABET, 255)
FUNCTION(bdr_matrix_parse)
bdr_status bdr_matrix_parse(uint32_t alphabet, const void *text, size_t len, bdr_matrix *matrix);
CONSTANT(BDR_GLOBAL, 0)
CONSTANT(BDR_LOCAL, 1)
CONSTANT(BDR_INFIX, 2)
CONSTANT(BDR_OVERLAP, 3)
CONSTANT(BDR_EXTEND_RIGHT, 4)
CONSTANT(BDR_EXTEND_LEFT, 5)
CONSTANT(BDR_FREE_QUERY_START, 1)
CONSTANT(BDR_FREE_QUERY_END, 2)
CONSTANT(BDR_FREE_TARGET_START, 4)
CONSTANT(BDR_FREE_TARGET_END, 8)
CONSTANT(BDR_TASK_CIGAR, 0)
CONSTANT(BDR_TASK_ENDS, 1)
CONSTANT(BDR_TASK_SCORE, 2)
CONSTANT(BDR_CIGAR_M, 1)
CONSTANT(BDR_GAPS_RIGHT, 2)
CONSTANT(BDR_USE_N_PENALTY, 4)
CONSTANT(BDR_USE_BAND, 8)
CONSTANT(BDR_USE_MIN_SCORE, 16)
FIELD(bdr_align_options, size, uint32_t, 0, 0)
FIELD(bdr_align_options, alphabet, uint32_t, 4, 4)
FIELD(bdr_align_options, mode, uint32_t, 8, 8)
FIELD(bdr_align_options, free_ends, uint32_t, 12, 12)
FIELD(bdr_align_options, task, uint32_t, 16, 16)
FIELD(bdr_align_options, flags, uint32_t, 20, 20)
FIELD(bdr_align_options, scoring, uint32_t, 24, 24)
FIELD(bdr_align_options, match, int32_t, 28, 28)
FIELD(bdr_align_options, mismatch, int32_t, 32, 32)
FIELD(bdr_align_options, n_penalty, int32_t, 36, 36)
FIELD(bdr_align_options, gap_open, int32_t, 40, 40)
FIELD(bdr_align_options, gap_extend, int32_t, 44, 44)
FIELD(bdr_align_options, gap_open2, int32_t, 48, 48)
FIELD(bdr_align_options, gap_extend2, int32_t, 52, 52)
FIELD(bdr_align_options, x_drop, uint32_t, 56, 56)
FIELD(bdr_align_options, z_drop, uint32_t, 60, 60)
FIELD(bdr_align_options, end_bonus, uint32_t, 64, 64)
FIELD(bdr_align_options, band, uint32_t, 68, 68)
FIELD(bdr_align_options, min_score, int64_t, 72, 72)
FIELD(bdr_align_options, matrix_name, const char *, 80, 80)
FIELD(bdr_align_options, matrix, const bdr_matrix *, 88, 84)
FUNCTION(bdr_align_preset)
bdr_status bdr_align_preset(const char *name, bdr_align_options *options, size_t size);
CONSTANT(BDR_OPTIMAL, 0)
CONSTANT(BDR_CUT_SHORT, 1)
CONSTANT(BDR_DROPPED, 2)
CONSTANT(BDR_BELOW_LIMIT, 3)
FIELD(bdr_alignment, score, int64_t, 0, 0)
FIELD(bdr_alignment, query_start, uint64_t, 8, 8)
FIELD(bdr_alignment, query_end, uint64_t, 16, 16)
FIELD(bdr_alignment, target_start, uint64_t, 24, 24)
FIELD(bdr_alignment, target_end, uint64_t, 32, 32)
FIELD(bdr_alignment, edits, uint64_t, 40, 40)
FIELD(bdr_alignment, matches, uint64_t, 48, 48)
FIELD(bdr_alignment, columns, uint64_t, 56, 56)
FIELD(bdr_alignment, cigar, const uint32_t *, 64, 64)
FIELD(bdr_alignment, cigar_len, size_t, 72, 68)
FIELD(bdr_alignment, detail, uint64_t, 80, 72)
FIELD(bdr_alignment, outcome, uint32_t, 88, 80)
SIZE(bdr_alignment, 144, 136)
FUNCTION(bdr_align_size)
bdr_status bdr_align_size(size_t query_len, size_t target_len, const bdr_align_options *options, bdr_size *size);
FUNCTION(bdr_align_pair)
bdr_status bdr_align_pair(const void *query, size_t query_len, const void *target, size_t target_len,
                          const bdr_align_options *options, void *workspace, size_t workspace_size,
                          bdr_alignment *alignment);
FIELD(bdr_profile, image, const void *, 0, 0)
FIELD(bdr_profile, image_size, size_t, 8, 4)
FIELD(bdr_profile, detail, uint64_t, 16, 8)
SIZE(bdr_profile, 2048, 2040)
FUNCTION(bdr_align_batch_size)
bdr_status bdr_align_batch_size(size_t count, size_t query_len, size_t target_len, const bdr_align_options *options,
                                bdr_size *size);
FUNCTION(bdr_align_batch)
bdr_status bdr_align_batch(const bdr_sequence *queries, const bdr_sequence *targets, size_t count,
                           const bdr_align_options *options, void *workspace, size_t workspace_size,
                           bdr_alignment *alignments);
FUNCTION(bdr_profile_size)
bdr_status bdr_profile_size(size_t query_len, const bdr_align_options *options, bdr_size *size);
FUNCTION(bdr_profile_build)
bdr_status bdr_profile_build(const void *query, size_t query_len, const bdr_align_options *options, void *buffer,
                             size_t buffer_size, bdr_profile *profile);
FUNCTION(bdr_profile_open)
bdr_status bdr_profile_open(const void *image, size_t image_size, uint32_t flags, bdr_profile *profile);
FUNCTION(bdr_profile_align_size)
bdr_status bdr_profile_align_size(const bdr_profile *profile, size_t count, size_t target_len, bdr_size *size);
FUNCTION(bdr_profile_align)
bdr_status bdr_profile_align(const bdr_profile *profile, const bdr_sequence *targets, size_t count, void *workspace,
                             size_t workspace_size, bdr_alignment *alignments);
FIELD(bdr_optimal_count, score, int64_t, 0, 0)
FIELD(bdr_optimal_count, count, uint64_t, 8, 8)
FIELD(bdr_optimal_count, detail, uint64_t, 16, 16)
FIELD(bdr_optimal_count, saturated, uint32_t, 24, 24)
FIELD(bdr_optimal_count, outcome, uint32_t, 28, 28)
SIZE(bdr_optimal_count, 64, 64)
FIELD(bdr_optimal_list, detail, uint64_t, 0, 0)
SIZE(bdr_optimal_list, 512, 512)
FUNCTION(bdr_align_count_size)
bdr_status bdr_align_count_size(size_t query_len, size_t target_len, const bdr_align_options *options, bdr_size *size);
FUNCTION(bdr_align_count)
bdr_status bdr_align_count(const void *query, size_t query_len, const void *target, size_t target_len,
                           const bdr_align_options *options, void *workspace, size_t workspace_size,
                           bdr_optimal_count *count);
FUNCTION(bdr_align_list_size)
bdr_status bdr_align_list_size(size_t query_len, size_t target_len, const bdr_align_options *options, bdr_size *size);
FUNCTION(bdr_align_list)
bdr_status bdr_align_list(const void *query, size_t query_len, const void *target, size_t target_len,
                          const bdr_align_options *options, void *state, size_t state_size, bdr_optimal_list *list);
FUNCTION(bdr_optimal_list_next)
bdr_status bdr_optimal_list_next(bdr_optimal_list *list, bdr_alignment *alignment);
CONSTANT(BDR_INDEX_FM, 1)
CONSTANT(BDR_INDEX_SUFFIX_ARRAY, 2)
CONSTANT(BDR_INDEX_SUFFIX_TREE, 3)
CONSTANT(BDR_INDEX_DAWG, 4)
CONSTANT(BDR_INDEX_CDAWG, 5)
CONSTANT(BDR_INDEX_MAPPER, 6)
CONSTANT(BDR_INDEX_R, 7)
CONSTANT(BDR_INDEX_LZ77, 8)
CONSTANT(BDR_INDEX_DYNAMIC, 9)
CONSTANT(BDR_BIDIRECTIONAL, 1)
CONSTANT(BDR_WIDE_ENTRIES, 2)
CONSTANT(BDR_TREE_ONLINE, 4)
FIELD(bdr_index_options, size, uint32_t, 0, 0)
FIELD(bdr_index_options, alphabet, uint32_t, 4, 4)
FIELD(bdr_index_options, kind, uint32_t, 8, 8)
FIELD(bdr_index_options, sampling, uint32_t, 12, 12)
FIELD(bdr_index_options, table_letters, uint32_t, 16, 16)
FIELD(bdr_index_options, flags, uint32_t, 20, 20)
FIELD(bdr_index_options, progress, bdr_progress, 24, 24)
FIELD(bdr_index_options, context, void *, 32, 28)
FIELD(bdr_query_options, size, uint32_t, 0, 0)
FIELD(bdr_query_options, strands, uint32_t, 4, 4)
FIELD(bdr_query_options, max_errors, uint32_t, 8, 8)
FIELD(bdr_query_options, flags, uint32_t, 12, 12)
FIELD(bdr_index, image, const void *, 0, 0)
FIELD(bdr_index, image_size, size_t, 8, 4)
FIELD(bdr_index, detail, uint64_t, 16, 8)
SIZE(bdr_index, 768, 760)
FIELD(bdr_index_info, kind, uint32_t, 0, 0)
FIELD(bdr_index_info, alphabet, uint32_t, 4, 4)
FIELD(bdr_index_info, record_count, uint32_t, 8, 8)
FIELD(bdr_index_info, flags, uint32_t, 12, 12)
FIELD(bdr_index_info, piece_count, uint64_t, 16, 16)
FIELD(bdr_index_info, state_count, uint64_t, 24, 24)
FIELD(bdr_index_info, edge_count, uint64_t, 32, 32)
SIZE(bdr_index_info, 128, 128)
FUNCTION(bdr_index_size)
bdr_status bdr_index_size(const bdr_record *records, size_t record_count, const bdr_index_options *options,
                          bdr_size *size);
FUNCTION(bdr_index_build)
bdr_status bdr_index_build(const bdr_record *records, size_t record_count, const bdr_index_options *options,
                           void *buffer, size_t buffer_size, bdr_index *index);
FUNCTION(bdr_index_open)
bdr_status bdr_index_open(const void *image, size_t image_size, uint32_t flags, bdr_index *index);
FUNCTION(bdr_index_describe)
bdr_status bdr_index_describe(const bdr_index *index, bdr_index_info *info);
FUNCTION(bdr_index_record)
bdr_status bdr_index_record(const bdr_index *index, uint32_t number, bdr_record *record);
FUNCTION(bdr_index_count)
bdr_status bdr_index_count(const bdr_index *index, const bdr_sequence *queries, size_t query_count,
                           const bdr_query_options *options, uint64_t *counts, bdr_total *total);
FUNCTION(bdr_index_locate_size)
bdr_status bdr_index_locate_size(const bdr_index *index, size_t longest_query, const bdr_query_options *options,
                                 bdr_size *size);
FUNCTION(bdr_index_locate)
bdr_status bdr_index_locate(const bdr_index *index, const bdr_sequence *queries, size_t query_count,
                            const bdr_query_options *options, void *state, size_t state_size, bdr_search *search);
FIELD(bdr_stretch, start, uint64_t, 0, 0)
FIELD(bdr_stretch, end, uint64_t, 8, 8)
FIELD(bdr_stretch, record, uint32_t, 16, 16)
SIZE(bdr_stretch, 24, 24)
FUNCTION(bdr_index_extract)
bdr_status bdr_index_extract(const bdr_index *index, const bdr_stretch *stretches, size_t count, char *letters,
                             size_t capacity);
CONSTANT(BDR_SIDE_LEFT, 0)
CONSTANT(BDR_SIDE_RIGHT, 1)
FIELD(bdr_cursor, first_row, uint64_t, 0, 0)
FIELD(bdr_cursor, count, uint64_t, 8, 8)
FIELD(bdr_cursor, len, uint64_t, 16, 16)
FIELD(bdr_cursor, first_mirror_row, uint64_t, 24, 24)
SIZE(bdr_cursor, 32, 32)
FIELD(bdr_smem, cursor, bdr_cursor, 0, 0)
FIELD(bdr_smem, query_start, uint64_t, 32, 32)
FIELD(bdr_smem, query_end, uint64_t, 40, 40)
FIELD(bdr_smem, query, uint32_t, 48, 48)
FIELD(bdr_smem, strand, uint32_t, 52, 52)
SIZE(bdr_smem, 64, 64)
FIELD(bdr_smem_list, detail, uint64_t, 0, 0)
SIZE(bdr_smem_list, 512, 512)
FUNCTION(bdr_fm_root)
bdr_status bdr_fm_root(const bdr_index *index, bdr_cursor *cursor);
FUNCTION(bdr_fm_extend)
bdr_status bdr_fm_extend(const bdr_index *index, uint32_t side, const char *letters, size_t count, bdr_cursor *cursors);
FUNCTION(bdr_fm_locate)
bdr_status bdr_fm_locate(const bdr_index *index, const bdr_cursor *cursor, bdr_search *search);
FUNCTION(bdr_fm_step_back)
bdr_status bdr_fm_step_back(const bdr_index *index, uint64_t *rows, size_t count, char *letters);
FUNCTION(bdr_fm_smems)
bdr_status bdr_fm_smems(const bdr_index *index, const bdr_sequence *queries, size_t query_count,
                        const bdr_query_options *options, size_t min_len, bdr_smem_list *list);
FUNCTION(bdr_smem_list_next)
bdr_status bdr_smem_list_next(bdr_smem_list *list, bdr_smem *smems, size_t capacity, size_t *count);
CONSTANT(BDR_LOCUS_AUTO, 0)
CONSTANT(BDR_LOCUS_PLAIN, 1)
CONSTANT(BDR_LOCUS_WITH_LCP, 2)
CONSTANT(BDR_TO_PARENT, 0)
CONSTANT(BDR_TO_SUFFIX_LINK, 1)
CONSTANT(BDR_TO_FIRST_CHILD, 2)
CONSTANT(BDR_TO_NEXT_SIBLING, 3)
CONSTANT(BDR_REPEATS_RIGHT_MAXIMAL, 0)
CONSTANT(BDR_REPEATS_MAXIMAL, 1)
CONSTANT(BDR_REPEATS_LONGEST, 2)
FIELD(bdr_node, first_row, uint64_t, 0, 0)
FIELD(bdr_node, count, uint64_t, 8, 8)
FIELD(bdr_node, depth, uint64_t, 16, 16)
SIZE(bdr_node, 32, 32)
FUNCTION(bdr_tree_locus)
bdr_status bdr_tree_locus(const bdr_index *index, const void *word, size_t word_len, uint32_t method, bdr_node *node);
FUNCTION(bdr_tree_child)
bdr_status bdr_tree_child(const bdr_index *index, const bdr_node *node, uint8_t letter, bdr_node *child);
FUNCTION(bdr_tree_move)
bdr_status bdr_tree_move(const bdr_index *index, const bdr_node *node, uint32_t direction, bdr_node *reached);
FUNCTION(bdr_tree_label)
bdr_status bdr_tree_label(const bdr_index *index, const bdr_node *node, uint64_t start, size_t len, char *letters);
FUNCTION(bdr_tree_leaves)
bdr_status bdr_tree_leaves(const bdr_index *index, const bdr_node *node, bdr_search *search);
FUNCTION(bdr_tree_repeats)
bdr_status bdr_tree_repeats(const bdr_index *index, uint32_t kind, uint64_t min_len, uint64_t *place, bdr_node *repeats,
                            size_t capacity, size_t *count);
CONSTANT(BDR_MATCHES_EXACT, 0)
CONSTANT(BDR_MATCHES_UNIQUE, 1)
CONSTANT(BDR_MATCHES_LONGEST, 2)
FIELD(bdr_match_options, size, uint32_t, 0, 0)
FIELD(bdr_match_options, kind, uint32_t, 4, 4)
FIELD(bdr_match_options, strand, uint32_t, 8, 8)
FIELD(bdr_match_options, min_len, uint32_t, 12, 12)
FIELD(bdr_match, start, uint64_t, 0, 0)
FIELD(bdr_match, query_start, uint64_t, 8, 8)
FIELD(bdr_match, len, uint64_t, 16, 16)
FIELD(bdr_match, record, uint32_t, 24, 24)
FIELD(bdr_match, strand, uint32_t, 28, 28)
SIZE(bdr_match, 40, 40)
FIELD(bdr_match_list, detail, uint64_t, 0, 0)
SIZE(bdr_match_list, 512, 512)
FUNCTION(bdr_tree_matching_statistics)
bdr_status bdr_tree_matching_statistics(const bdr_index *index, const void *query, size_t query_len, uint64_t *lengths);
FUNCTION(bdr_tree_matches_size)
bdr_status bdr_tree_matches_size(size_t query_len, bdr_size *size);
FUNCTION(bdr_tree_matches)
bdr_status bdr_tree_matches(const bdr_index *index, const void *query, size_t query_len,
                            const bdr_match_options *options, void *workspace, size_t workspace_size,
                            bdr_match_list *list);
FUNCTION(bdr_match_list_next)
bdr_status bdr_match_list_next(bdr_match_list *list, bdr_match *matches, size_t capacity, size_t *count);
FIELD(bdr_tree_builder_options, size, uint32_t, 0, 0)
FIELD(bdr_tree_builder_options, alphabet, uint32_t, 4, 4)
FIELD(bdr_tree_builder_options, letters, uint64_t, 8, 8)
FIELD(bdr_tree_builder_options, records, uint64_t, 16, 16)
FIELD(bdr_tree_builder_options, name_bytes, uint64_t, 24, 24)
FIELD(bdr_tree_builder, detail, uint64_t, 0, 0)
SIZE(bdr_tree_builder, 512, 512)
FUNCTION(bdr_tree_builder_size)
bdr_status bdr_tree_builder_size(const bdr_tree_builder_options *options, bdr_size *size);
FUNCTION(bdr_tree_builder_start)
bdr_status bdr_tree_builder_start(const bdr_tree_builder_options *options, void *buffer, size_t buffer_size,
                                  bdr_tree_builder *builder);
FUNCTION(bdr_tree_builder_start_record)
bdr_status bdr_tree_builder_start_record(bdr_tree_builder *builder, const char *name, size_t name_len);
FUNCTION(bdr_tree_builder_push)
bdr_status bdr_tree_builder_push(bdr_tree_builder *builder, const void *piece, size_t piece_len);
FUNCTION(bdr_tree_builder_append)
bdr_status bdr_tree_builder_append(bdr_tree_builder *builder, const bdr_tree_builder *other);
FUNCTION(bdr_tree_builder_contains)
bdr_status bdr_tree_builder_contains(const bdr_tree_builder *builder, const void *word, size_t word_len,
                                     uint32_t *occurs);
FUNCTION(bdr_tree_builder_seal)
bdr_status bdr_tree_builder_seal(bdr_tree_builder *builder, bdr_index *index);
CONSTANT(BDR_EDIT_ADD_RECORD, 1)
CONSTANT(BDR_EDIT_REMOVE_RECORD, 2)
CONSTANT(BDR_EDIT_INSERT, 3)
CONSTANT(BDR_EDIT_DELETE, 4)
CONSTANT(BDR_EDIT_SUBSTITUTE, 5)
FIELD(bdr_editor_options, size, uint32_t, 0, 0)
FIELD(bdr_editor_options, alphabet, uint32_t, 4, 4)
FIELD(bdr_editor_options, sampling, uint32_t, 8, 8)
FIELD(bdr_editor_options, letters, uint64_t, 16, 16)
FIELD(bdr_editor_options, records, uint64_t, 24, 24)
FIELD(bdr_editor_options, name_bytes, uint64_t, 32, 32)
FIELD(bdr_edit, size, uint32_t, 0, 0)
FIELD(bdr_edit, operation, uint32_t, 4, 4)
FIELD(bdr_edit, record, uint32_t, 8, 8)
FIELD(bdr_edit, position, uint64_t, 16, 16)
FIELD(bdr_edit, letters, const void *, 24, 24)
FIELD(bdr_edit, len, size_t, 32, 28)
FIELD(bdr_edit, name, const char *, 40, 32)
FIELD(bdr_edit, name_len, size_t, 48, 36)
FIELD(bdr_editor, detail, uint64_t, 0, 0)
SIZE(bdr_editor, 512, 512)
FUNCTION(bdr_editor_size)
bdr_status bdr_editor_size(const bdr_index *from, const bdr_editor_options *options, bdr_size *size);
FUNCTION(bdr_editor_start)
bdr_status bdr_editor_start(const bdr_index *from, const bdr_editor_options *options, void *buffer, size_t buffer_size,
                            bdr_editor *editor);
FUNCTION(bdr_editor_edit)
bdr_status bdr_editor_edit(bdr_editor *editor, const bdr_edit *edit);
FUNCTION(bdr_editor_view)
bdr_status bdr_editor_view(const bdr_editor *editor, bdr_index *index);
FUNCTION(bdr_editor_seal)
bdr_status bdr_editor_seal(bdr_editor *editor, bdr_index *index);
FUNCTION(bdr_suffix_array_size)
bdr_status bdr_suffix_array_size(size_t text_len, bdr_size *size);
FUNCTION(bdr_suffix_array_sort)
bdr_status bdr_suffix_array_sort(const void *text, size_t text_len, void *workspace, size_t workspace_size,
                                 uint32_t *suffixes);
FUNCTION(bdr_suffix_array_size_wide)
bdr_status bdr_suffix_array_size_wide(size_t text_len, bdr_size *size);
FUNCTION(bdr_suffix_array_sort_wide)
bdr_status bdr_suffix_array_sort_wide(const void *text, size_t text_len, void *workspace, size_t workspace_size,
                                      uint64_t *suffixes);
FUNCTION(bdr_suffix_array_lcp_size)
bdr_status bdr_suffix_array_lcp_size(size_t text_len, bdr_size *size);
FUNCTION(bdr_suffix_array_lcp)
bdr_status bdr_suffix_array_lcp(const void *text, size_t text_len, const uint32_t *suffixes, void *workspace,
                                size_t workspace_size, uint32_t *lengths);
FUNCTION(bdr_suffix_array_lcp_size_wide)
bdr_status bdr_suffix_array_lcp_size_wide(size_t text_len, bdr_size *size);
FUNCTION(bdr_suffix_array_lcp_wide)
bdr_status bdr_suffix_array_lcp_wide(const void *text, size_t text_len, const uint64_t *suffixes, void *workspace,
                                     size_t workspace_size, uint64_t *lengths);
FUNCTION(bdr_bwt_size)
bdr_status bdr_bwt_size(size_t len, bdr_size *size);
FUNCTION(bdr_bwt_transform)
bdr_status bdr_bwt_transform(const void *text, size_t len, void *workspace, size_t workspace_size, void *transform,
                             uint64_t *primary);
FUNCTION(bdr_bwt_invert)
bdr_status bdr_bwt_invert(const void *transform, size_t len, uint64_t primary, void *workspace, size_t workspace_size,
                          void *text);
FUNCTION(bdr_bwt_last_to_first)
bdr_status bdr_bwt_last_to_first(const void *transform, size_t len, uint64_t primary, uint64_t *rows);
FIELD(bdr_bits, image, const void *, 0, 0)
FIELD(bdr_bits, image_size, size_t, 8, 4)
FIELD(bdr_bits, detail, uint64_t, 16, 8)
SIZE(bdr_bits, 256, 248)
FUNCTION(bdr_bits_size)
bdr_status bdr_bits_size(uint64_t len, bdr_size *size);
FUNCTION(bdr_bits_build)
bdr_status bdr_bits_build(const uint64_t *words, uint64_t len, void *buffer, size_t buffer_size, bdr_bits *bits);
FUNCTION(bdr_bits_open)
bdr_status bdr_bits_open(const void *image, size_t image_size, uint32_t flags, bdr_bits *bits);
FUNCTION(bdr_bits_count)
bdr_status bdr_bits_count(const bdr_bits *bits, uint32_t bit, uint64_t *count);
FUNCTION(bdr_bits_get)
bdr_status bdr_bits_get(const bdr_bits *bits, uint64_t position, uint32_t *bit);
FUNCTION(bdr_bits_rank)
bdr_status bdr_bits_rank(const bdr_bits *bits, uint32_t bit, uint64_t position, uint64_t *rank);
FUNCTION(bdr_bits_select)
bdr_status bdr_bits_select(const bdr_bits *bits, uint32_t bit, uint64_t rank, uint64_t *position);
CONSTANT(BDR_ATTRACTOR_LZ77, 0)
CONSTANT(BDR_ATTRACTOR_RUNS, 1)
FIELD(bdr_phrase, source, uint64_t, 0, 0)
FIELD(bdr_phrase, len, uint64_t, 8, 8)
FIELD(bdr_phrase, letter, uint8_t, 16, 16)
SIZE(bdr_phrase, 24, 24)
FUNCTION(bdr_lz77_size)
bdr_status bdr_lz77_size(size_t text_len, bdr_size *size);
FUNCTION(bdr_lz77_factor)
bdr_status bdr_lz77_factor(const void *text, size_t text_len, const uint32_t *suffixes, void *workspace,
                           size_t workspace_size, bdr_phrase *phrases, size_t capacity, bdr_total *total);
FUNCTION(bdr_lz77_decode)
bdr_status bdr_lz77_decode(const bdr_phrase *phrases, size_t phrase_count, void *text, size_t capacity,
                           bdr_total *total);
FUNCTION(bdr_attractor_size)
bdr_status bdr_attractor_size(size_t text_len, bdr_size *size);
FUNCTION(bdr_attractor_find)
bdr_status bdr_attractor_find(const void *text, size_t text_len, const uint32_t *suffixes, uint32_t method,
                              void *workspace, size_t workspace_size, uint64_t *positions, size_t capacity,
                              bdr_total *total);
FUNCTION(bdr_attractor_check)
bdr_status bdr_attractor_check(const void *text, size_t text_len, const uint32_t *suffixes, const uint64_t *positions,
                               size_t position_count, void *workspace, size_t workspace_size, bdr_stretch *uncovered);
CONSTANT(BDR_WHEELER_ARCS, 0)
CONSTANT(BDR_WHEELER_TRIE, 1)
CONSTANT(BDR_WHEELER_DE_BRUIJN, 2)
CONSTANT(BDR_VIOLATION_LABELS, 1)
CONSTANT(BDR_VIOLATION_CROSSING, 2)
CONSTANT(BDR_VIOLATION_LATE_SOURCE, 3)
CONSTANT(BDR_ARCS_ENTERING, 1)
FIELD(bdr_arc, from, uint32_t, 0, 0)
FIELD(bdr_arc, to, uint32_t, 4, 4)
FIELD(bdr_arc, label, uint8_t, 8, 8)
SIZE(bdr_arc, 12, 12)
FIELD(bdr_wheeler_source, size, uint32_t, 0, 0)
FIELD(bdr_wheeler_source, form, uint32_t, 4, 4)
FIELD(bdr_wheeler_source, node_count, uint32_t, 8, 8)
FIELD(bdr_wheeler_source, k, uint32_t, 12, 12)
FIELD(bdr_wheeler_source, arcs, const bdr_arc *, 16, 16)
FIELD(bdr_wheeler_source, arc_count, size_t, 24, 20)
FIELD(bdr_wheeler_source, order, const uint32_t *, 32, 24)
FIELD(bdr_wheeler_source, words, const bdr_sequence *, 40, 28)
FIELD(bdr_wheeler_source, word_count, size_t, 48, 32)
FIELD(bdr_violation, rule, uint32_t, 0, 0)
FIELD(bdr_violation, arcs, uint32_t[2], 4, 4)
FIELD(bdr_violation, node, uint32_t, 12, 12)
FIELD(bdr_violation, detail, uint64_t, 16, 16)
SIZE(bdr_violation, 24, 24)
FIELD(bdr_wheeler, image, const void *, 0, 0)
FIELD(bdr_wheeler, image_size, size_t, 8, 4)
FIELD(bdr_wheeler, detail, uint64_t, 16, 8)
SIZE(bdr_wheeler, 768, 760)
FIELD(bdr_wheeler_info, node_count, uint32_t, 0, 0)
FIELD(bdr_wheeler_info, arc_count, uint32_t, 4, 4)
SIZE(bdr_wheeler_info, 64, 64)
FIELD(bdr_node_range, start, uint32_t, 0, 0)
FIELD(bdr_node_range, end, uint32_t, 4, 4)
SIZE(bdr_node_range, 8, 8)
FUNCTION(bdr_wheeler_size)
bdr_status bdr_wheeler_size(const bdr_wheeler_source *source, bdr_size *size);
FUNCTION(bdr_wheeler_check)
bdr_status bdr_wheeler_check(const bdr_wheeler_source *source, void *workspace, size_t workspace_size,
                             bdr_violation *violation);
FUNCTION(bdr_wheeler_build)
bdr_status bdr_wheeler_build(const bdr_wheeler_source *source, void *buffer, size_t buffer_size, bdr_wheeler *graph);
FUNCTION(bdr_wheeler_open)
bdr_status bdr_wheeler_open(const void *image, size_t image_size, uint32_t flags, bdr_wheeler *graph);
FUNCTION(bdr_wheeler_describe)
bdr_status bdr_wheeler_describe(const bdr_wheeler *graph, bdr_wheeler_info *info);
FUNCTION(bdr_wheeler_reach)
bdr_status bdr_wheeler_reach(const bdr_wheeler *graph, const bdr_node_range *from, const void *pattern,
                             size_t pattern_len, bdr_node_range *reached);
FUNCTION(bdr_wheeler_arcs)
bdr_status bdr_wheeler_arcs(const bdr_wheeler *graph, uint32_t node, uint32_t flags, bdr_arc *arcs, size_t capacity,
                            bdr_total *total);
CONSTANT(BDR_KMER_CANONICAL, 1)
CONSTANT(BDR_KMER_PROTEIN, 2)
CONSTANT(BDR_KMER_ARCS, 4)
FUNCTION(bdr_kmer_pack)
bdr_status bdr_kmer_pack(uint32_t k, uint32_t flags, const void *letters, uint64_t *kmer);
FUNCTION(bdr_kmer_unpack)
bdr_status bdr_kmer_unpack(uint32_t k, uint32_t flags, const uint64_t *kmer, char *letters);
FUNCTION(bdr_write_kmer_counts)
bdr_status bdr_write_kmer_counts(uint32_t k, uint32_t flags, const uint64_t *kmers, const uint32_t *counts,
                                 size_t kmer_count, char *text, size_t capacity, size_t *len);
FIELD(bdr_kmer_options, size, uint32_t, 0, 0)
FIELD(bdr_kmer_options, k, uint32_t, 4, 4)
FIELD(bdr_kmer_options, flags, uint32_t, 8, 8)
FIELD(bdr_kmer_options, step, uint32_t, 12, 12)
FIELD(bdr_kmer_options, window, uint32_t, 16, 16)
FIELD(bdr_kmer_options, seed, uint64_t, 24, 24)
FIELD(bdr_kmer_options, progress, bdr_progress, 32, 32)
FIELD(bdr_kmer_options, context, void *, 40, 36)
FIELD(bdr_kmer_stream, detail, uint64_t, 0, 0)
SIZE(bdr_kmer_stream, 320, 320)
FIELD(bdr_kmer_sketch, detail, uint64_t, 0, 0)
SIZE(bdr_kmer_sketch, 128, 128)
CONSTANT(BDR_KMER_SKETCH_SIZE, 65536)
FUNCTION(bdr_kmer_stream_size)
bdr_status bdr_kmer_stream_size(const bdr_kmer_options *options, bdr_size *size);
FUNCTION(bdr_kmer_stream_start)
bdr_status bdr_kmer_stream_start(const bdr_kmer_options *options, void *state, size_t state_size,
                                 bdr_kmer_stream *stream);
FUNCTION(bdr_kmer_stream_feed)
bdr_status bdr_kmer_stream_feed(bdr_kmer_stream *stream, const void *chunk, size_t chunk_len);
FUNCTION(bdr_kmer_stream_next)
bdr_status bdr_kmer_stream_next(bdr_kmer_stream *stream, uint64_t *kmers, uint64_t *positions, uint8_t *strands,
                                size_t capacity, size_t *count);
FUNCTION(bdr_kmer_stream_finish)
bdr_status bdr_kmer_stream_finish(bdr_kmer_stream *stream);
FUNCTION(bdr_kmer_sketch_start)
bdr_status bdr_kmer_sketch_start(const bdr_kmer_options *options, void *state, size_t state_size,
                                 bdr_kmer_sketch *sketch);
FUNCTION(bdr_kmer_sketch_add)
bdr_status bdr_kmer_sketch_add(bdr_kmer_sketch *sketch, const void *sequence, size_t sequence_len);
FUNCTION(bdr_kmer_sketch_add_kmers)
bdr_status bdr_kmer_sketch_add_kmers(bdr_kmer_sketch *sketch, const uint64_t *kmers, size_t kmer_count);
FUNCTION(bdr_kmer_sketch_merge)
bdr_status bdr_kmer_sketch_merge(bdr_kmer_sketch *sketch, const bdr_kmer_sketch *other);
FUNCTION(bdr_kmer_sketch_estimate)
bdr_status bdr_kmer_sketch_estimate(const bdr_kmer_sketch *sketch, uint64_t *distinct);
CONSTANT(BDR_TABLE_OPEN, 0)
CONSTANT(BDR_TABLE_CHAINED, 1)
CONSTANT(BDR_TABLE_DIRECT, 2)
CONSTANT(BDR_TABLE_PRESENCE, 3)
FIELD(bdr_kmer_counter_options, size, uint32_t, 0, 0)
FIELD(bdr_kmer_counter_options, k, uint32_t, 4, 4)
FIELD(bdr_kmer_counter_options, flags, uint32_t, 8, 8)
FIELD(bdr_kmer_counter_options, store, uint32_t, 12, 12)
FIELD(bdr_kmer_counter_options, capacity, uint64_t, 16, 16)
FIELD(bdr_kmer_counter_options, seed, uint64_t, 24, 24)
FIELD(bdr_kmer_counter_options, load, uint32_t, 32, 32)
FIELD(bdr_kmer_counter, detail, uint64_t, 0, 0)
SIZE(bdr_kmer_counter, 256, 256)
FIELD(bdr_kmer_table, image, const void *, 0, 0)
FIELD(bdr_kmer_table, image_size, size_t, 8, 4)
FIELD(bdr_kmer_table, detail, uint64_t, 16, 8)
SIZE(bdr_kmer_table, 256, 248)
FIELD(bdr_kmer_table_info, k, uint32_t, 0, 0)
FIELD(bdr_kmer_table_info, flags, uint32_t, 4, 4)
FIELD(bdr_kmer_table_info, store, uint32_t, 8, 8)
FIELD(bdr_kmer_table_info, key_words, uint32_t, 12, 12)
FIELD(bdr_kmer_table_info, distinct, uint64_t, 16, 16)
FIELD(bdr_kmer_table_info, total, uint64_t, 24, 24)
FIELD(bdr_kmer_table_info, capacity, uint64_t, 32, 32)
SIZE(bdr_kmer_table_info, 64, 64)
FUNCTION(bdr_kmer_counter_size)
bdr_status bdr_kmer_counter_size(const bdr_kmer_counter_options *options, bdr_size *size);
FUNCTION(bdr_kmer_counter_start)
bdr_status bdr_kmer_counter_start(const bdr_kmer_counter_options *options, void *buffer, size_t buffer_size,
                                  bdr_kmer_counter *counter);
FUNCTION(bdr_kmer_counter_add)
bdr_status bdr_kmer_counter_add(bdr_kmer_counter *counter, const void *sequence, size_t sequence_len);
FUNCTION(bdr_kmer_counter_add_kmers)
bdr_status bdr_kmer_counter_add_kmers(bdr_kmer_counter *counter, const uint64_t *kmers, size_t kmer_count);
FUNCTION(bdr_kmer_counter_merge)
bdr_status bdr_kmer_counter_merge(bdr_kmer_counter *counter, const bdr_kmer_table *table, uint32_t min_count,
                                  uint32_t max_count);
FUNCTION(bdr_kmer_counter_view)
bdr_status bdr_kmer_counter_view(const bdr_kmer_counter *counter, bdr_kmer_table *table);
FUNCTION(bdr_kmer_counter_seal)
bdr_status bdr_kmer_counter_seal(bdr_kmer_counter *counter, bdr_kmer_table *table);
FUNCTION(bdr_kmer_table_open)
bdr_status bdr_kmer_table_open(const void *image, size_t image_size, uint32_t flags, bdr_kmer_table *table);
FUNCTION(bdr_kmer_table_describe)
bdr_status bdr_kmer_table_describe(const bdr_kmer_table *table, bdr_kmer_table_info *info);
FUNCTION(bdr_kmer_table_count)
bdr_status bdr_kmer_table_count(const bdr_kmer_table *table, const uint64_t *kmers, size_t kmer_count,
                                uint32_t *counts);
FUNCTION(bdr_kmer_table_count_along)
bdr_status bdr_kmer_table_count_along(const bdr_kmer_table *table, const void *sequence, size_t sequence_len,
                                      uint32_t *counts);
FUNCTION(bdr_kmer_table_list)
bdr_status bdr_kmer_table_list(const bdr_kmer_table *table, uint32_t min_count, uint32_t max_count, uint64_t *place,
                               uint64_t *kmers, uint32_t *counts, size_t capacity, size_t *count);
FUNCTION(bdr_kmer_table_histogram)
bdr_status bdr_kmer_table_histogram(const bdr_kmer_table *table, uint64_t *bins, size_t bin_count);
FIELD(bdr_kmer_index, image, const void *, 0, 0)
FIELD(bdr_kmer_index, image_size, size_t, 8, 4)
FIELD(bdr_kmer_index, detail, uint64_t, 16, 8)
SIZE(bdr_kmer_index, 384, 376)
FIELD(bdr_kmer_index_info, seed, uint64_t, 0, 0)
FIELD(bdr_kmer_index_info, k, uint32_t, 8, 8)
FIELD(bdr_kmer_index_info, flags, uint32_t, 12, 12)
FIELD(bdr_kmer_index_info, step, uint32_t, 16, 16)
FIELD(bdr_kmer_index_info, window, uint32_t, 20, 20)
FIELD(bdr_kmer_index_info, positions, uint64_t, 24, 24)
FIELD(bdr_kmer_index_info, record_count, uint32_t, 32, 32)
SIZE(bdr_kmer_index_info, 64, 64)
FUNCTION(bdr_kmer_index_size)
bdr_status bdr_kmer_index_size(const bdr_record *records, size_t record_count, const bdr_kmer_options *options,
                               bdr_size *size);
FUNCTION(bdr_kmer_index_build)
bdr_status bdr_kmer_index_build(const bdr_record *records, size_t record_count, const bdr_kmer_options *options,
                                void *buffer, size_t buffer_size, bdr_kmer_index *index);
FUNCTION(bdr_kmer_index_open)
bdr_status bdr_kmer_index_open(const void *image, size_t image_size, uint32_t flags, bdr_kmer_index *index);
FUNCTION(bdr_kmer_index_describe)
bdr_status bdr_kmer_index_describe(const bdr_kmer_index *index, bdr_kmer_index_info *info);
FUNCTION(bdr_kmer_index_record)
bdr_status bdr_kmer_index_record(const bdr_kmer_index *index, uint32_t number, bdr_record *record);
FUNCTION(bdr_kmer_index_count)
bdr_status bdr_kmer_index_count(const bdr_kmer_index *index, const uint64_t *kmers, size_t kmer_count,
                                uint64_t *counts);
FUNCTION(bdr_kmer_index_locate)
bdr_status bdr_kmer_index_locate(const bdr_kmer_index *index, const uint64_t *kmers, size_t kmer_count,
                                 bdr_search *search);
CONSTANT(BDR_BLOOM_BLOCKED, 0)
CONSTANT(BDR_BLOOM_CLASSIC, 1)
FIELD(bdr_bloom_options, size, uint32_t, 0, 0)
FIELD(bdr_bloom_options, k, uint32_t, 4, 4)
FIELD(bdr_bloom_options, flags, uint32_t, 8, 8)
FIELD(bdr_bloom_options, form, uint32_t, 12, 12)
FIELD(bdr_bloom_options, capacity, uint64_t, 16, 16)
FIELD(bdr_bloom_options, rate, double, 24, 24)
FIELD(bdr_bloom_options, seed, uint64_t, 32, 32)
FIELD(bdr_bloom_options, counting, uint32_t, 40, 40)
FIELD(bdr_bloom_builder, detail, uint64_t, 0, 0)
SIZE(bdr_bloom_builder, 256, 256)
FIELD(bdr_bloom, image, const void *, 0, 0)
FIELD(bdr_bloom, image_size, size_t, 8, 4)
FIELD(bdr_bloom, detail, uint64_t, 16, 8)
SIZE(bdr_bloom, 256, 248)
FIELD(bdr_bloom_info, k, uint32_t, 0, 0)
FIELD(bdr_bloom_info, flags, uint32_t, 4, 4)
FIELD(bdr_bloom_info, form, uint32_t, 8, 8)
FIELD(bdr_bloom_info, counting, uint32_t, 12, 12)
FIELD(bdr_bloom_info, capacity, uint64_t, 16, 16)
FIELD(bdr_bloom_info, rate, double, 24, 24)
FIELD(bdr_bloom_info, seed, uint64_t, 32, 32)
FIELD(bdr_bloom_info, total, uint64_t, 40, 40)
FIELD(bdr_bloom_info, cells, uint64_t, 48, 48)
FIELD(bdr_bloom_info, hashes, uint32_t, 56, 56)
SIZE(bdr_bloom_info, 80, 80)
FUNCTION(bdr_bloom_builder_size)
bdr_status bdr_bloom_builder_size(const bdr_bloom_options *options, bdr_size *size);
FUNCTION(bdr_bloom_builder_start)
bdr_status bdr_bloom_builder_start(const bdr_bloom_options *options, void *buffer, size_t buffer_size,
                                   bdr_bloom_builder *builder);
FUNCTION(bdr_bloom_builder_add)
bdr_status bdr_bloom_builder_add(bdr_bloom_builder *builder, const void *sequence, size_t sequence_len);
FUNCTION(bdr_bloom_builder_add_keys)
bdr_status bdr_bloom_builder_add_keys(bdr_bloom_builder *builder, const uint64_t *keys, size_t key_count);
FUNCTION(bdr_bloom_builder_remove)
bdr_status bdr_bloom_builder_remove(bdr_bloom_builder *builder, const void *sequence, size_t sequence_len,
                                    uint64_t *removed);
FUNCTION(bdr_bloom_builder_remove_keys)
bdr_status bdr_bloom_builder_remove_keys(bdr_bloom_builder *builder, const uint64_t *keys, size_t key_count,
                                         uint64_t *removed);
FUNCTION(bdr_bloom_builder_merge)
bdr_status bdr_bloom_builder_merge(bdr_bloom_builder *builder, const bdr_bloom *filter);
FUNCTION(bdr_bloom_builder_view)
bdr_status bdr_bloom_builder_view(const bdr_bloom_builder *builder, bdr_bloom *filter);
FUNCTION(bdr_bloom_builder_seal)
bdr_status bdr_bloom_builder_seal(bdr_bloom_builder *builder, bdr_bloom *filter);
FUNCTION(bdr_bloom_open)
bdr_status bdr_bloom_open(const void *image, size_t image_size, uint32_t flags, bdr_bloom *filter);
FUNCTION(bdr_bloom_describe)
bdr_status bdr_bloom_describe(const bdr_bloom *filter, bdr_bloom_info *info);
FUNCTION(bdr_bloom_contains)
bdr_status bdr_bloom_contains(const bdr_bloom *filter, const uint64_t *keys, size_t key_count, uint8_t *answers);
FUNCTION(bdr_bloom_contains_along)
bdr_status bdr_bloom_contains_along(const bdr_bloom *filter, const void *sequence, size_t sequence_len,
                                    uint8_t *answers);
CONSTANT(BDR_PERFECT_FAST, 0)
CONSTANT(BDR_PERFECT_COMPACT, 1)
FIELD(bdr_perfect_hash_options, size, uint32_t, 0, 0)
FIELD(bdr_perfect_hash_options, k, uint32_t, 4, 4)
FIELD(bdr_perfect_hash_options, flags, uint32_t, 8, 8)
FIELD(bdr_perfect_hash_options, key_words, uint32_t, 12, 12)
FIELD(bdr_perfect_hash_options, setting, uint32_t, 16, 16)
FIELD(bdr_perfect_hash_options, seed, uint64_t, 24, 24)
FIELD(bdr_perfect_hash_options, progress, bdr_progress, 32, 32)
FIELD(bdr_perfect_hash_options, context, void *, 40, 36)
FIELD(bdr_perfect_hash, image, const void *, 0, 0)
FIELD(bdr_perfect_hash, image_size, size_t, 8, 4)
FIELD(bdr_perfect_hash, detail, uint64_t, 16, 8)
SIZE(bdr_perfect_hash, 768, 760)
FIELD(bdr_perfect_hash_info, k, uint32_t, 0, 0)
FIELD(bdr_perfect_hash_info, flags, uint32_t, 4, 4)
FIELD(bdr_perfect_hash_info, key_words, uint32_t, 8, 8)
FIELD(bdr_perfect_hash_info, setting, uint32_t, 12, 12)
FIELD(bdr_perfect_hash_info, key_count, uint64_t, 16, 16)
SIZE(bdr_perfect_hash_info, 48, 48)
FUNCTION(bdr_perfect_hash_size)
bdr_status bdr_perfect_hash_size(size_t key_count, const bdr_perfect_hash_options *options, bdr_size *size);
FUNCTION(bdr_perfect_hash_build)
bdr_status bdr_perfect_hash_build(const uint64_t *keys, size_t key_count, const bdr_perfect_hash_options *options,
                                  void *buffer, size_t buffer_size, bdr_perfect_hash *hash);
FUNCTION(bdr_perfect_hash_open)
bdr_status bdr_perfect_hash_open(const void *image, size_t image_size, uint32_t flags, bdr_perfect_hash *hash);
FUNCTION(bdr_perfect_hash_describe)
bdr_status bdr_perfect_hash_describe(const bdr_perfect_hash *hash, bdr_perfect_hash_info *info);
FUNCTION(bdr_perfect_hash_number)
uint64_t bdr_perfect_hash_number(const bdr_perfect_hash *hash, uint64_t low, uint64_t high);
FUNCTION(bdr_perfect_hash_numbers)
bdr_status bdr_perfect_hash_numbers(const bdr_perfect_hash *hash, const uint64_t *keys, size_t key_count,
                                    uint64_t *numbers);
CONSTANT(BDR_GRAPH_TABLE, 0)
CONSTANT(BDR_GRAPH_BLOOM, 1)
CONSTANT(BDR_GRAPH_BOSS, 2)
CONSTANT(BDR_GRAPH_NO_COUNTS, 1)
CONSTANT(BDR_NO_NODE, 18446744073709551615ull)
FIELD(bdr_graph_options, size, uint32_t, 0, 0)
FIELD(bdr_graph_options, store, uint32_t, 4, 4)
FIELD(bdr_graph_options, min_count, uint32_t, 8, 8)
FIELD(bdr_graph_options, flags, uint32_t, 12, 12)
FIELD(bdr_graph_options, seed, uint64_t, 16, 16)
FIELD(bdr_graph_options, progress, bdr_progress, 24, 24)
FIELD(bdr_graph_options, context, void *, 32, 28)
FIELD(bdr_graph, image, const void *, 0, 0)
FIELD(bdr_graph, image_size, size_t, 8, 4)
FIELD(bdr_graph, detail, uint64_t, 16, 8)
SIZE(bdr_graph, 768, 760)
FIELD(bdr_graph_info, k, uint32_t, 0, 0)
FIELD(bdr_graph_info, flags, uint32_t, 4, 4)
FIELD(bdr_graph_info, store, uint32_t, 8, 8)
FIELD(bdr_graph_info, has_counts, uint16_t, 12, 12)
FIELD(bdr_graph_info, has_seen_arcs, uint16_t, 14, 14)
FIELD(bdr_graph_info, nodes, uint64_t, 16, 16)
FIELD(bdr_graph_info, unitigs, uint64_t, 24, 24)
FIELD(bdr_graph_info, boss_nodes, uint64_t, 32, 32)
FIELD(bdr_graph_info, boss_rows, uint64_t, 40, 40)
SIZE(bdr_graph_info, 80, 80)
FIELD(bdr_neighbours, is_node, uint8_t, 0, 0)
FIELD(bdr_neighbours, successors, uint8_t, 1, 1)
FIELD(bdr_neighbours, predecessors, uint8_t, 2, 2)
FIELD(bdr_neighbours, out_degree, uint8_t, 3, 3)
FIELD(bdr_neighbours, in_degree, uint8_t, 4, 4)
SIZE(bdr_neighbours, 8, 8)
FIELD(bdr_boss_node, label, uint64_t[2], 0, 0)
FIELD(bdr_boss_node, label_len, uint32_t, 16, 16)
FIELD(bdr_boss_node, successors, uint64_t[4], 24, 24)
FIELD(bdr_boss_node, predecessors, uint64_t[4], 56, 56)
SIZE(bdr_boss_node, 88, 88)
FUNCTION(bdr_graph_size)
bdr_status bdr_graph_size(const bdr_kmer_table *nodes, const bdr_kmer_table *arcs, const bdr_graph_options *options,
                          bdr_size *size);
FUNCTION(bdr_graph_build)
bdr_status bdr_graph_build(const bdr_kmer_table *nodes, const bdr_kmer_table *arcs, const bdr_graph_options *options,
                           void *buffer, size_t buffer_size, bdr_graph *graph);
FUNCTION(bdr_graph_open)
bdr_status bdr_graph_open(const void *image, size_t image_size, uint32_t flags, bdr_graph *graph);
FUNCTION(bdr_graph_describe)
bdr_status bdr_graph_describe(const bdr_graph *graph, bdr_graph_info *info);
FUNCTION(bdr_graph_contains)
bdr_status bdr_graph_contains(const bdr_graph *graph, const uint64_t *kmers, size_t kmer_count, uint8_t *found);
FUNCTION(bdr_graph_neighbours)
bdr_status bdr_graph_neighbours(const bdr_graph *graph, const uint64_t *kmers, size_t kmer_count,
                                bdr_neighbours *neighbours);
FUNCTION(bdr_graph_count)
bdr_status bdr_graph_count(const bdr_graph *graph, uint32_t flags, const uint64_t *words, size_t word_count,
                           uint32_t *counts);
FUNCTION(bdr_graph_boss_find)
bdr_status bdr_graph_boss_find(const bdr_graph *graph, const uint64_t *kmer, uint64_t *number);
CONSTANT(BDR_BOSS_NO_LABEL, 1)
FUNCTION(bdr_graph_boss_node)
bdr_status bdr_graph_boss_node(const bdr_graph *graph, uint64_t number, uint32_t flags, bdr_boss_node *node);
FIELD(bdr_unitigs, count, uint64_t, 0, 0)
FIELD(bdr_unitigs, detail, uint64_t, 8, 8)
SIZE(bdr_unitigs, 192, 192)
FIELD(bdr_link, to, uint64_t, 0, 0)
FIELD(bdr_link, from_reverse, uint16_t, 8, 8)
FIELD(bdr_link, to_reverse, uint16_t, 10, 10)
SIZE(bdr_link, 16, 16)
FIELD(bdr_unitig, sequence, const char *, 0, 0)
FIELD(bdr_unitig, sequence_len, size_t, 8, 4)
FIELD(bdr_unitig, link_count, uint32_t, 16, 8)
FIELD(bdr_unitig, links, bdr_link[10], 40, 32)
SIZE(bdr_unitig, 200, 192)
FUNCTION(bdr_unitigs_size)
bdr_status bdr_unitigs_size(const bdr_graph *graph, bdr_size *size);
FUNCTION(bdr_unitigs_build)
bdr_status bdr_unitigs_build(const bdr_graph *graph, void *buffer, size_t buffer_size, bdr_unitigs *unitigs);
FUNCTION(bdr_unitigs_get)
bdr_status bdr_unitigs_get(const bdr_unitigs *unitigs, uint64_t number, bdr_unitig *unitig);
FUNCTION(bdr_write_gfa)
bdr_status bdr_write_gfa(const bdr_unitigs *unitigs, uint64_t start, uint64_t end, char *text, size_t capacity,
                         size_t *len);
CONSTANT(BDR_DATASETS_COLOURS, 0)
CONSTANT(BDR_DATASETS_BLOOM, 1)
FIELD(bdr_datasets_options, size, uint32_t, 0, 0)
FIELD(bdr_datasets_options, k, uint32_t, 4, 4)
FIELD(bdr_datasets_options, flags, uint32_t, 8, 8)
FIELD(bdr_datasets_options, store, uint32_t, 12, 12)
FIELD(bdr_datasets_options, rate, double, 16, 16)
FIELD(bdr_datasets_options, largest_set, uint64_t, 24, 24)
FIELD(bdr_datasets_options, seed, uint64_t, 32, 32)
FIELD(bdr_datasets_options, sets, uint32_t, 40, 40)
FIELD(bdr_datasets_options, colour_sets, uint32_t, 44, 44)
FIELD(bdr_datasets_options, kmers, uint64_t, 48, 48)
FIELD(bdr_datasets_options, name_bytes, uint64_t, 56, 56)
FIELD(bdr_datasets_builder, detail, uint64_t, 0, 0)
SIZE(bdr_datasets_builder, 1024, 1024)
FIELD(bdr_datasets, image, const void *, 0, 0)
FIELD(bdr_datasets, image_size, size_t, 8, 4)
FIELD(bdr_datasets, detail, uint64_t, 16, 8)
SIZE(bdr_datasets, 1024, 1016)
FIELD(bdr_datasets_info, k, uint32_t, 0, 0)
FIELD(bdr_datasets_info, flags, uint32_t, 4, 4)
FIELD(bdr_datasets_info, store, uint32_t, 8, 8)
FIELD(bdr_datasets_info, sets, uint32_t, 12, 12)
FIELD(bdr_datasets_info, nodes, uint64_t, 16, 16)
FIELD(bdr_datasets_info, colour_sets, uint32_t, 24, 24)
FIELD(bdr_datasets_info, hashes, uint32_t, 28, 28)
SIZE(bdr_datasets_info, 64, 64)
FIELD(bdr_dataset, name, const char *, 0, 0)
FIELD(bdr_dataset, name_len, size_t, 8, 4)
FIELD(bdr_dataset, kmers, uint64_t, 16, 8)
FIELD(bdr_dataset, rate, double, 24, 16)
SIZE(bdr_dataset, 48, 40)
FIELD(bdr_coloured_node, neighbours, bdr_neighbours, 0, 0)
FIELD(bdr_coloured_node, colour, uint32_t, 8, 8)
FIELD(bdr_coloured_node, set_count, uint32_t, 12, 12)
SIZE(bdr_coloured_node, 32, 32)
FUNCTION(bdr_datasets_builder_size)
bdr_status bdr_datasets_builder_size(const bdr_datasets_options *options, bdr_size *size);
FUNCTION(bdr_datasets_builder_start)
bdr_status bdr_datasets_builder_start(const bdr_datasets_options *options, void *buffer, size_t buffer_size,
                                      bdr_datasets_builder *builder);
FUNCTION(bdr_datasets_builder_add)
bdr_status bdr_datasets_builder_add(bdr_datasets_builder *builder, const char *name, size_t name_len,
                                    const bdr_kmer_table *table, uint32_t min_count);
FUNCTION(bdr_datasets_builder_move)
bdr_status bdr_datasets_builder_move(bdr_datasets_builder *builder, void *buffer, size_t buffer_size);
FUNCTION(bdr_datasets_builder_seal_size)
bdr_status bdr_datasets_builder_seal_size(const bdr_datasets_builder *builder, bdr_size *size);
FUNCTION(bdr_datasets_builder_seal)
bdr_status bdr_datasets_builder_seal(const bdr_datasets_builder *builder, bdr_progress progress, void *context,
                                     void *buffer, size_t buffer_size, bdr_datasets *sets);
FUNCTION(bdr_datasets_open)
bdr_status bdr_datasets_open(const void *image, size_t image_size, uint32_t flags, bdr_datasets *sets);
FUNCTION(bdr_datasets_describe)
bdr_status bdr_datasets_describe(const bdr_datasets *sets, bdr_datasets_info *info, bdr_dataset *each_set,
                                 size_t set_count);
FUNCTION(bdr_datasets_count)
bdr_status bdr_datasets_count(const bdr_datasets *sets, const void *query, size_t query_len, uint32_t *counts,
                              size_t set_count, uint32_t *kmers);
FUNCTION(bdr_datasets_node)
bdr_status bdr_datasets_node(const bdr_datasets *sets, const uint64_t *kmer, bdr_coloured_node *node, uint32_t *members,
                             size_t capacity);
CONSTANT(BDR_ASK_CONTAINS, 0)
CONSTANT(BDR_ASK_COUNT, 1)
CONSTANT(BDR_ASK_LOCATE, 2)
CONSTANT(BDR_UPDATES_ADD, 1)
CONSTANT(BDR_UPDATES_EDIT, 2)
CONSTANT(BDR_NEEDS_ERRORS, 1)
CONSTANT(BDR_STRUCTURE_INDEX, 1)
CONSTANT(BDR_STRUCTURE_KMER_TABLE, 2)
CONSTANT(BDR_STRUCTURE_KMER_INDEX, 3)
CONSTANT(BDR_STRUCTURE_BLOOM, 4)
CONSTANT(BDR_STRUCTURE_GRAPH, 5)
FIELD(bdr_needs, size, uint32_t, 0, 0)
FIELD(bdr_needs, alphabet, uint32_t, 4, 4)
FIELD(bdr_needs, letters, uint64_t, 8, 8)
FIELD(bdr_needs, copies, double, 16, 16)
FIELD(bdr_needs, divergence, double, 24, 24)
FIELD(bdr_needs, false_positives, double, 32, 32)
FIELD(bdr_needs, memory, uint64_t, 40, 40)
FIELD(bdr_needs, record_count, uint32_t, 48, 48)
FIELD(bdr_needs, question, uint32_t, 52, 52)
FIELD(bdr_needs, k, uint32_t, 56, 56)
FIELD(bdr_needs, updates, uint32_t, 60, 60)
FIELD(bdr_needs, flags, uint32_t, 64, 64)
FIELD(bdr_choice, bytes, uint64_t, 0, 0)
FIELD(bdr_choice, build_bytes, uint64_t, 8, 8)
FIELD(bdr_choice, structure, uint32_t, 16, 16)
FIELD(bdr_choice, variant, uint32_t, 20, 20)
FIELD(bdr_choice, is_estimate, uint32_t, 24, 24)
SIZE(bdr_choice, 48, 48)
FUNCTION(bdr_choose)
bdr_status bdr_choose(const bdr_needs *needs, bdr_choice *choices, size_t capacity, bdr_total *total);
CONSTANT(BDR_READ_IN_PARTS, 1)
FIELD(bdr_reader, detail, uint64_t, 0, 0)
SIZE(bdr_reader, 256, 256)
FIELD(bdr_entry, record, bdr_record, 0, 0)
FIELD(bdr_entry, description, const char *, 32, 16)
FIELD(bdr_entry, description_len, size_t, 40, 20)
FIELD(bdr_entry, quality, const char *, 48, 24)
FIELD(bdr_entry, quality_len, size_t, 56, 28)
FIELD(bdr_entry, line, uint64_t, 64, 32)
FIELD(bdr_entry, offset, uint64_t, 72, 40)
FIELD(bdr_entry, detail, uint64_t, 80, 48)
SIZE(bdr_entry, 104, 72)
FUNCTION(bdr_reader_start)
bdr_status bdr_reader_start(uint32_t flags, bdr_reader *reader);
FUNCTION(bdr_reader_feed)
bdr_status bdr_reader_feed(bdr_reader *reader, const void *chunk, size_t chunk_len);
FUNCTION(bdr_reader_finish)
bdr_status bdr_reader_finish(bdr_reader *reader);
FUNCTION(bdr_reader_next)
bdr_status bdr_reader_next(bdr_reader *reader, void *buffer, size_t buffer_size, bdr_entry *entry);
CONSTANT(BDR_METHOD_BLAST, 0)
CONSTANT(BDR_METHOD_FASTA, 1)
CONSTANT(BDR_METHOD_EXACT, 2)
CONSTANT(BDR_DATABASE_UNMASKED, 1)
CONSTANT(BDR_DATABASE_FORWARD, 2)
FIELD(bdr_database_options, size, uint32_t, 0, 0)
FIELD(bdr_database_options, alphabet, uint32_t, 4, 4)
FIELD(bdr_database_options, method, uint32_t, 8, 8)
FIELD(bdr_database_options, flags, uint32_t, 12, 12)
FIELD(bdr_database_options, word_len, uint32_t, 16, 16)
FIELD(bdr_database_options, threshold, uint32_t, 20, 20)
FIELD(bdr_database_options, max_evalue, double, 24, 24)
FIELD(bdr_database_options, max_hits, size_t, 32, 32)
FIELD(bdr_database_options, scoring, const bdr_align_options *, 40, 36)
FIELD(bdr_database_hit, score, int64_t, 0, 0)
FIELD(bdr_database_hit, bits, double, 8, 8)
FIELD(bdr_database_hit, evalue, double, 16, 16)
FIELD(bdr_database_hit, query_start, uint64_t, 24, 24)
FIELD(bdr_database_hit, query_end, uint64_t, 32, 32)
FIELD(bdr_database_hit, target_start, uint64_t, 40, 40)
FIELD(bdr_database_hit, target_end, uint64_t, 48, 48)
FIELD(bdr_database_hit, query, uint32_t, 56, 56)
FIELD(bdr_database_hit, record, uint32_t, 60, 60)
FIELD(bdr_database_hit, strand, uint32_t, 64, 64)
FIELD(bdr_database_hit, columns, uint32_t, 68, 68)
FIELD(bdr_database_hit, matches, uint32_t, 72, 72)
FIELD(bdr_database_hit, mismatches, uint32_t, 76, 76)
FIELD(bdr_database_hit, gaps, uint32_t, 80, 80)
SIZE(bdr_database_hit, 112, 112)
FIELD(bdr_statistics, lambda, double, 0, 0)
FIELD(bdr_statistics, k, double, 8, 8)
FIELD(bdr_statistics, entropy, double, 16, 16)
FIELD(bdr_statistics, bits, double, 24, 24)
FIELD(bdr_statistics, evalue, double, 32, 32)
SIZE(bdr_statistics, 64, 64)
FUNCTION(bdr_database_size)
bdr_status bdr_database_size(const bdr_record *queries, size_t query_count, const bdr_record *records,
                             size_t record_count, const bdr_database_options *options, bdr_size *size);
FUNCTION(bdr_database_search)
bdr_status bdr_database_search(const bdr_record *queries, size_t query_count, const bdr_record *records,
                               size_t record_count, const bdr_database_options *options, void *workspace,
                               size_t workspace_size, bdr_database_hit *hits, size_t capacity, bdr_total *total);
FUNCTION(bdr_database_align)
bdr_status bdr_database_align(const bdr_database_hit *hit, const bdr_record *query, const bdr_record *record,
                              const bdr_database_options *options, void *workspace, size_t workspace_size,
                              bdr_alignment *alignment);
FUNCTION(bdr_database_statistics)
bdr_status bdr_database_statistics(int64_t score, uint64_t query_len, uint64_t record_len, uint64_t database_len,
                                   uint64_t record_count, const bdr_database_options *options,
                                   bdr_statistics *statistics);
FUNCTION(bdr_write_blast)
bdr_status bdr_write_blast(const bdr_database_hit *hit, const bdr_record *query, const bdr_record *record, char *text,
                           size_t capacity, size_t *len);
CONSTANT(BDR_MAPPED, 1)
CONSTANT(BDR_PROPER_PAIR, 2)
FIELD(bdr_map_options, size, uint32_t, 0, 0)
FIELD(bdr_map_options, match, int32_t, 4, 4)
FIELD(bdr_map_options, mismatch, int32_t, 8, 8)
FIELD(bdr_map_options, gap_open, int32_t, 12, 12)
FIELD(bdr_map_options, gap_extend, int32_t, 16, 16)
FIELD(bdr_map_options, clip_penalty, int32_t, 20, 20)
FIELD(bdr_map_options, min_score, int32_t, 24, 24)
FIELD(bdr_map_options, seed_len, uint32_t, 28, 28)
FIELD(bdr_map_options, insert_mean, uint32_t, 32, 32)
FIELD(bdr_map_options, insert_deviation, uint32_t, 36, 36)
FIELD(bdr_mapping, alignment, bdr_alignment, 0, 0)
FIELD(bdr_mapping, flags, uint32_t, 144, 136)
FIELD(bdr_mapping, record, uint32_t, 148, 140)
FIELD(bdr_mapping, strand, uint32_t, 152, 144)
FIELD(bdr_mapping, quality, uint32_t, 156, 148)
SIZE(bdr_mapping, 192, 184)
FIELD(bdr_insert_size, mean, uint32_t, 0, 0)
FIELD(bdr_insert_size, deviation, uint32_t, 4, 4)
FIELD(bdr_insert_size, detail, uint64_t, 8, 8)
SIZE(bdr_insert_size, 16, 16)
FUNCTION(bdr_map_size)
bdr_status bdr_map_size(const bdr_index *index, size_t read_count, size_t longest_read, const bdr_map_options *options,
                        bdr_size *size);
FUNCTION(bdr_map_reads)
bdr_status bdr_map_reads(const bdr_index *index, const bdr_sequence *reads, const bdr_sequence *mates, size_t count,
                         const bdr_map_options *options, void *workspace, size_t workspace_size, bdr_mapping *mappings);
FUNCTION(bdr_map_estimate_insert)
bdr_status bdr_map_estimate_insert(const bdr_index *index, const bdr_sequence *reads, const bdr_sequence *mates,
                                   size_t count, const bdr_map_options *options, void *workspace, size_t workspace_size,
                                   bdr_insert_size *insert);
FUNCTION(bdr_write_sam_header)
bdr_status bdr_write_sam_header(const bdr_index *index, char *text, size_t capacity, size_t *len);
FUNCTION(bdr_write_sam)
bdr_status bdr_write_sam(const bdr_index *index, const bdr_entry *read, const bdr_entry *mate,
                         const bdr_mapping *mappings, char *text, size_t capacity, size_t *len);
FUNCTION(bdr_write_bed)
bdr_status bdr_write_bed(const bdr_hit *hit, const char *record, size_t record_len, const char *name, size_t name_len,
                         char *text, size_t capacity, size_t *len);
FUNCTION(bdr_write_matcher_dot)
bdr_status bdr_write_matcher_dot(const bdr_matcher *matcher, char *text, size_t capacity, size_t *len);
FUNCTION(bdr_write_index_dot)
bdr_status bdr_write_index_dot(const bdr_index *index, char *text, size_t capacity, size_t *len);
FUNCTION(bdr_write_cigar)
bdr_status bdr_write_cigar(const uint32_t *cigar, size_t cigar_len, char *text, size_t capacity, size_t *len);
FUNCTION(bdr_write_paf)
bdr_status bdr_write_paf(const bdr_alignment *alignment, const bdr_record *query, const bdr_record *target,
                         uint32_t strand, char *text, size_t capacity, size_t *len);
FUNCTION(bdr_write_picture)
bdr_status bdr_write_picture(const bdr_alignment *alignment, const void *query, size_t query_len, const void *target,
                             size_t target_len, size_t width, char *text, size_t capacity, size_t *len);
FUNCTION(bdr_write_md)
bdr_status bdr_write_md(const bdr_alignment *alignment, const void *query, size_t query_len, const void *target,
                        size_t target_len, char *text, size_t capacity, size_t *len);
CONSTANT(BDR_IDENTITY_COLUMNS, 0)
CONSTANT(BDR_IDENTITY_GAP_COMPRESSED, 1)
FUNCTION(bdr_alignment_identity)
bdr_status bdr_alignment_identity(const bdr_alignment *alignment, uint32_t kind, double *identity);
