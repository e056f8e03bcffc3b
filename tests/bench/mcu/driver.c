/* A bare-metal program that transforms some rows of cells and prints their bytes in hexadecimal.
   "job.h" declares the transform and defines Cell, CELLS, ROWS and `input`. */
#include <stddef.h>
#include <stdint.h>

#ifdef __AVR__
#include <avr/pgmspace.h>
#define IN_FLASH PROGMEM
#define COPY memcpy_P
#else
#define IN_FLASH
#define COPY __builtin_memcpy
#endif

#include "job.h"

static void put(char c);
static size_t transform_and_measure(Cell *cells);

static void put_hex(unsigned long value, int digits) {
    while (digits-- > 0)
        put("0123456789abcdef"[(value >> (4 * digits)) & 15]);
}

/* The rows start one element into the buffer: generated code may ask for no more alignment. */
static void run_rows(void) {
    static Cell buffer[CELLS + 1] __attribute__((aligned(8)));
    Cell *cells = buffer + 1;
    for (size_t row = 0; row < ROWS; row++) {
        COPY(cells, input + row * CELLS, CELLS * sizeof(Cell));
        size_t stack = transform_and_measure(cells);
        put('S');
        put_hex(stack, 8);
        for (size_t i = 0; i < CELLS * sizeof(Cell); i++) {
            if (i % 32 == 0) {
                put('\n');
                put('D');
            }
            put_hex(((const unsigned char *)cells)[i], 2);
        }
        put('\n');
    }
}

#ifdef __AVR__
#include <avr/interrupt.h>
#include <avr/io.h>
#include <avr/sleep.h>

static void put(char c) {
    loop_until_bit_is_set(UCSR0A, UDRE0);
    UDR0 = (uint8_t)c;
}

static size_t transform_and_measure(Cell *cells) {
    transform(cells);
    return 0;
}

/* Sleeping with interrupts off ends the simulation. */
int main(void) {
    UCSR0B = 1 << TXEN0;
    run_rows();
    cli();
    sleep_mode();
}

#else /* Cortex-M */
enum { WRITE_CHARACTER = 3, EXIT = 0x18, EXIT_SUCCEEDED = 0x20026, EXIT_FAILED = 0x20023 };
extern uint32_t free_start[], stack_top[];

static void semihost(uint32_t request, uintptr_t argument) {
    register uint32_t r0 __asm__("r0") = request;
    register uintptr_t r1 __asm__("r1") = argument;
    __asm__ volatile("bkpt 0xab" : "+r"(r0) : "r"(r1) : "memory");
}

static void put(char c) {
    semihost(WRITE_CHARACTER, (uintptr_t)&c);
}

/* Paints the free memory, and sees how far down the transform spoils it. */
static __attribute__((noinline)) size_t transform_and_measure(Cell *cells) {
    const uint32_t paint = 0xc0dec0de;
    volatile uint32_t *top, *word;
    __asm__ volatile("mov %0, sp" : "=r"(top));
    for (word = free_start; word < top; word++)
        *word = paint;
    transform(cells);
    for (word = free_start; word < top && *word == paint; word++)
        ;
    return (size_t)(top - word) * sizeof *word;
}

static void fault(void) {
    semihost(EXIT, EXIT_FAILED);
}

static void reset(void) {
#ifdef __ARM_FP
    *(volatile uint32_t *)0xe000ed88 |= 0xfU << 20; /* switches the FPU on */
    __asm__ volatile("dsb\n\tisb");
#endif
    run_rows();
    semihost(EXIT, EXIT_SUCCEEDED);
}

__attribute__((section(".vectors"), used)) static const struct {
    uint32_t *stack;
    void (*handlers[3])(void);
} vectors = {stack_top, {reset, fault, fault}};
#endif
