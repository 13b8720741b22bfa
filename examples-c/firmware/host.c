/* Runs a firmware program on the build machine, for the answers that the board must give. */
#include <stdio.h>

#include "board.h"

void print_bytes(const char *bytes, size_t len) { fwrite(bytes, 1, len, stdout); }

int main(void) {
    bdr_status status = run();
    if (status < BDR_OK) fprintf(stderr, "%s\n", bdr_status_message(status));
    return status < BDR_OK;
}
