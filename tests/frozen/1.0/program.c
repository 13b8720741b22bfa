/* A program written against release 1.0, with each family of calls. It checks only what that release promised.
 * Its handles and results lie on the heap at their exact sizes, where valgrind sees a library that writes past them. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <bordure.h>

#define CHECK(condition) ((condition) ? (void)0 : (fprintf(stderr, "line %d: %s\n", __LINE__, #condition), exit(1)))
#define OK(call) CHECK((call) == BDR_OK)
#define TEXT(literal) literal, sizeof literal - 1
#define NEW(type, name) type *name = malloc(sizeof *name)
/* The two arguments for as much memory as the last size call asked for. */
#define MEMORY malloc(size.preferred), size.preferred

static const char genome[] = "GGGCGGCGACCTCGCGGGTTTTCGCTATTTATGAAAATTTTCCGGTTTAAGGCGTTTCCGTTCTTCTTCGTCATAACTTAATG";
static const bdr_record records[] = {{TEXT("one"), TEXT("GATTACANNGATT")}, {TEXT("two"), TEXT("acaaatc")},
                                     {TEXT("three"), TEXT(genome)}};
static bdr_size size;
static bdr_total total;
static char text[1024];
static size_t len;

static void search(void) {
    static uint64_t buffer[BDR_MATCHER_BOUND(7) / 8], state[BDR_STREAM_BOUND(7, 1) / 8];
    bdr_matcher_options options = {.size = sizeof options, .alphabet = BDR_DNA, .strands = BDR_BOTH_STRANDS, .max_errors = 1};
    NEW(bdr_matcher, matcher);
    NEW(bdr_search, stream);
    NEW(bdr_hit, hit);
    uint64_t count;
    OK(bdr_matcher_build(TEXT("GATTACA"), &options, buffer, sizeof buffer, matcher));
    OK(bdr_matcher_open(matcher->image, matcher->image_size, 0, matcher));
    OK(bdr_matcher_search(matcher, TEXT("ccGATTACAggTGTATCcc"), state, BDR_SEARCH_BOUND(7, 1), stream));
    CHECK(bdr_search_next(stream, hit, 1, &len) == BDR_MORE && bdr_search_next(stream, hit, 1, &len) == BDR_MORE);
    OK(bdr_write_bed(hit, TEXT("text"), TEXT("probe"), text, sizeof text, &len));
    CHECK(!strcmp(text, "text\t11\t17\tprobe\t1\t-\n"));
    OK(bdr_matcher_stream(matcher, state, sizeof state, stream));
    OK(bdr_search_feed(stream, TEXT("ccGATTACAggggggggggggg")));
    OK(bdr_search_count(stream, &count));
    CHECK(count == 1);
    OK(bdr_search_finish(stream));

    options.max_errors = 0, options.syntax = BDR_REGEX;
    CHECK(bdr_matcher_size(TEXT("GA(T"), &options, &size) == BDR_ERROR_UNBALANCED && size.detail == 2);

    NEW(bdr_barcodes, barcodes);
    NEW(bdr_barcode_call, call);
    bdr_record list[] = {{TEXT("north"), TEXT("AAGAAAGTTGTC")}, {TEXT("south"), TEXT("TCGATTCCGTTT")}};
    OK(bdr_barcodes_size(list, 2, NULL, &size));
    OK(bdr_barcodes_build(list, 2, NULL, MEMORY, barcodes));
    OK(bdr_barcodes_call(barcodes, &(bdr_sequence){TEXT("ccTCGATACCGTTTcc")}, 1, 2, 3, call));
    CHECK(call->barcode == 1 && call->best.distance == 1 && call->best.end == 14);
}

static void align(void) {
    static uint64_t workspace[BDR_ALIGN_BOUND(16, 16) / 8];
    NEW(bdr_align_options, options);
    NEW(bdr_alignment, alignment);
    NEW(bdr_profile, profile);
    OK(bdr_align_preset("map-ont", options, sizeof *options));
    OK(bdr_align_pair(TEXT("ACGTACCATGCA"), TEXT("ACGTACTTCATGCA"), options, workspace, sizeof workspace, alignment));
    OK(bdr_write_cigar(alignment->cigar, alignment->cigar_len, text, sizeof text, &len));
    CHECK(alignment->score == 16 && alignment->edits == 2 && !strcmp(text, "6=2D6="));
    OK(bdr_profile_size(12, options, &size));
    OK(bdr_profile_build(TEXT("ACGTACCATGCA"), options, MEMORY, profile));
    OK(bdr_profile_align_size(profile, 1, 12, &size));
    OK(bdr_profile_align(profile, &(bdr_sequence){TEXT("ACGTATCATGCA")}, 1, MEMORY, alignment));
    CHECK(alignment->score == 18 && alignment->outcome == BDR_OPTIMAL);
}

