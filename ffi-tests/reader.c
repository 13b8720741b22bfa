/* The FASTA and FASTQ reader. */
#include "check.h"

static const char file[] = "@r1 first read\nACGTACGTAC\n+\n@IIIIIIIII\n>chr\r\nACGTAC\r\nGTACGT";

/* Reads the file in chunks, and writes down each entry as name|description|offset|sequence|quality. */
static void transcribe(uint32_t flags, size_t chunk_len, size_t buffer_size, char *out) {
    char *buffer = malloc(buffer_size);
    bdr_reader reader;
    bdr_entry entry;
    CHECK_OK(bdr_reader_start(flags, &reader));
    for (size_t fed = 0;;) {
        bdr_status status = bdr_reader_next(&reader, buffer, buffer_size, &entry);
        size_t left = sizeof file - 1 - fed, len = left < chunk_len ? left : chunk_len;
        if (status == BDR_END) break;
        if (status == BDR_NEED_INPUT) {
            CHECK_OK(len ? bdr_reader_feed(&reader, file + fed, len) : bdr_reader_finish(&reader));
            fed += len;
        } else if (status == BDR_ERROR_BUFFER_TOO_SMALL) {
            CHECK(entry.detail > buffer_size);
            buffer = realloc(buffer, buffer_size = (size_t)entry.detail);
        } else {
            CHECK(status == BDR_OK || status == BDR_MORE);
            out += sprintf(out, "%.*s|%.*s|%d|%.*s|%.*s%c", (int)entry.record.name_len, entry.record.name,
                           (int)entry.description_len, entry.description, (int)entry.offset,
                           (int)entry.record.sequence_len, entry.record.sequence,
                           entry.quality ? (int)entry.quality_len : 4, entry.quality ? entry.quality : "none",
                           status == BDR_OK ? '\n' : ' ');
        }
    }
    CHECK(entry.line == 7);
    free(buffer);
}

static void any_chunking_gives_the_same_records(void) {
    char out[400];
    for (size_t chunk_len = 1; chunk_len <= sizeof file; chunk_len++) {
        for (size_t buffer_size = 1; buffer_size <= 100; buffer_size += 99) {
            transcribe(0, chunk_len, buffer_size, out);
            CHECK(strcmp(out, "r1|first read|0|ACGTACGTAC|@IIIIIIIII\nchr||0|ACGTACGTACGT|none\n") == 0);
        }
        transcribe(BDR_READ_IN_PARTS, chunk_len, 20, out);
        CHECK(strcmp(out, "r1|first read|0|ACGTACGT| r1|first read|8|AC|@IIIII r1|first read|10||IIII\n"
                          "chr||0|ACGTACGTACGT|none\n") == 0);
    }
}

static void misuse_is_refused(void) {
    char buffer[64];
    bdr_reader reader;
    bdr_entry entry;
    CHECK_STATUS(bdr_reader_start(0, NULL), BDR_ERROR_NULL_POINTER);
    CHECK_STATUS(bdr_reader_start(2, &reader), BDR_ERROR_BAD_OPTION);
    CHECK_STATUS(bdr_reader_feed(&reader, TEXT(">a")), BDR_ERROR_WRONG_HANDLE);
    CHECK_OK(bdr_reader_start(0, &reader));
    CHECK_STATUS(bdr_reader_feed(&reader, NULL, 1), BDR_ERROR_NULL_POINTER);
    CHECK_OK(bdr_reader_feed(&reader, TEXT("@a\nACGT\n")));
    CHECK_STATUS(bdr_reader_feed(&reader, TEXT("+\n")), BDR_ERROR_OUT_OF_ORDER);
    CHECK_STATUS(bdr_reader_next(&reader, NULL, 64, &entry), BDR_ERROR_NULL_POINTER);
    CHECK_STATUS(bdr_reader_next(&reader, buffer, sizeof buffer, NULL), BDR_ERROR_NULL_POINTER);
    CHECK_STATUS(bdr_reader_next(&reader, buffer, sizeof buffer, &entry), BDR_NEED_INPUT);
    CHECK_STATUS(bdr_reader_next(&reader, buffer, 2, &entry), BDR_ERROR_BUFFER_TOO_SMALL);
    CHECK_OK(bdr_reader_finish(&reader));
    CHECK_STATUS(bdr_reader_feed(&reader, TEXT("+\n")), BDR_ERROR_OUT_OF_ORDER);
    CHECK_STATUS(bdr_reader_next(&reader, buffer, sizeof buffer, &entry), BDR_ERROR_TRUNCATED_RECORD);
    CHECK(entry.detail == 2);
}

int main(void) {
    at_every_level(any_chunking_gives_the_same_records);
    misuse_is_refused();
    return 0;
}
