/* De Bruijn graphs and their unitigs. */
#include "check.h"

static uint64_t table_buffers[2][4096], buffer[16384], unitig_buffer[512];

static void count(uint32_t k, uint32_t flags, const char *text, bdr_kmer_table *table) {
    bdr_kmer_counter_options options = {.size = sizeof options, .k = k, .flags = flags};
    bdr_kmer_counter counter;
    uint64_t *room = table_buffers[(flags & BDR_KMER_ARCS) != 0];
    CHECK_OK(bdr_kmer_counter_start(&options, room, sizeof table_buffers[0], &counter));
    CHECK_OK(bdr_kmer_counter_add(&counter, text, strlen(text)));
    CHECK_OK(bdr_kmer_counter_seal(&counter, table));
}

static uint64_t pack(const char *letters) {
    uint64_t kmer;
    CHECK_OK(bdr_kmer_pack((uint32_t)strlen(letters), 0, letters, &kmer));
    return kmer;
}

static void every_store_answers_alike(void) {
    bdr_kmer_table nodes;
    count(3, 0, "ACTCGA TCGAT CGATC TCGC", &nodes);
    for (uint32_t store = BDR_GRAPH_TABLE; store <= BDR_GRAPH_BOSS; store++) {
        bdr_graph_options options = {.size = sizeof options, .store = store};
        bdr_size size;
        bdr_graph built, graph;
        bdr_graph_info info;
        CHECK_OK(bdr_graph_size(&nodes, NULL, &options, &size));
        CHECK_STATUS(bdr_graph_build(&nodes, NULL, &options, buffer, 8, &built), BDR_ERROR_BUFFER_TOO_SMALL);
        CHECK(built.detail == size.preferred && size.preferred <= sizeof buffer);
        CHECK_STATUS(bdr_graph_describe(&built, &info), BDR_ERROR_WRONG_HANDLE);
        CHECK_OK(bdr_graph_build(&nodes, NULL, &options, buffer, size.preferred, &built));
        CHECK_OK(bdr_graph_open(built.image, built.image_size, 0, &graph));
        CHECK_OK(bdr_graph_describe(&graph, &info));
        CHECK(info.k == 3 && info.store == store && info.nodes == 7 && info.unitigs == 4 && !info.has_seen_arcs);

        uint64_t kmers[] = {pack("TCG"), pack("CGT"), 64};
        uint8_t found[3];
        bdr_neighbours sets[2];
        CHECK_OK(bdr_graph_contains(&graph, kmers, 2, found));
        CHECK(found[0] == 1 && found[1] == 0);
        CHECK_STATUS(bdr_graph_contains(&graph, kmers, 3, found), BDR_ERROR_NOT_A_KMER);
        CHECK_OK(bdr_graph_neighbours(&graph, kmers, 2, sets));
        CHECK(sets[0].is_node && sets[0].successors == 3 && sets[0].predecessors == 3 && sets[0].in_degree == 2);
        CHECK(!sets[1].is_node && sets[1].out_degree == 0);

        bdr_unitigs unitigs;
        bdr_unitig unitig;
        char text[64];
        size_t len;
        CHECK_OK(bdr_unitigs_size(&graph, &size));
        CHECK_OK(bdr_unitigs_build(&graph, unitig_buffer, size.minimum, &unitigs));
        CHECK_OK(bdr_unitigs_get(&unitigs, 1, &unitig));
        CHECK(unitigs.count == 4 && unitig.sequence_len == 5 && !memcmp(unitig.sequence, "CGATC", 5));
        CHECK(unitig.link_count == 1 && unitig.links[0].to == 3 && !unitig.links[0].to_reverse);
        CHECK_STATUS(bdr_unitigs_get(&unitigs, 4, &unitig), BDR_ERROR_OUT_OF_RANGE);
        CHECK_OK(bdr_write_gfa(&unitigs, 0, 1, text, sizeof text, &len));
        CHECK(!strcmp(text, "H\tVN:Z:1.0\nS\t0\tACTC\nL\t0\t+\t3\t+\t2M\n"));
        CHECK_STATUS(bdr_write_gfa(&unitigs, 0, 4, text, sizeof text, &len), BDR_ERROR_BUFFER_TOO_SMALL);
        CHECK_STATUS(bdr_write_gfa(&unitigs, 4, 5, text, sizeof text, &len), BDR_ERROR_OUT_OF_RANGE);
    }
}

