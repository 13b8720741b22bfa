/* Wheeler graphs. */
#include "check.h"

static uint64_t buffer[2048];

static void an_order_is_checked(void) {
    static const bdr_arc arcs[] = {{2, 0, 'A', {0}}, {0, 1, 'C', {0}}, {2, 1, 'C', {0}}};
    static const uint32_t right[] = {2, 0, 1}, wrong[] = {2, 1, 0};
    bdr_wheeler_source source = {.size = sizeof source, .node_count = 3, .arcs = arcs, .arc_count = 3};
    bdr_violation violation;
    bdr_wheeler graph;
    bdr_size size;
    CHECK_OK(bdr_wheeler_size(&source, &size));
    CHECK(size.minimum <= sizeof buffer);
    CHECK_OK(bdr_wheeler_check(&source, buffer, size.minimum, &violation));
    CHECK(violation.rule == BDR_VIOLATION_LATE_SOURCE && violation.node == 2);

    source.order = wrong;
    CHECK_OK(bdr_wheeler_check(&source, buffer, size.minimum, &violation));
    CHECK(violation.rule == BDR_VIOLATION_LABELS && violation.arcs[0] == 0 && violation.arcs[1] == 2);
    CHECK_STATUS(bdr_wheeler_build(&source, buffer, size.minimum, &graph), BDR_ERROR_NOT_WHEELER);

    bdr_arc found[2];
    bdr_total total;
    source.order = right;
    CHECK_OK(bdr_wheeler_check(&source, buffer, size.minimum, &violation));
    CHECK(violation.rule == 0);
    CHECK_OK(bdr_wheeler_build(&source, buffer, size.minimum, &graph));
    bdr_wheeler_info info;
    CHECK(bdr_wheeler_describe(&graph, &info) == BDR_OK && info.node_count == source.node_count);
    CHECK(info.arc_count == source.arc_count);
    CHECK_OK(bdr_wheeler_arcs(&graph, 2, BDR_ARCS_ENTERING, found, 2, &total));
    CHECK(total.count == 2 && found[0].from == 0 && found[1].from == 1 && found[1].label == 'C');
    CHECK_STATUS(bdr_wheeler_arcs(&graph, 0, 0, found, 1, &total), BDR_ERROR_ARRAY_TOO_SHORT);
    CHECK(total.detail == 2);
    CHECK_STATUS(bdr_wheeler_arcs(&graph, 3, 0, found, 2, &total), BDR_ERROR_OUT_OF_RANGE);
    source.k = 3;
    CHECK_STATUS(bdr_wheeler_size(&source, &size), BDR_ERROR_BAD_OPTION);
}

static void words_are_ordered_and_searched(void) {
    static const bdr_sequence words[] = {{TEXT("GAGAGCT")}, {TEXT("GCTGAGT")}};
    bdr_wheeler_source source = {.size = sizeof source, .form = BDR_WHEELER_TRIE, .words = words, .word_count = 2};
    bdr_wheeler built, graph;
    bdr_node_range root = {0, 1}, reached;
    CHECK_OK(bdr_wheeler_build(&source, buffer, sizeof buffer, &built));
    CHECK_OK(bdr_wheeler_open(built.image, built.image_size, 0, &graph));
    CHECK_OK(bdr_wheeler_reach(&graph, NULL, TEXT("GAG"), &reached));
    CHECK(reached.end - reached.start == 3);
    CHECK_OK(bdr_wheeler_reach(&graph, &root, TEXT("GAG"), &reached));
    CHECK(reached.end - reached.start == 1);

    source.form = BDR_WHEELER_DE_BRUIJN;
    source.k = 3;
    CHECK_OK(bdr_wheeler_build(&source, buffer, sizeof buffer, &graph));
    CHECK_OK(bdr_wheeler_reach(&graph, NULL, NULL, 0, &reached));
    CHECK(reached.start == 0 && reached.end == 7);
    CHECK_OK(bdr_wheeler_reach(&graph, NULL, TEXT("TT"), &reached));
    CHECK(reached.end == 0);
}

int main(void) {
    an_order_is_checked();
    words_are_ordered_and_searched();
    return 0;
}