static void indexes(void) {
    static uint64_t state[BDR_LOCATE_BOUND / 8];
    bdr_query_options both = {.size = sizeof both, .strands = BDR_BOTH_STRANDS};
    NEW(bdr_index, index);
    NEW(bdr_index_info, info);
    NEW(bdr_search, hits);
    NEW(bdr_hit, hit);
    for (uint32_t kind = BDR_INDEX_FM; kind <= BDR_INDEX_DYNAMIC; kind++) {
        bdr_index_options options = {.size = sizeof options, .alphabet = BDR_DNA, .kind = kind};
        OK(bdr_index_size(records, 3, &options, &size));
        OK(bdr_index_build(records, 3, &options, MEMORY, index));
        OK(bdr_index_describe(index, info));
        OK(bdr_index_count(index, &(bdr_sequence){TEXT("GATT")}, 1, &both, NULL, &total));
        CHECK(info->kind == kind && info->record_count == 3 && total.count == 3);
        bdr_sequence query = {TEXT("TTTGT")};
        OK(bdr_index_locate(index, &query, 1, &both, state, sizeof state, hits));
        CHECK(bdr_search_next(hits, hit, 1, &len) >= BDR_OK && len == 1);
        CHECK(hit->record == 1 && hit->start == 0 && hit->end == 5 && hit->strand == BDR_REVERSE);
        if (kind == BDR_INDEX_SUFFIX_TREE) {
            NEW(bdr_node, node);
            OK(bdr_tree_locus(index, TEXT("GAT"), BDR_LOCUS_AUTO, node));
            CHECK(node->count == 2 && node->depth == 4);
        } else if (kind == BDR_INDEX_MAPPER) {
            NEW(bdr_mapping, mapping);
            OK(bdr_map_size(index, 1, 40, NULL, &size));
            OK(bdr_map_reads(index, &(bdr_sequence){genome + 9, 40}, NULL, 1, NULL, MEMORY, mapping));
            CHECK(mapping->flags == BDR_MAPPED && mapping->record == 2 && mapping->alignment.target_start == 9);
        }
    }
    NEW(bdr_editor, editor);
    bdr_editor_options room = {.size = sizeof room, .alphabet = BDR_DNA, .letters = 500, .records = 4, .name_bytes = 20};
    bdr_edit edit = {.size = sizeof edit, .operation = BDR_EDIT_DELETE, .position = 1, .len = 1};
    OK(bdr_editor_size(index, &room, &size));
    OK(bdr_editor_start(index, &room, MEMORY, editor));
    OK(bdr_editor_edit(editor, &edit));
    OK(bdr_editor_seal(editor, index));
    OK(bdr_index_extract(index, &(bdr_stretch){.end = 6}, 1, text, 6));
    CHECK(!memcmp(text, "GTTACA", 6));

    uint32_t suffixes[6];
    OK(bdr_suffix_array_size(6, &size));
    OK(bdr_suffix_array_sort(TEXT("banana"), MEMORY, suffixes));
    CHECK(!memcmp(suffixes, (uint32_t[]){5, 3, 1, 0, 4, 2}, sizeof suffixes));
}

static void kmers(void) {
    bdr_kmer_counter_options options = {.size = sizeof options, .k = 15, .flags = BDR_KMER_CANONICAL, .capacity = 100};
    NEW(bdr_kmer_counter, counter);
    NEW(bdr_kmer_table, table);
    NEW(bdr_kmer_table_info, info);
    OK(bdr_kmer_counter_size(&options, &size));
    OK(bdr_kmer_counter_start(&options, MEMORY, counter));
    OK(bdr_kmer_counter_add(counter, genome, 40));
    OK(bdr_kmer_counter_add(counter, genome, 20));
    OK(bdr_kmer_counter_seal(counter, table));
    OK(bdr_kmer_table_describe(table, info));
    CHECK(info->distinct == 26 && info->total == 32);

    NEW(bdr_graph, graph);
    NEW(bdr_unitigs, unitigs);
    NEW(bdr_unitig, unitig);
    OK(bdr_graph_size(table, NULL, NULL, &size));
    OK(bdr_graph_build(table, NULL, NULL, MEMORY, graph));
    OK(bdr_unitigs_size(graph, &size));
    OK(bdr_unitigs_build(graph, MEMORY, unitigs));
    OK(bdr_unitigs_get(unitigs, 0, unitig));
    CHECK(unitigs->count == 1 && unitig->sequence_len == 40);

    bdr_bloom_options rate = {.size = sizeof rate, .capacity = 100};
    NEW(bdr_bloom_builder, builder);
    NEW(bdr_bloom, filter);
    NEW(bdr_perfect_hash, hash);
    uint64_t keys[] = {7, 12345};
    uint8_t answers[2];
    OK(bdr_bloom_builder_size(&rate, &size));
    OK(bdr_bloom_builder_start(&rate, MEMORY, builder));
    OK(bdr_bloom_builder_add_keys(builder, keys, 2));
    OK(bdr_bloom_builder_seal(builder, filter));
    OK(bdr_bloom_contains(filter, keys, 2, answers));
    OK(bdr_perfect_hash_size(2, NULL, &size));
    OK(bdr_perfect_hash_build(keys, 2, NULL, MEMORY, hash));
    CHECK(answers[0] && answers[1] && bdr_perfect_hash_number(hash, 7, 0) + bdr_perfect_hash_number(hash, 12345, 0) == 1);
}

static void read_and_look_up(void) {
    NEW(bdr_reader, reader);
    NEW(bdr_entry, entry);
    NEW(bdr_database_hit, hit);
    OK(bdr_reader_start(0, reader));
    OK(bdr_reader_feed(reader, TEXT(">query of 30\nCCTCGCGGGTTTTCG\nCTATTTATGAAAATT\n")));
    CHECK(bdr_reader_next(reader, text, sizeof text, entry) == BDR_NEED_INPUT);
    OK(bdr_reader_finish(reader));
    OK(bdr_reader_next(reader, text, sizeof text, entry));
    CHECK(entry->record.name_len == 5 && entry->record.sequence_len == 30);

    bdr_database_options options = {.size = sizeof options, .alphabet = BDR_DNA, .max_evalue = 1e-6};
    OK(bdr_database_size(&entry->record, 1, records, 3, &options, &size));
    OK(bdr_database_search(&entry->record, 1, records, 3, &options, MEMORY, hit, 1, &total));
    CHECK(total.count == 1 && hit->record == 2 && hit->target_start == 9 && hit->matches == 30);
}

int main(void) {
    search();
    align();
    indexes();
    kmers();
    read_and_look_up();
    return 0;
}
