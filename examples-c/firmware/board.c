/* Start-up and output for Arm's MPS2 AN386 board, a Cortex-M4, through semihosting. There is no heap. */
#include "board.h"

/* From board.ld. */
extern char data_image[], data_start[], data_end[], bss_start[], bss_end[], library_start[], library_end[];
extern uint32_t stack_limit[], stack_top[];

enum { SYS_OPEN = 0x01, SYS_WRITEC = 0x03, SYS_READ = 0x06, SYS_GET_CMDLINE = 0x15, SYS_EXIT = 0x18 };
enum { EXIT_CLEANLY = 0x20026, EXIT_WITH_ERROR = 0x20023, READ_BINARY = 1 };

static uintptr_t semihost(uintptr_t operation, uintptr_t argument) {
    register uintptr_t r0 __asm__("r0") = operation;
    register uintptr_t r1 __asm__("r1") = argument;
    __asm__ volatile("bkpt 0xab" : "+r"(r0) : "r"(r1) : "memory");
    return r0;
}

void print_bytes(const char *bytes, size_t len) {
    for (size_t i = 0; i < len; i++) semihost(SYS_WRITEC, (uintptr_t)&bytes[i]);
}

/* The library calls this if it finds a bug in itself. Faults end here too. */
void abort(void) {
    print("board: aborted\n");
    for (;;) semihost(SYS_EXIT, EXIT_WITH_ERROR);
}

/* The sequencer is the file that the debugger's command line names. */
size_t receive(char *chunk, size_t capacity) {
    static uintptr_t file;
    if (!file) {
        char path[256];
        uintptr_t line[] = {(uintptr_t)path, sizeof path};
        if (semihost(SYS_GET_CMDLINE, (uintptr_t)line) != 0) abort();
        file = semihost(SYS_OPEN, (uintptr_t)(uintptr_t[]){(uintptr_t)path, READ_BINARY, line[1]});
        if (file == (uintptr_t)-1) abort();
    }
    return capacity - semihost(SYS_READ, (uintptr_t)(uintptr_t[]){file, (uintptr_t)chunk, capacity});
}

static void report(const char *what, uintptr_t bytes) {
    print("board: ");
    print_number(bytes);
    print(what);
}

void reset(void) {
    memcpy(data_start, data_image, (size_t)(data_end - data_start));
    memset(bss_start, 0, (size_t)(bss_end - bss_start));
    /* Paint the free stack, to see afterwards how deep it went. */
    const uint32_t paint = 0xb0d0b0d0;
    uint32_t *in_use;
    __asm__("mov %0, sp" : "=r"(in_use));
    for (volatile uint32_t *word = stack_limit; word < in_use; word++) *word = paint;

    bdr_status status = run();
    if (status < BDR_OK) print(bdr_status_message(status));

    const volatile uint32_t *deepest = stack_limit;
    while (*deepest == paint) deepest++;
    report(" bytes of flash for the library\n", (uintptr_t)library_end - (uintptr_t)library_start);
    report(" bytes of static RAM\n", (uintptr_t)bss_end - (uintptr_t)data_start);
    report(" bytes of stack\n", (uintptr_t)stack_top - (uintptr_t)deepest);
    if (status < BDR_OK || deepest == stack_limit) abort();
    semihost(SYS_EXIT, EXIT_CLEANLY);
}

/* The initial stack, then reset, the non-maskable interrupt and the hard fault. */
__attribute__((section(".vectors"), used)) static const struct {
    uint32_t *stack;
    void (*handlers[3])(void);
} vectors = {stack_top, {reset, abort, abort}};
