/*
 * bordure: matchers, aligners and indexes for biological sequences. MIT licence.
 * Generated from src/capi by `make header`: edit that, not this.
 *
 * Memory    The library never allocates, prints, exits or starts a thread. To make an object, ask its
 *           size, then build it in your buffer. There is nothing to free but that buffer. Buffers may
 *           be dirty or uninitialised and need 8-byte alignment; indexes are faster at BDR_ALIGNMENT.
 *           Sequences need no alignment, padding or final zero.
 *
 * Images    Whatever is built is an image: view.image_size bytes at view.image, at the front of
 *           your buffer. Copy it, write it to a file, map it or link it into flash; its _open call
 *           fills a view of it without copying. Views and images are read-only, so any number of
 *           threads can share them. A state or a workspace has one user at a time.
 *
 * Statuses  BDR_OK is zero, a pause is positive and an error is negative. After an error, the field
 *           `detail` of the call's output holds the place that the status names: the size needed, an
 *           offset, a line. Every call that takes pointers can fail with BDR_ERROR_NULL_POINTER and
 *           BDR_ERROR_MISALIGNED, and one that takes a handle with BDR_ERROR_WRONG_HANDLE.
 *
 * Options   Zero the struct, set `size` to its sizeof, then set what you need. Zero is always the
 *           default, and a null pointer means all defaults:
 *               bdr_matcher_options options = {.size = sizeof options, .alphabet = BDR_DNA};
 *
 * Pointers  A pointer must be valid for the length given with it, and null is allowed with a length
 *           of zero. What a call writes must not overlap its other arguments. What a handle was made
 *           from must stay in place and unchanged while the handle is in use.
 *
 * Results   Positions count from zero. Ranges are half-open, and on the forward strand for a hit on
 *           either strand. Every CPU level gives the same results.
 */
