/* The dynamic index and its editor. */
#include "check.h"

enum { LONGEST = 600, RECORDS = 4 };

static const bdr_editor_options roomy = {
    .size = sizeof roomy, .alphabet = BDR_DNA, .sampling = 4, .letters = LONGEST, .records = RECORDS, .name_bytes = 16};
static uint64_t buffer[2048], other[2048], state[512];

static size_t below(size_t bound) {
    static uint64_t seed = 1;
    seed = seed * 6364136223846793005u + 1442695040888963407u;
    return (size_t)(seed >> 33) % bound;
}

/* The hits of a word, and a sum over them that does not depend on their order. */
static uint64_t digest(const bdr_index *index, bdr_sequence word) {
    bdr_search search;
    bdr_total total;
    bdr_hit hits[LONGEST + 1];
    size_t count;
    CHECK_OK(bdr_index_count(index, &word, 1, NULL, NULL, &total));
    CHECK_OK(bdr_index_locate(index, &word, 1, NULL, state, sizeof state, &search));
    CHECK_OK(bdr_search_next(&search, hits, LONGEST + 1, &count));
    CHECK(count == total.count);
    uint64_t sum = count;
    for (size_t i = 0; i < count; i++) sum += (hits[i].start + 1) * (hits[i].end + 1000 * hits[i].record);
    return sum;
}

static void check_against_a_rebuild(const bdr_editor *editor, const bdr_record *records, uint32_t count) {
    static const bdr_index_options dna = {.size = sizeof dna, .alphabet = BDR_DNA};
    static const bdr_sequence words[] = {{TEXT("A")}, {TEXT("CG")}, {TEXT("TAT")}, {TEXT("GGCA")}};
    bdr_index view, rebuilt;
    bdr_index_info info;
    CHECK_OK(bdr_editor_view(editor, &view));
    CHECK_OK(bdr_index_describe(&view, &info));
    CHECK(info.kind == BDR_INDEX_DYNAMIC && info.record_count == count && view.image_size == 0);
    CHECK_OK(bdr_index_build(records, count, &dna, other, sizeof other, &rebuilt));
    for (size_t i = 0; i < 4; i++) CHECK(digest(&view, words[i]) == digest(&rebuilt, words[i]));
    for (uint32_t i = 0; i < count; i++) {
        char letters[LONGEST];
        bdr_stretch whole = {0, records[i].sequence_len, i, 0};
        CHECK_OK(bdr_index_extract(&view, &whole, 1, letters, sizeof letters));
        CHECK(memcmp(letters, records[i].sequence, records[i].sequence_len) == 0);
    }
}

static void random_edits_answer_as_a_rebuild_does(void) {
    static char texts[RECORDS][LONGEST];
    bdr_record records[RECORDS];
    bdr_editor editor;
    uint32_t count = 0;
    size_t held = 0, refused = 0;
    for (size_t i = 0; i < RECORDS; i++) records[i] = (bdr_record){TEXT("name"), texts[i], 0};
    CHECK_OK(bdr_editor_start(NULL, &roomy, buffer, sizeof buffer, &editor));
    for (int round = 0; round < 600; round++) {
        char letters[40];
        for (size_t i = 0; i < sizeof letters; i++) letters[i] = "ACGTACGTN"[below(9)];
        bdr_edit edit = {.size = sizeof edit, .letters = letters, .len = below(40), .name = "name", .name_len = 4};
        edit.operation = count == 0 ? BDR_EDIT_ADD_RECORD : below(4) == 0 ? 1 + below(5) : 3 + below(3);
        if (edit.operation == BDR_EDIT_REMOVE_RECORD && below(4) > 0) edit.operation = BDR_EDIT_INSERT;
        int adds = edit.operation == BDR_EDIT_ADD_RECORD, removes = edit.operation == BDR_EDIT_REMOVE_RECORD;
        edit.record = adds ? count : below(count);
        size_t len = adds ? 0 : records[edit.record].sequence_len, at = removes ? 0 : below(len + 1), cut = 0;
        if (edit.operation == BDR_EDIT_DELETE || edit.operation == BDR_EDIT_SUBSTITUTE)
            cut = edit.len = below(1 + (len - at < 30 ? len - at : 30));
        if (removes) cut = len;
        size_t put = removes || edit.operation == BDR_EDIT_DELETE ? 0 : edit.len;
        edit.position = at;

        int fits = held - cut + put <= LONGEST && edit.record < RECORDS;
        CHECK_STATUS(bdr_editor_edit(&editor, &edit), fits ? BDR_OK : BDR_ERROR_FULL);
        refused += !fits;
        if (fits) {
            char *text = texts[edit.record];
            memmove(text + at + put, text + at + cut, len - at - cut);
            memcpy(text + at, letters, put);
            records[edit.record].sequence_len = len - cut + put;
            held = held - cut + put;
            count = count + adds - removes;
            for (uint32_t i = edit.record; removes && i < count; i++) {
                records[i].sequence_len = records[i + 1].sequence_len;
                memcpy(texts[i], texts[i + 1], LONGEST);
            }
        }
        check_against_a_rebuild(&editor, records, count);
    }
    CHECK(refused > 0);
}

