/* All that main.c asks of its platform. board.c has it for the Cortex-M4, and host.c for this machine. */
#ifndef BOARD_H
#define BOARD_H

#include <stdint.h>

void print(const char *text);

static inline void print_number(uint64_t number) {
    char digits[21] = "", *first = digits + 20;
    do *--first = (char)('0' + number % 10);
    while (number /= 10);
    print(first);
}

#endif
