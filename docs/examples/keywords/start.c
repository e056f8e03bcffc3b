/* What a Cortex-M needs before newlib's start-up code, and a heap for the recording. */
#include <stddef.h>
#include <stdint.h>

void newlib_start(void) __asm__("_start");
intptr_t newlib_grow_heap(ptrdiff_t bytes) __asm__("_sbrk");

extern char heap[]; /* the Makefile gives its address */

intptr_t newlib_grow_heap(ptrdiff_t bytes) {
    enum { HEAP_BYTES = 15 << 20 }; /* the stack may lie above */
    static ptrdiff_t used;
    if (bytes > HEAP_BYTES - used)
        return -1;
    used += bytes;
    return (intptr_t)&heap[used - bytes];
}

static void reset(void) {
    *(volatile uint32_t *)0xe000ed88 |= 0xfU << 20; /* switches the FPU and Helium on */
    __asm__ volatile("dsb\n\tisb");
    newlib_start();
}

__attribute__((section(".vectors"), used)) static const struct {
    uintptr_t stack;
    void (*reset)(void);
} vectors = {0x20008000, reset};
