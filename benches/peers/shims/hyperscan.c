// Finds overlapping hits with Hyperscan, and sums their ends times their numbers from one.
// link: hs
#include <hs/hs.h>
#include <stdint.h>
#include <stdlib.h>

struct scanner {
    hs_database_t *database;
    hs_scratch_t *scratch;
};

static struct scanner *scanner_of(hs_database_t *database) {
    struct scanner *scanner = calloc(1, sizeof *scanner);
    if (!scanner || hs_alloc_scratch(database, &scanner->scratch)) abort();
    scanner->database = database;
    return scanner;
}

struct scanner *hyperscan_new(const char *const *patterns, const size_t *lens, const unsigned *numbers,
                              unsigned count) {
    unsigned *flags = calloc(count, sizeof *flags);
    hs_database_t *database;
    hs_compile_error_t *error;
    if (!flags || hs_compile_lit_multi(patterns, flags, numbers, lens, count, HS_MODE_BLOCK, NULL, &database, &error))
        abort();
    free(flags);
    return scanner_of(database);
}

struct scanner *hyperscan_regex(const char *expression) {
    hs_database_t *database;
    hs_compile_error_t *error;
    if (hs_compile(expression, HS_FLAG_DOTALL, HS_MODE_BLOCK, NULL, &database, &error)) abort();
    return scanner_of(database);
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
