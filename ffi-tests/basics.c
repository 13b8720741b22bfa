/* Statuses, CPU levels and alphabets. */
#include "check.h"

int main(void) {
    CHECK(strcmp(bdr_status_message(BDR_OK), "success") == 0);
    CHECK(strcmp(bdr_status_message(BDR_ERROR_EMPTY_PATTERN), "the pattern is empty") == 0);
    CHECK(strcmp(bdr_status_message(-12345), "unknown status") == 0);

    uint32_t best = bdr_cpu_level();
    CHECK_OK(bdr_cpu_cap(BDR_CPU_SCALAR));
    CHECK(strcmp(bdr_cpu_name(bdr_cpu_level()), "scalar") == 0);
    CHECK_STATUS(bdr_cpu_cap(99), BDR_ERROR_BAD_OPTION);
    CHECK(bdr_cpu_level() == BDR_CPU_SCALAR);
    CHECK_OK(bdr_cpu_cap(0));
    CHECK(bdr_cpu_level() == best);
    CHECK(strcmp(bdr_cpu_name(99), "unknown") == 0);

    char primer[] = "GAyTCN-";
    CHECK_OK(bdr_dna_reverse_complement(primer, strlen(primer)));
    CHECK(strcmp(primer, "-NGArTC") == 0);
    CHECK_OK(bdr_dna_reverse_complement(NULL, 0));
    CHECK_STATUS(bdr_dna_reverse_complement(NULL, 1), BDR_ERROR_NULL_POINTER);
    return 0;
}
