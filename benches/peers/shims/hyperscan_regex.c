// Sums the ends of an expression's matches with Hyperscan.
// link: hs
#include <hs/hs.h>
#include <stdint.h>
#include <stdlib.h>

struct expression {
    hs_database_t *database;
    hs_scratch_t *scratch;
};

struct expression *hyperscan_regex_new(const char *source) {
    struct expression *expression = calloc(1, sizeof *expression);
    hs_compile_error_t *error;
    if (!expression || hs_compile(source, HS_FLAG_DOTALL, HS_MODE_BLOCK, NULL, &expression->database, &error) ||
        hs_alloc_scratch(expression->database, &expression->scratch))
        abort();
    return expression;
}

static int add_end(unsigned id, unsigned long long from, unsigned long long to, unsigned flags,
                     void *sum) {
    (void)id, (void)from, (void)flags;
    *(uint64_t *)sum += to;
    return 0;
}

uint64_t hyperscan_regex_sum(struct expression *expression, const char *text, size_t len) {
    uint64_t sum = 0;
    if (hs_scan(expression->database, text, (unsigned)len, 0, expression->scratch, add_end, &sum)) abort();
    return sum;
}

void hyperscan_regex_free(struct expression *expression) {
    hs_free_scratch(expression->scratch);
    hs_free_database(expression->database);
    free(expression);
}
