/* Calls a read's barcode from its two ends. demux.c and the firmware share this, so their calls agree. */
#ifndef READ_ENDS_H
#define READ_ENDS_H

#include <bordure.h>

enum { DEFAULT_WINDOW = 150, DEFAULT_LEAD = 2 };

/* A fifth of a barcode's letters: 5 of 24. With one more, chance matches in nanopore reads become common. */
static inline uint32_t default_max_errors(size_t barcode_len) { return (uint32_t)(barcode_len + 1) / 5; }

/* `barcodes` is for the forward strand. `head` and `tail` are the read's first and last `len` letters,
 * and are overwritten. */
static inline bdr_status call_read_ends(const bdr_barcodes *barcodes, char *head, char *tail, size_t len,
                                        uint32_t max_errors, uint32_t lead, bdr_barcode_call *call) {
    /* A barcode points into its read: it is as listed at the head, and reversed at the tail. */
    const bdr_sequence ends[] = {{head, len}, {tail, len}};
    bdr_status status = bdr_dna_reverse_complement(tail, len);
    if (status == BDR_OK) status = bdr_barcodes_call(barcodes, ends, 2, max_errors, lead, call);
    if (status != BDR_OK || call->best.distance <= max_errors) return status;

    /* Some kits list theirs the other way round. That is less likely, so it is allowed one error less. */
    bdr_barcode_call turned;
    bdr_dna_reverse_complement(head, len);
    bdr_dna_reverse_complement(tail, len);
    status = bdr_barcodes_call(barcodes, ends, 2, max_errors ? max_errors - 1 : 0, lead, &turned);
    if (status == BDR_OK && turned.best.distance < call->best.distance) *call = turned;
    return status;
}

#endif
