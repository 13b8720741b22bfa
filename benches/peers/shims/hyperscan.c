// Finds the overlapping hits of literals with Hyperscan, and sums their ends times their numbers from one.
// link: hs
#include <hs/hs.h>
#include <stdint.h>
#include <stdlib.h>

struct scanner {
    hs_database_t *database;
    hs_scratch_t *scratch;
};

struct scanner *hyperscan_new(const char *const *patterns, const size_t *lens, const unsigned *numbers,
                              unsigned count) {
    struct scanner *scanner = calloc(1, sizeof *scanner);
    unsigned *flags = calloc(count, sizeof *flags);
    hs_compile_error_t *error;
    if (!scanner || !flags ||
        hs_compile_lit_multi(patterns, flags, numbers, lens, count, HS_MODE_BLOCK, NULL, &scanner->database, &error) ||
        hs_alloc_scratch(scanner->database, &scanner->scratch))
        abort();
    free(flags);
    return scanner;
}

static int add_end(unsigned number, unsigned long long from, unsigned long long to, unsigned flags, void *sum) {
    (void)from, (void)flags;
    *(uint64_t *)sum += to * (number + 1);
    return 0;
}

uint64_t hyperscan_sum(struct scanner *scanner, const char *text, size_t len) {
    uint64_t sum = 0;
    if (hs_scan(scanner->database, text, (unsigned)len, 0, scanner->scratch, add_end, &sum)) abort();
    return sum;
}

void hyperscan_free(struct scanner *scanner) {
    hs_free_scratch(scanner->scratch);
    hs_free_database(scanner->database);
    free(scanner);
}
