/* What a firmware program and its platform ask of each other. board.c is the Cortex-M4, and host.c this machine. */
#ifndef BOARD_H
#define BOARD_H

#include <string.h>

#include <bordure.h>

/* The program. An error is printed, and fails the run. */
bdr_status run(void);

#define TRY(call)                         \
    do {                                  \
        bdr_status tried = (call);        \
        if (tried < BDR_OK) return tried; \
    } while (0)

/* The next bytes from the sequencer, or none at the end. Only the board has one. */
size_t receive(char *chunk, size_t capacity);

void print_bytes(const char *bytes, size_t len);

static inline void print(const char *text) { print_bytes(text, strlen(text)); }

static inline void print_number(uint64_t number) {
    char digits[21] = "", *first = digits + 20;
    do *--first = (char)('0' + number % 10);
    while (number /= 10);
    print(first);
}

#endif
