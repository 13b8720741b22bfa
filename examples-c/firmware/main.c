/* Demultiplexes reads as they arrive, in small chunks and without a heap. The barcodes were compiled on the
 * host, and lie in flash. It prints what the demux program prints. */
#include <string.h>

#include "../read_ends.h"
#include "board.h"

extern const unsigned char barcodes_image[];
extern const size_t barcodes_image_size;

enum { BARCODE_LEN = 24, WINDOW = DEFAULT_WINDOW };

static bdr_barcodes barcodes;
static bdr_reader reader;
static char chunk[128];
/* A header, and a part of a read. */
static char part[512];
/* All that is kept of a read, however long it is: its first and its last `held` letters. */
static char head[WINDOW], tail[WINDOW];
static size_t held;

static void keep_ends(const char *letters, size_t len) {
    size_t to_head = len < WINDOW - held ? len : WINDOW - held, to_tail = len < WINDOW ? len : WINDOW;
    size_t staying = held + to_head - to_tail;
    memcpy(head + held, letters, to_head);
    memmove(tail, tail + held - staying, staying);
    memcpy(tail + staying, letters + len - to_tail, to_tail);
    held += to_head;
}

static bdr_status call_read(const bdr_record *read) {
    bdr_barcode_call call;
    bdr_record name = {.name = "-", .name_len = 1};
    TRY(call_read_ends(&barcodes, head, tail, held, default_max_errors(BARCODE_LEN), DEFAULT_LEAD, &call));
    if (call.barcode != BDR_NO_BARCODE) TRY(bdr_barcodes_record(&barcodes, call.barcode, &name));
    held = 0;
    print_bytes(read->name, read->name_len);
    print("\t");
    print_bytes(name.name, name.name_len);
    print("\t");
    print_number(call.best.distance);
    print("\n");
    return BDR_OK;
}

bdr_status run(void) {
    TRY(bdr_barcodes_open(barcodes_image, barcodes_image_size, 0, &barcodes));
    TRY(bdr_reader_start(BDR_READ_IN_PARTS, &reader));
    for (;;) {
        bdr_entry entry;
        bdr_status status = bdr_reader_next(&reader, part, sizeof part, &entry);
        if (status < BDR_OK || status == BDR_END) return status;
        if (status == BDR_NEED_INPUT) {
            size_t len = receive(chunk, sizeof chunk);
            TRY(len ? bdr_reader_feed(&reader, chunk, len) : bdr_reader_finish(&reader));
            continue;
        }
        keep_ends(entry.record.sequence, entry.record.sequence_len);
        if (status == BDR_OK) TRY(call_read(&entry.record));
    }
}