static void a_built_index_is_copied_edited_and_sealed(void) {
    static uint64_t before[2048];
    const bdr_record record = {TEXT("toy"), TEXT("GATTACA")};
    bdr_index_options kind = {.size = sizeof kind, .alphabet = BDR_DNA, .kind = BDR_INDEX_DYNAMIC};
    bdr_editor_options options = {.size = sizeof options, .letters = 8, .records = 1, .name_bytes = 3};
    bdr_index index;
    bdr_editor editor, larger;
    bdr_size size;
    CHECK_OK(bdr_index_build(&record, 1, &kind, other, sizeof other, &index));
    CHECK_OK(bdr_editor_size(&index, &options, &size));
    CHECK_STATUS(bdr_editor_start(&index, &options, buffer, size.minimum - 1, &editor), BDR_ERROR_BUFFER_TOO_SMALL);
    CHECK(editor.detail == size.minimum);
    CHECK_OK(bdr_editor_start(&index, &options, buffer, size.minimum, &editor));

    bdr_edit edit = {.size = sizeof edit, .operation = BDR_EDIT_INSERT, .position = 4, .letters = "CC", .len = 2};
    ALLOW_READING(buffer, sizeof buffer);
    memcpy(before, buffer, sizeof buffer);
    CHECK_STATUS(bdr_editor_edit(&editor, &edit), BDR_ERROR_FULL);
    CHECK(memcmp(before, buffer, sizeof buffer) == 0);
    options.letters = 9;
    CHECK_OK(bdr_editor_view(&editor, &index));
    CHECK_OK(bdr_editor_start(&index, &options, other, sizeof other, &larger));
    CHECK_OK(bdr_editor_edit(&larger, &edit));

    CHECK_OK(bdr_editor_seal(&larger, &index));
    CHECK_OK(bdr_index_open(other, index.image_size, 0, &index));
    CHECK(digest(&index, (bdr_sequence){TEXT("TTCCAC")}) == 1 + 3 * 8);
    CHECK_STATUS(bdr_editor_edit(&larger, &edit), BDR_ERROR_OUT_OF_ORDER);
    CHECK_STATUS(bdr_editor_view(&larger, &index), BDR_ERROR_OUT_OF_ORDER);
    CHECK_STATUS(bdr_editor_seal(&larger, &index), BDR_ERROR_OUT_OF_ORDER);
}

static void mistakes_are_refused(void) {
    bdr_editor editor, unset = {0};
    bdr_index index;
    bdr_size size;
    bdr_edit edit = {.size = sizeof edit};
    CHECK_OK(bdr_editor_start(NULL, &roomy, buffer, sizeof buffer, &editor));
    CHECK_STATUS(bdr_editor_edit(&editor, &edit), BDR_ERROR_BAD_OPTION);
    CHECK_STATUS(bdr_editor_edit(&editor, NULL), BDR_ERROR_NULL_POINTER);
    CHECK_STATUS(bdr_editor_edit(&unset, &edit), BDR_ERROR_WRONG_HANDLE);
    edit.operation = BDR_EDIT_REMOVE_RECORD;
    CHECK_STATUS(bdr_editor_edit(&editor, &edit), BDR_ERROR_OUT_OF_RANGE);
    edit.operation = BDR_EDIT_ADD_RECORD;
    edit.len = 1;
    CHECK_STATUS(bdr_editor_edit(&editor, &edit), BDR_ERROR_NULL_POINTER);
    edit.size = 0;
    CHECK_STATUS(bdr_editor_edit(&editor, &edit), BDR_ERROR_BAD_STRUCT_SIZE);

    CHECK_OK(bdr_editor_view(&editor, &index));
    CHECK_STATUS(bdr_editor_size(&index, &roomy, &size), BDR_ERROR_BAD_OPTION);
    CHECK_OK(bdr_index_build(NULL, 0, NULL, other, sizeof other, &index));
    CHECK_STATUS(bdr_editor_size(&index, NULL, &size), BDR_ERROR_UNSUPPORTED);
    bdr_editor_options huge = {.size = sizeof huge, .letters = UINT64_MAX};
    CHECK_STATUS(bdr_editor_size(NULL, &huge, &size), BDR_ERROR_TOO_LARGE);
    CHECK_STATUS(bdr_editor_start(NULL, &roomy, MISALIGNED(buffer), sizeof buffer - 1, &editor), BDR_ERROR_MISALIGNED);
}

int main(void) {
    at_every_level(random_edits_answer_as_a_rebuild_does);
    a_built_index_is_copied_edited_and_sealed();
    mistakes_are_refused();
    return 0;
}
