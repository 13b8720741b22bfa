/* Compacts the de Bruijn graph of a file's k-mers. */
#include "counting.h"

static const char help[] =
    "usage: unitigs -k K [OPTION...] SEQUENCES\n"
    "Prints the unitigs of the canonical de Bruijn graph, and their links, as GFA 1. K is from 1 to 63.\n"
    "\n"
    "  --min-count C  leave out the k-mers that are seen fewer than C times\n"
    "  --store STORE  table (the default and the fastest), bloom or boss; the output is the same\n"
    "  --forward      take the forward strand alone\n"
    "  --seen-arcs    join two k-mers only if one follows the other in a sequence; not with bloom\n"
    "  --stats        print only the numbers of k-mers and of unitigs, and the graph's size in bytes\n";

static const struct option long_options[] = {
    {"min-count", required_argument, NULL, 'm'}, {"store", required_argument, NULL, 'S'},
    {"forward", no_argument, NULL, 'F'},         {"seen-arcs", no_argument, NULL, 'a'},
    {"stats", no_argument, NULL, 's'},           {NULL, 0, NULL, 0},
};

static uint32_t store_named(const char *name) {
    if (strcmp(name, "table") == 0) return BDR_GRAPH_TABLE;
    if (strcmp(name, "bloom") == 0) return BDR_GRAPH_BLOOM;
    if (strcmp(name, "boss") == 0) return BDR_GRAPH_BOSS;
    fail_usage("--store is table, bloom or boss");
}

static void print_gfa(const bdr_graph *graph) {
    bdr_size size;
    bdr_unitigs unitigs;
    check(bdr_unitigs_size(graph, &size), "unitigs");
    void *buffer = allocate(size.preferred, "the unitigs");
    check(bdr_unitigs_build(graph, buffer, size.preferred, &unitigs), "unitigs");
    struct text text = {0};
    uint64_t start = 0;
    do {
        uint64_t end = unitigs.count - start < 1024 ? unitigs.count : start + 1024;
        while (text_grown(&text, bdr_write_gfa(&unitigs, start, end, text.bytes, text.capacity, &text.len))) {}
        print_text(&text);
        start = end;
    } while (start < unitigs.count);
    free(text.bytes);
    free(buffer);
}

int main(int argc, char **argv) {
    start_program("unitigs", help);
    bdr_graph_options options = {.size = sizeof options, .flags = BDR_GRAPH_NO_COUNTS, .progress = show_progress};
    bdr_kmer_counter_options kmers = {.size = sizeof kmers, .flags = BDR_KMER_CANONICAL, .load = 85};
    int seen_arcs = 0, stats = 0;
    for (int option; (option = next_option(argc, argv, "k:", long_options)) != -1;) {
        switch (option) {
        case 'k': kmers.k = (uint32_t)number_argument("-k", 1, 63); break;
        case 'm': options.min_count = (uint32_t)number_argument("--min-count", 0, UINT32_MAX); break;
        case 'S': options.store = store_named(optarg); break;
        case 'F': kmers.flags = 0; break;
        case 'a': seen_arcs = 1; break;
        case 's': stats = 1; break;
        }
    }
    if (kmers.k == 0) fail_usage("give -k");
    if (seen_arcs && options.store == BDR_GRAPH_BLOOM) fail_usage("--seen-arcs needs the store table or boss");
    if (argc - optind != 1) fail_usage("give one file of sequences");

    static struct counting countings[2];
    countings[0].options = countings[1].options = kmers;
    countings[1].options.flags |= BDR_KMER_ARCS;
    count_kmers(countings, seen_arcs ? 2 : 1, argv[optind]);
    const bdr_kmer_table *nodes = &countings[0].table, *arcs = seen_arcs ? &countings[1].table : NULL;

    bdr_size size;
    bdr_graph graph;
    check(bdr_graph_size(nodes, arcs, &options, &size), "building");
    void *buffer = allocate(size.preferred, "the graph");
    check(bdr_graph_build(nodes, arcs, &options, buffer, size.preferred, &graph), "building");
    free(countings[0].buffer);
    free(countings[1].buffer);

    if (stats) {
        bdr_graph_info info;
        check(bdr_graph_describe(&graph, &info), "building");
        print("kmers\t%" PRIu64 "\nunitigs\t%" PRIu64 "\nbytes\t%zu\n", info.nodes, info.unitigs, graph.image_size);
        if (info.store == BDR_GRAPH_BOSS) print("rows\t%" PRIu64 "\n", info.boss_rows);
    } else {
        print_gfa(&graph);
    }
    free(buffer);
    return end_program();
}
