/* What QEMU's micro:bit (Cortex-M0), MPS2 AN386 (M4) and MPS3 AN547 (M55) have in common. */
MEMORY {
    FLASH : ORIGIN = 0, LENGTH = 256K
    RAM : ORIGIN = 0x20000000, LENGTH = 16K
}

SECTIONS {
    .text : { KEEP(*(.vectors)) *(.text*) *(.rodata*) *(.ARM.exidx*) } > FLASH
    .bss : { *(.bss*) . = ALIGN(4); free_start = .; } > RAM
    stack_top = ORIGIN(RAM) + LENGTH(RAM);
}
