/* The memory of a mid-sized Cortex-M4 part, at the AN386's addresses. */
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

    .stack (NOLOAD) : {
        stack_limit = .;
        . += 8K;
        stack_top = .;
    } > RAM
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

    /* Nothing unwinds. */
    /DISCARD/ : { *(.ARM.exidx* .ARM.extab*) }
}

ASSERT(SIZEOF(.library) > 0 && SIZEOF(.library) <= 96K, "the library must take at most 96 KiB of flash")
ASSERT(!DEFINED(_sbrk) && !DEFINED(_malloc_r), "the firmware must have no heap")
