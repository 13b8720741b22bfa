/* Aligns the nth query to the nth target, and prints a line of PAF for each pair. */
#include "common.h"

static const char help[] =
    "Usage: align [OPTION]... QUERIES TARGETS\n"
    "Aligns the nth query to the nth target, exactly, and prints PAF with AS:i, NM:i and cg:Z.\n\n"
    "  --mode global|local   all of both (the default), or the stretches that score best\n"
    "  --edit                edit distance; AS is minus the distance\n"
    "  --match M             what a match adds (2)\n"
    "  --mismatch X          what a mismatch costs (4)\n"
    "  --matrix NAME         BLOSUM50, or BLOSUM62 (the default for protein)\n"
    "  --open O, --extend E  a gap of length L costs O + L * E (4 and 2; with a matrix, 11 and 1)\n"
    "  --memory BYTES        the most workspace to use\n"
    "  --pretty              draw each alignment under its line\n"
    "  --protein, --bytes    the sequences are not DNA\n";

enum { MODE = 256, EDIT, MATCH, MISMATCH, MATRIX, OPEN, EXTEND, MEMORY, PRETTY, PROTEIN, BYTES };
static const struct option long_options[] = {
    {"mode", 1, 0, MODE},       {"edit", 0, 0, EDIT},         {"match", 1, 0, MATCH},
    {"matrix", 1, 0, MATRIX},   {"mismatch", 1, 0, MISMATCH}, {"open", 1, 0, OPEN},
    {"extend", 1, 0, EXTEND},   {"memory", 1, 0, MEMORY},     {"pretty", 0, 0, PRETTY},
    {"protein", 0, 0, PROTEIN}, {"bytes", 0, 0, BYTES},       {0, 0, 0, 0}};

static bdr_align_options options = {.size = sizeof options, .alphabet = BDR_DNA};
static uint64_t memory = UINT64_MAX;
static int pretty;

static int32_t score_argument(const char *option) { return (int32_t)number_argument(option, 0, INT32_MAX); }

static int32_t given_or(int32_t score, int32_t otherwise) { return score < 0 ? otherwise : score; }

static void read_arguments(int argc, char **argv) {
    int32_t match = -1, mismatch = -1, open = -1, extend = -1;
    int option, edit = 0;
    while ((option = next_option(argc, argv, "", long_options)) != -1) {
        switch (option) {
        case MODE:
            if (strcmp(optarg, "global") != 0 && strcmp(optarg, "local") != 0)
                fail_usage("--mode is global or local, not '%s'", optarg);
            options.mode = strcmp(optarg, "local") == 0 ? BDR_LOCAL : BDR_GLOBAL;
            break;
        case EDIT: edit = 1; break;
        case MATCH: match = score_argument("--match"); break;
        case MISMATCH: mismatch = score_argument("--mismatch"); break;
        case MATRIX: options.matrix_name = optarg; break;
        case OPEN: open = score_argument("--open"); break;
        case EXTEND: extend = score_argument("--extend"); break;
        case MEMORY: memory = (uint64_t)number_argument("--memory", 1, INT64_MAX); break;
        case PRETTY: pretty = 1; break;
        case PROTEIN: options.alphabet = BDR_PROTEIN; break;
        case BYTES: options.alphabet = BDR_BYTES; break;
        }
    }
    if (argc - optind != 2) fail_usage("give a file of queries and a file of targets");
    if (strcmp(argv[optind], "-") == 0 && strcmp(argv[optind + 1], "-") == 0)
        fail_usage("only one file can be standard input");

    int uniform = match >= 0 || mismatch >= 0;
    if (edit) {
        if (uniform || options.matrix_name || open >= 0 || extend >= 0) fail_usage("--edit takes no scores");
        if (options.mode == BDR_LOCAL) fail_usage("--edit rewards no match, so it cannot be local");
        options.scoring = BDR_SCORE_EDIT;
    } else if (options.matrix_name || (options.alphabet == BDR_PROTEIN && !uniform)) {
        if (uniform || options.alphabet == BDR_BYTES)
            fail_usage("--matrix does not go with --match, --mismatch or --bytes");
        if (!options.matrix_name) options.matrix_name = "BLOSUM62";
        options.alphabet = BDR_PROTEIN;
        options.scoring = BDR_SCORE_MATRIX;
        options.gap_open = given_or(open, 11);
        options.gap_extend = given_or(extend, 1);
    } else {
        options.scoring = BDR_SCORE_UNIFORM;
        options.match = given_or(match, 2);
        options.mismatch = given_or(mismatch, 4);
        options.gap_open = given_or(open, 4);
        options.gap_extend = given_or(extend, 2);
    }
    bdr_size size;
    bdr_status status = bdr_align_size(&options, 0, 0, &size);
    if (status != BDR_OK) fail_usage("%s", bdr_status_message(status));
}

static void *workspace;
static size_t workspace_size;
static struct text text;

static void align_pair(const bdr_record *query, const bdr_record *target, uint64_t pair) {
    bdr_size size;
    check(bdr_align_size(&options, query->sequence_len, target->sequence_len, &size), "pair %" PRIu64, pair);
    if (size.minimum > memory) fail("pair %" PRIu64 " needs --memory %zu or more", pair, size.minimum);
    size_t wanted = size.preferred < memory ? size.preferred : (size_t)memory;
    if (wanted > workspace_size) {
        free(workspace);
        workspace = allocate(workspace_size = wanted, "the workspace");
    }

    bdr_alignment alignment;
    check(bdr_align_pair(&options, query->sequence, query->sequence_len, target->sequence,
                         target->sequence_len, workspace, wanted, &alignment),
          "pair %" PRIu64, pair);
    while (text_grown(&text, bdr_write_paf(&alignment, query, target, BDR_FORWARD, text.bytes,
                                           text.capacity, &text.len))) {}
    print_text(&text);
    if (!pretty) return;
    while (text_grown(&text, bdr_write_picture(&alignment, query->sequence, query->sequence_len,
                                               target->sequence, target->sequence_len, 80, text.bytes,
                                               text.capacity, &text.len))) {}
    print_text(&text);
}

int main(int argc, char **argv) {
    start_program("align", help);
    read_arguments(argc, argv);
    struct input *queries = open_input(argv[optind]), *targets = open_input(argv[optind + 1]);
    for (uint64_t pairs = 0;; pairs++) {
        bdr_entry query, target;
        int has_query = read_entry(queries, &query), has_target = read_entry(targets, &target);
        if (has_query != has_target)
            fail("%s has no record %" PRIu64 ": each query needs its own target", argv[optind + has_query],
                 pairs + 1);
        if (!has_query) break;
        progress("aligning pair %" PRIu64, pairs + 1);
        align_pair(&query.record, &target.record, pairs + 1);
    }
    close_input(queries);
    close_input(targets);
    free(workspace);
    free(text.bytes);
    return end_program();
}
