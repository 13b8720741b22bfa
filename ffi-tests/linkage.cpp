// The header is clean as C++, and its functions have C linkage.
#include <bordure.h>

#include <string>

int main() {
    std::string primer = "GATTACA";
    return bdr_dna_reverse_complement(&primer[0], primer.size()) != BDR_OK || primer != "TGTAATC";
}
