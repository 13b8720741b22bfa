// Finds a pattern's best hits with edlib.
// link: edlib
#include <cstddef>
#include <cstdint>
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
