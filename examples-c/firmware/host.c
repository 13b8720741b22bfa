/* Runs main.c on the build machine, for the answers that the board must give. */
#include <stdio.h>

#include "board.h"

void print(const char *text) { fputs(text, stdout); }