/* At k = 32 a node has one word, and an arc two. */
static void nodes_and_seen_arcs_have_counts(void) {
    const char *text = "GATTACAGGCTTAACCGTATCGGATCCATGCAT GATTACAGGCTTAACCGTATCGGATCCATGCA";
    bdr_kmer_table nodes, arcs;
    bdr_graph graph;
    uint64_t node, arc[2];
    uint32_t seen;
    count(32, BDR_KMER_CANONICAL, text, &nodes);
    count(32, BDR_KMER_CANONICAL | BDR_KMER_ARCS, text, &arcs);
    CHECK_OK(bdr_kmer_pack(32, 0, text, &node));
    CHECK_OK(bdr_kmer_pack(32, BDR_KMER_ARCS, text, arc));
    CHECK_STATUS(bdr_graph_build(&nodes, &nodes, NULL, buffer, sizeof buffer, &graph), BDR_ERROR_OTHER_KMERS);
    CHECK_OK(bdr_graph_build(&nodes, &arcs, NULL, buffer, sizeof buffer, &graph));
    CHECK_OK(bdr_graph_count(&graph, 0, &node, 1, &seen));
    CHECK(seen == 2);
    CHECK_OK(bdr_graph_count(&graph, BDR_KMER_ARCS, arc, 1, &seen));
    CHECK(seen == 1);
    CHECK_STATUS(bdr_graph_count(&graph, BDR_KMER_PROTEIN, arc, 1, &seen), BDR_ERROR_BAD_OPTION);
    CHECK_STATUS(bdr_graph_boss_find(&graph, &node, arc), BDR_ERROR_UNSUPPORTED);
}

static int32_t cancel(void *context, uint64_t done, uint64_t total) {
    *(int *)context = done <= total;
    return 1;
}

static void boss_numbers_its_nodes(void) {
    bdr_graph_options options = {.size = sizeof options, .store = BDR_GRAPH_BOSS};
    bdr_kmer_table nodes;
    bdr_graph graph;
    bdr_boss_node node;
    uint64_t kmer = pack("GAG"), number;
    count(3, 0, "GAGAGCT GCTGAGT", &nodes);
    CHECK_OK(bdr_graph_build(&nodes, NULL, &options, buffer, sizeof buffer, &graph));
    CHECK_OK(bdr_graph_boss_find(&graph, &kmer, &number));
    CHECK_OK(bdr_graph_boss_node(&graph, number, 0, &node));
    CHECK(number == 3 && node.label[0] == kmer && node.label_len == 3);
    CHECK(node.successors[0] == 0 && node.successors[1] == 2 && node.successors[2] == BDR_NO_NODE);
    CHECK(node.predecessors[0] == 0 && node.predecessors[1] == 1 && node.predecessors[2] == BDR_NO_NODE);
    CHECK_STATUS(bdr_graph_boss_node(&graph, 7, BDR_BOSS_NO_LABEL, &node), BDR_ERROR_OUT_OF_RANGE);

    int was_called = 0;
    options.progress = cancel, options.context = &was_called;
    CHECK_STATUS(bdr_graph_build(&nodes, NULL, &options, buffer, sizeof buffer, &graph), BDR_ERROR_CANCELLED);
    CHECK(was_called);
    options.store = 3;
    CHECK_STATUS(bdr_graph_build(&nodes, NULL, &options, buffer, sizeof buffer, &graph), BDR_ERROR_BAD_OPTION);
}

int main(void) {
    at_every_level(every_store_answers_alike);
    nodes_and_seen_arcs_have_counts();
    boss_numbers_its_nodes();
    return 0;
}
