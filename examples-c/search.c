/* Finds a pattern in the records of a file, and prints the hits as BED. */
#include "common.h"

static const char help[] =
    "usage: search [OPTION...] PATTERN TEXT\n"
    "Prints each hit as BED6: record, start, end, pattern, distance, strand.\n"
    "DNA, the default, is searched on both strands, and its pattern may hold IUPAC codes.\n"
    "\n"
    "  -k K         allow K substitutions, insertions and deletions\n"
    "  --all        with -k, report every end within K, not only the locally best hits\n"
    "  --forward    search the forward strand alone\n"
    "  --count      print only the number of hits\n"
    "  --wildcards  let a letter of the text that is not a base, such as N, match anything\n"
    "  --protein    the sequences are protein\n"
    "  --bytes      the sequences are bytes, and case matters\n";

static const struct option long_options[] = {
    {"all", no_argument, NULL, 'a'},       {"forward", no_argument, NULL, 'F'},
    {"count", no_argument, NULL, 'c'},     {"wildcards", no_argument, NULL, 'w'},
    {"protein", no_argument, NULL, 'p'},   {"bytes", no_argument, NULL, 'b'},
    {NULL, 0, NULL, 0},
};

int main(int argc, char **argv) {
    start_program("search", help);
    bdr_matcher_options options = {.size = sizeof options, .alphabet = BDR_DNA, .strands = BDR_BOTH_STRANDS};
    int count_only = 0;
    for (int option; (option = next_option(argc, argv, "k:", long_options)) != -1;) {
        switch (option) {
        case 'k': options.max_errors = (uint32_t)number_argument("-k", 0, INT32_MAX); break;
        case 'a': options.flags |= BDR_ALL_ENDS; break;
        case 'F': options.strands = BDR_FORWARD; break;
        case 'c': count_only = 1; break;
        case 'w': options.flags |= BDR_TEXT_WILDCARDS; break;
        case 'p': options.alphabet = BDR_PROTEIN; break;
        case 'b': options.alphabet = BDR_BYTES; break;
        }
    }
    if (argc - optind != 2) fail_usage("give a pattern and a file");
    if (options.alphabet != BDR_DNA) {
        if (options.flags & BDR_TEXT_WILDCARDS) fail_usage("--wildcards is for DNA");
        options.strands = BDR_FORWARD;
    }
    const char *pattern = argv[optind];
    size_t pattern_len = strlen(pattern);

    bdr_size size;
    bdr_status status = bdr_matcher_size(pattern, pattern_len, &options, &size);
    if (status == BDR_ERROR_BAD_LETTER)
        fail("letter %" PRIu64 " of the pattern, '%.1s', is not %s", size.detail + 1, pattern + size.detail,
             options.alphabet == BDR_DNA ? "a base or an IUPAC code; try --protein or --bytes"
                                         : "an amino acid; try --bytes");
    check(status, "'%s'", pattern);
    bdr_matcher matcher;
    void *buffer = allocate(size.preferred, "the pattern");
    check(bdr_matcher_build(pattern, pattern_len, &options, buffer, size.preferred, &matcher), "building");
    check(bdr_matcher_search_size(&matcher, &size), "searching");
    void *state = allocate(size.preferred, "the search");

    uint64_t total = 0;
    struct input *input = open_input(argv[optind + 1]);
    for (bdr_entry entry; read_entry(input, &entry);) {
        const bdr_record *record = &entry.record;
        bdr_search search;
        check(bdr_matcher_search(&matcher, record->sequence, record->sequence_len, state, size.preferred, &search),
              "searching");
        if (count_only) {
            uint64_t count;
            check(bdr_search_count(&search, &count), "searching");
            total += count;
            continue;
        }
        do {
            bdr_hit hits[256];
            size_t count;
            status = check(bdr_search_next(&search, hits, 256, &count), "searching");
            for (size_t i = 0; i < count; i++)
                print_bed(&hits[i], record->name, record->name_len, pattern, pattern_len);
        } while (status == BDR_MORE);
    }
    if (count_only) printf("%" PRIu64 "\n", total);

    close_input(input);
    free(state);
    free(buffer);
    return end_program();
}
