/* What QEMU's micro:bit (Cortex-M0) and MPS2 AN386 (Cortex-M4) boards have in common. */
MEMORY {
    FLASH : ORIGIN = 0, LENGTH = 256K
    RAM : ORIGIN = 0x20000000, LENGTH = 16K
}

SECTIONS {
    .text : { KEEP(*(.vectors)) *(.text*) *(.rodata*) *(.ARM.exidx*) } > FLASH
    .bss : { *(.bss*) . = ALIGN(4); free_start = .; } > RAM
    stack_top = ORIGIN(RAM) + LENGTH(RAM);
}
