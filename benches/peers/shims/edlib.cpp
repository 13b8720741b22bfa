// Finds a pattern's best hits, and aligns globally, with edlib.
// link: edlib
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <edlib.h>

// The sum of the ends of the hits at the least distance, if that is within the limit.
extern "C" uint64_t edlib_best_ends(const char *pattern, size_t pattern_len, const char *text,
                                    size_t text_len, int limit) {
    EdlibAlignConfig config = edlibNewAlignConfig(limit, EDLIB_MODE_HW, EDLIB_TASK_DISTANCE, nullptr, 0);
    EdlibAlignResult result = edlibAlign(pattern, (int)pattern_len, text, (int)text_len, config);
    uint64_t sum = 0;
    for (int i = 0; i < result.numLocations; i++) sum += (uint64_t)result.endLocations[i] + 1;
    edlibFreeAlignResult(result);
    return sum;
}

// Makes the CIGAR, and gives minus the distance. edlib keeps nothing between calls.
extern "C" int edlib_align(void *, const char *query, int query_len, const char *target, int target_len) {
    EdlibAlignConfig config = edlibNewAlignConfig(-1, EDLIB_MODE_NW, EDLIB_TASK_PATH, nullptr, 0);
    EdlibAlignResult result = edlibAlign(query, query_len, target, target_len, config);
    if (result.status != EDLIB_STATUS_OK) abort();
    free(edlibAlignmentToCigar(result.alignment, result.alignmentLength, EDLIB_CIGAR_EXTENDED));
    int distance = result.editDistance;
    edlibFreeAlignResult(result);
    return -distance;
}
