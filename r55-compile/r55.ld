/* The layout of an R55 contract, for lld and GNU ld. Addresses are those of the memory map. */

ENTRY(_start)

SECTIONS
{
    . = 0x10000;
    .text : {
        /*
         * A call pays for each page of code that it enters. So what few calls run comes first, out
         * of the way, and then what nearly all of them run.
         */
        *(.text.unlikely.* .text.*ContractError* .text.*runtime5error* .text.r55_panic_*)
        *(.text.*storage11byte_string* .text.*guest9allocator* .text.mem*)
        *(.text.*runtime5entry* .text.*runtime3sys* .text.*runtime4word* .text.*storage*key*value_slot*)
        *(.text.__riscv_* .text.*Checked* .text.r55_call.* .text._start)
        *(.text .text.*)
        /* In a large contract, what comes last goes to parts. */
        *(.r55.cold)
    }

    /* Sent with the creation data, and left out of the deployed code. */
    .r55.constructor : { *(.r55.constructor .r55.constructor.*) }

    /* Set outside any section: a linker drops an empty section, and its address with it. */
    . = 0x300000;

    /* Deployed as the constructor leaves them. They must start the data. */
    .r55.immutables : { *(SORT_BY_ALIGNMENT(.r55.immutables*)) }

    /* Sorting saves padding, and every byte here is copied at each call. */
    .data : {
        *(SORT_BY_ALIGNMENT(.r55.child.*))
        /* Markers for events and errors. They are empty, except in a program that describes. */
        PROVIDE(r55_abi_start = .);
        KEEP(*(.r55.abi.*))
        PROVIDE(r55_abi_end = .);
        *(SORT_BY_ALIGNMENT(.rodata*) SORT_BY_ALIGNMENT(.srodata*))
        *(SORT_BY_ALIGNMENT(.data*) SORT_BY_ALIGNMENT(.sdata*))
        *(.got .got.*)
        *(.r55.tables)
    }
    .bss : { *(.sbss .sbss.* .bss .bss.* COMMON) }

    /* The end of static data. The heap starts at the next page. */
    PROVIDE(_end = .);

    /* Not loaded. GDB unwinds the stack with it. */
    .eh_frame 0 (INFO) : { KEEP(*(.eh_frame)) }

    /DISCARD/ : { *(.eh_frame_hdr .note .note.* .comment) }
}
