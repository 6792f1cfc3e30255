/* rvemu starts a flat binary at the first byte of its memory. */

ENTRY(_start)

SECTIONS
{
    . = 0x80000000;
    .text : { *(.text._start) *(.text .text.*) }
    .data : { *(.rodata* .srodata* .data* .sdata* .bss* .sbss*) }
    /DISCARD/ : { *(.eh_frame) }
}
