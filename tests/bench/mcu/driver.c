/* A bare-metal program that transforms some rows of cells and prints their bytes in hexadecimal.
   "job.h" declares the transform and defines Cell, Result, CELLS, RESULTS, ROWS, IN_PLACE and
   `input`. */
#include <stddef.h>
#include <stdint.h>

#ifdef __AVR__
#include <avr/pgmspace.h>
#define IN_FLASH PROGMEM
#define READ(to, from) memcpy_P(to, from, sizeof(Cell))
#else
#define IN_FLASH
#define READ(to, from) (*(volatile Cell *)(to) = *(from))
#endif

#include "job.h"

#if IN_PLACE
#define TRANSFORM(cells) transform(cells)
#else
#define TRANSFORM(cells) transform(cells, results + 1)
static Result results[RESULTS + 1] __attribute__((aligned(8)));
#endif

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
#if IN_PLACE
    const unsigned char *bytes = (const unsigned char *)cells;
#else
    const unsigned char *bytes = (const unsigned char *)(results + 1);
#endif
    for (size_t row = 0; row < ROWS; row++) {
        for (size_t i = 0; i < CELLS; i++)
            READ(cells + i, input + row * CELLS + i);
        size_t stack = transform_and_measure(cells);
        put('S');
        put_hex(stack, 8);
        for (size_t i = 0; i < RESULTS * sizeof(Result); i++) {
            if (i % 32 == 0) {
                put('\n');
                put('D');
            }
            put_hex(bytes[i], 2);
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
    TRANSFORM(cells);
    return 0;
}

/* Sleeping with interrupts off ends the simulation. */
int main(void) {
    UCSR0B = 1 << TXEN0;
    run_rows();
    cli();
    sleep_mode();
}

#else
static const uint32_t PAINT = 0xc0dec0de;
static volatile uint32_t *stack_limit(void);

/* Paints the free memory, and sees how far down the transform spoils it. */
static __attribute__((noinline)) size_t transform_and_measure(Cell *cells) {
    volatile uint32_t *top, *word, *limit = stack_limit();
#ifdef __riscv
    __asm__ volatile("mv %0, sp" : "=r"(top));
#else
    __asm__ volatile("mov %0, sp" : "=r"(top));
#endif
    for (word = limit; word < top; word++)
        *word = PAINT;
    TRANSFORM(cells);
    for (word = limit; word < top && *word == PAINT; word++)
        ;
    return (size_t)(top - word) * sizeof *word;
}
#endif

#ifdef __riscv
enum { WRITE = 64, EXIT = 93, STACK_WORDS = 8192 };

static void ask_linux(long request, long a, const void *b, long c) {
    register long a7 __asm__("a7") = request, a0 __asm__("a0") = a, a2 __asm__("a2") = c;
    register const void *a1 __asm__("a1") = b;
    __asm__ volatile("ecall" : "+r"(a0) : "r"(a7), "r"(a1), "r"(a2) : "memory");
}

static void put(char c) {
    ask_linux(WRITE, 1, &c, 1);
}

static volatile uint32_t *stack_limit(void) {
    return (uint32_t *)__builtin_frame_address(0) - STACK_WORDS;
}

void reset(void) {
    run_rows();
    ask_linux(EXIT, 0, NULL, 0);
}

#elif !defined(__AVR__) /* Cortex-M */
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

static volatile uint32_t *stack_limit(void) {
    return free_start;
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
