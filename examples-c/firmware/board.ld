/* A Cortex-M4 part at the AN386's addresses. The link defines ram_size and library_budget. */
MEMORY {
    FLASH (rx) : ORIGIN = 0x00000000, LENGTH = 256K
    RAM (rw) : ORIGIN = 0x20000000, LENGTH = 64K
}
ENTRY(reset)

SECTIONS {
    .vectors : { KEEP(*(.vectors)) } > FLASH
    .library : {
        library_start = .;
        *libbordure.a:(.text* .rodata*)
        library_end = .;
    } > FLASH
    .text : { *(.text* .rodata*) } > FLASH

    .data : {
        data_start = .;
        *(.data*)
        data_end = .;
    } > RAM AT > FLASH
    data_image = LOADADDR(.data);
    .bss (NOLOAD) : {
        bss_start = .;
        *(.bss* COMMON)
        bss_end = .;
    } > RAM

    /* The stack has the rest, and board.c checks that it was enough. */
    stack_limit = ALIGN(bss_end, 8);
    stack_top = ORIGIN(RAM) + ram_size;

    /* Nothing unwinds. */
    /DISCARD/ : { *(.ARM.exidx* .ARM.extab*) }
}

ASSERT(SIZEOF(.library) > 0 && SIZEOF(.library) <= library_budget, "the library takes too much flash")
ASSERT(stack_limit < stack_top, "the program takes too much RAM")
ASSERT(!DEFINED(_sbrk) && !DEFINED(_malloc_r), "the firmware must have no heap")
