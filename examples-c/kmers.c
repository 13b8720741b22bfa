/* Counts the k-mers of a file. */
#include "counting.h"

static const char help[] =
    "usage: kmers -k K [OPTION...] SEQUENCES\n"
    "Prints each canonical k-mer and its count, in no order. K is from 1 to 63.\n"
    "\n"
    "  --min-count C  leave out the k-mers that are seen fewer than C times\n"
    "  --max-count C  and those that are seen more than C times\n"
    "  --stats        print only how many k-mers there are: distinct, and in total\n"
    "  --histogram    print only how many k-mers have each count; 10000 stands for all higher ones too\n"
    "  --forward      count the forward strand of DNA alone\n"
    "  --protein      the sequences are protein; K is at most 14\n";

static const struct option long_options[] = {
    {"min-count", required_argument, NULL, 'm'}, {"max-count", required_argument, NULL, 'M'},
    {"stats", no_argument, NULL, 's'},           {"histogram", no_argument, NULL, 'H'},
    {"forward", no_argument, NULL, 'F'},         {"protein", no_argument, NULL, 'p'},
    {NULL, 0, NULL, 0},
};

enum { BATCH = 1024, BINS = 10001 };

int main(int argc, char **argv) {
    start_program("kmers", help);
    static struct counting counting = {.options = {.size = sizeof counting.options, .load = 85}};
    uint32_t min_count = 1, max_count = UINT32_MAX, strands = BDR_KMER_CANONICAL, protein = 0;
    int output = 0;
    for (int option; (option = next_option(argc, argv, "k:", long_options)) != -1;) {
        switch (option) {
        case 'k': counting.options.k = (uint32_t)number_argument("-k", 1, 63); break;
        case 'm': min_count = (uint32_t)number_argument("--min-count", 0, UINT32_MAX); break;
        case 'M': max_count = (uint32_t)number_argument("--max-count", 1, UINT32_MAX); break;
        case 'F': strands = 0; break;
        case 'p': protein = BDR_KMER_PROTEIN; break;
        default:
            if (output && output != option) fail_usage("give --stats or --histogram, not both");
            output = option;
        }
    }
    uint32_t k = counting.options.k, flags = counting.options.flags = protein ? protein : strands;
    if (k == 0) fail_usage("give -k");
    if (protein && k > 14) fail_usage("-k is at most 14 for protein");
    if (min_count > max_count) fail_usage("--min-count is above --max-count");
    if (argc - optind != 1) fail_usage("give one file of sequences");
    count_kmers(&counting, 1, argv[optind]);

    static uint64_t kmers[2 * BATCH], bins[BINS];
    uint64_t place = 0;
    struct text text = {0};
    bdr_kmer_table_info info;
    check(bdr_kmer_table_describe(&counting.table, &info), "counting");
    /* The table knows its own totals, so without a filter they need no listing. */
    bdr_status status = output == 's' && min_count <= 1 && max_count == UINT32_MAX ? BDR_OK : BDR_MORE;
    if (status == BDR_MORE) info.distinct = info.total = 0;
    while (status == BDR_MORE) {
        uint32_t counts[BATCH];
        size_t count;
        status = check(bdr_kmer_table_list(&counting.table, min_count, max_count, &place, kmers, counts, BATCH, &count),
                       "listing");
        info.distinct += count;
        for (size_t i = 0; i < count; i++) info.total += counts[i], bins[counts[i] < BINS ? counts[i] : BINS - 1]++;
        if (output) continue;
        while (text_grown(&text, bdr_write_kmer_counts(k, flags, kmers, counts, count, text.bytes, text.capacity,
                                                       &text.len))) {}
        print_text(&text);
    }
    if (output == 's') print("distinct\t%" PRIu64 "\ntotal\t%" PRIu64 "\n", info.distinct, info.total);
    for (int count = 1; output == 'H' && count < BINS; count++)
        if (bins[count]) print("%d\t%" PRIu64 "\n", count, bins[count]);
    free(text.bytes);
    free(counting.buffer);
    return end_program();
}
