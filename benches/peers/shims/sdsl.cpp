// Builds and queries sdsl's FM-index, with plain bit vectors and one position in 32 sampled.
// link: sdsl divsufsort divsufsort64
#include <cstdint>
#include <string>

#include <sdsl/suffix_arrays.hpp>

// Sampling by position halves the steps of a locate. Nothing here needs select, or the inverse array.
using Tree = sdsl::wt_huff<sdsl::bit_vector, sdsl::rank_support_v<>, sdsl::select_support_scan<1>,
                           sdsl::select_support_scan<0>>;
using Index = sdsl::csa_wt<Tree, 32, 1 << 20, sdsl::text_order_sa_sampling<sdsl::bit_vector>>;

extern "C" {

Index *sdsl_new(const char *text, size_t len) {
    Index *index = new Index;
    sdsl::construct_im(*index, std::string(text, len), 1);
    return index;
}

uint64_t sdsl_count(const Index *index, const char *query, size_t len) {
    return sdsl::count(*index, query, query + len);
}

// The sum of the hits' ends.
uint64_t sdsl_locate(const Index *index, const char *query, size_t len) {
    uint64_t sum = 0;
    for (uint64_t start : sdsl::locate(*index, query, query + len)) sum += start + len;
    return sum;
}

void sdsl_free(Index *index) { delete index; }
}
