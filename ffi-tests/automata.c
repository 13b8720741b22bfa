/* The word graph and its compaction. */
#include "check.h"

static const bdr_record records[] = {{TEXT("toy"), TEXT("CTATATTAT")}};
static const bdr_sequence query = {TEXT("ta")};
static uint64_t buffer[1024], state[512];

static void builds_locates_and_draws(uint32_t kind, uint64_t states, uint64_t edges) {
    bdr_index_options options = {.size = sizeof options, .alphabet = BDR_DNA, .kind = kind};
    bdr_size size;
    bdr_index index;
    CHECK_OK(bdr_index_size(records, 1, &options, &size));
    CHECK(size.preferred <= sizeof buffer);
    CHECK_STATUS(bdr_index_build(records, 1, &options, buffer, size.minimum, &index), BDR_ERROR_BUFFER_TOO_SMALL);
    CHECK(index.detail <= size.preferred);
    CHECK_OK(bdr_index_build(records, 1, &options, buffer, (size_t)index.detail, &index));

    bdr_search search;
    bdr_hit hits[8];
    size_t count, len;
    CHECK_OK(bdr_index_locate(&index, &query, 1, NULL, state, sizeof state, &search));
    CHECK_OK(bdr_search_next(&search, hits, 8, &count));
    CHECK(count == 3 && (1 << hits[0].start | 1 << hits[1].start | 1 << hits[2].start) == (1 << 1 | 1 << 3 | 1 << 6));

    bdr_index_info info;
    CHECK_OK(bdr_index_describe(&index, &info));
    CHECK(info.state_count == states && info.edge_count == edges);

    char text[2048];
    CHECK_STATUS(bdr_write_index_dot(&index, NULL, 0, &len), BDR_ERROR_BUFFER_TOO_SMALL);
    CHECK(len < sizeof text);
    CHECK_OK(bdr_write_index_dot(&index, text, len + 1, &len));
    CHECK(strlen(text) == len && strstr(text, kind == BDR_INDEX_DAWG ? "\"C\"" : "\"CTATATTAT\""));
}

static void an_fm_index_is_no_graph(void) {
    bdr_index index;
    bdr_index_info info;
    size_t len;
    CHECK_OK(bdr_index_build(records, 1, NULL, buffer, sizeof buffer, &index));
    CHECK(bdr_index_describe(&index, &info) == BDR_OK && info.state_count == 0);
    CHECK_STATUS(bdr_write_index_dot(&index, NULL, 0, &len), BDR_ERROR_UNSUPPORTED);
}

int main(void) {
    builds_locates_and_draws(BDR_INDEX_DAWG, 13, 16);
    builds_locates_and_draws(BDR_INDEX_CDAWG, 4, 7);
    an_fm_index_is_no_graph();
    return 0;
}
