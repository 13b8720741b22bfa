/* Barcodes. */
#include "check.h"

static uint64_t buffer[256];
static bdr_record list[] = {{TEXT("north"), TEXT("AAGAAAGTTGTC")}, {TEXT("south"), TEXT("TCGATTCCGTTT")}, {TEXT("near"), TEXT("TCGATTCCGAAT")}};
static const bdr_barcodes_options both = {.size = sizeof both, .strands = BDR_BOTH_STRANDS};

static void the_limit_and_the_lead_decide(void) {
    const bdr_sequence windows[] = {{TEXT("cccccccc")}, {TEXT("ccAAACGGATCGAcc")}};
    bdr_barcodes built, barcodes;
    bdr_barcode_call call;
    bdr_record name;
    CHECK_OK(bdr_barcodes_build(list, 3, &both, buffer, sizeof buffer, &built));
    CHECK_OK(bdr_barcodes_open(built.image, built.image_size, 0, &barcodes));
    CHECK_OK(bdr_barcodes_call(&barcodes, windows, 2, 1, 2, &call));
    CHECK(call.barcode == 1 && call.second == 2 && call.second_distance == 3);
    const bdr_hit expected = {.start = 2, .end = 13, .record = 1, .pattern = 1, .distance = 1, .strand = BDR_REVERSE};
    CHECK(memcmp(&call.best, &expected, sizeof expected) == 0);
    CHECK_OK(bdr_barcodes_record(&barcodes, call.barcode, &name));
    CHECK(name.name_len == 5 && memcmp(name.name, "south", 5) == 0);

    CHECK_OK(bdr_barcodes_call(&barcodes, windows, 2, 1, 3, &call));
    CHECK(call.barcode == BDR_NO_BARCODE && call.best.pattern == 1);
    CHECK_OK(bdr_barcodes_call(&barcodes, windows, 2, 0, 0, &call));
    CHECK(call.barcode == BDR_NO_BARCODE);
    CHECK_STATUS(bdr_barcodes_record(&barcodes, call.barcode, &name), BDR_ERROR_OUT_OF_RANGE);
}

static void misuse_is_refused(void) {
    bdr_barcodes barcodes;
    bdr_barcode_call call;
    bdr_matcher matcher;
    bdr_size size;
    CHECK_STATUS(bdr_barcodes_size(NULL, 1, NULL, &size), BDR_ERROR_NULL_POINTER);
    CHECK_OK(bdr_barcodes_size(list, 1, NULL, &size));
    CHECK_STATUS(bdr_barcodes_build(list, 1, NULL, MISALIGNED(buffer), size.minimum, &barcodes), BDR_ERROR_MISALIGNED);
    CHECK_STATUS(bdr_barcodes_build(list, 1, NULL, buffer, size.minimum - 1, &barcodes), BDR_ERROR_BUFFER_TOO_SMALL);
    CHECK_STATUS(bdr_barcodes_call(&barcodes, NULL, 0, 1, 1, &call), BDR_ERROR_WRONG_HANDLE);
    CHECK_OK(bdr_barcodes_build(list, 1, NULL, buffer, size.minimum, &barcodes));
    CHECK_OK(bdr_barcodes_call(&barcodes, NULL, 0, 1, 1, &call));
    CHECK(call.barcode == BDR_NO_BARCODE && call.second == BDR_NO_BARCODE);
    CHECK_STATUS(bdr_barcodes_call(&barcodes, NULL, 1, 1, 1, &call), BDR_ERROR_NULL_POINTER);
    CHECK_STATUS(bdr_barcodes_call(&barcodes, NULL, 0, 1, 1, NULL), BDR_ERROR_NULL_POINTER);
    CHECK_STATUS(bdr_matcher_open(buffer, sizeof buffer, 0, &matcher), BDR_ERROR_WRONG_KIND);
    list[2].sequence = "TCGATTCC-AAT";
    CHECK_STATUS(bdr_barcodes_size(list, 3, NULL, &size), BDR_ERROR_BAD_LETTER);
    CHECK(size.detail == 2);
}

int main(void) {
    at_every_level(the_limit_and_the_lead_decide);
    misuse_is_refused();
    return 0;
}
