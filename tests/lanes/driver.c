/* Reads the file "memory", calls run() on its bytes, and writes them back. It builds for Linux,
   and for QEMU's Cortex-M55 board without a C library. The test defines SIZE and run(). */
#include <stdint.h>

void run(unsigned char *memory);

#ifdef __linux__
#include <stdio.h>

int main(void) {
    static unsigned char memory[SIZE] __attribute__((aligned(64)));
    FILE *file = fopen("memory", "r+b");
    if (!file || fread(memory, 1, SIZE, file) != SIZE)
        return 1;
    run(memory);
    rewind(file);
    return fwrite(memory, 1, SIZE, file) != SIZE || fclose(file) != 0;
}

#else
enum { OPEN = 1, WRITE = 5, READ = 6, SEEK = 10, EXIT = 0x18, FOR_UPDATE = 3 };
enum { EXIT_SUCCEEDED = 0x20026, EXIT_FAILED = 0x20023 };
enum { STACK_TOP = 0x20080000, LARGE_MEMORY = 0x60000000 };

static uintptr_t semihost(uintptr_t request, uintptr_t argument) {
    register uintptr_t r0 __asm__("r0") = request;
    register uintptr_t r1 __asm__("r1") = argument;
    __asm__ volatile("bkpt 0xab" : "+r"(r0) : "r"(r1) : "memory");
    return r0;
}

static uintptr_t ask(uintptr_t request, uintptr_t a, uintptr_t b, uintptr_t c) {
    uintptr_t block[] = {a, b, c};
    return semihost(request, (uintptr_t)block);
}

static void fault(void) {
    semihost(EXIT, EXIT_FAILED);
}

void reset(void) {
    *(volatile uint32_t *)0xe000ed88 |= 0xfU << 20; /* switches the FPU and Helium on */
    __asm__ volatile("dsb\n\tisb");
    uintptr_t file = ask(OPEN, (uintptr_t) "memory", FOR_UPDATE, sizeof "memory" - 1);
    if (ask(READ, file, LARGE_MEMORY, SIZE) != 0)
        fault();
    run((unsigned char *)LARGE_MEMORY);
    if (ask(SEEK, file, 0, 0) != 0 || ask(WRITE, file, LARGE_MEMORY, SIZE) != 0)
        fault();
    semihost(EXIT, EXIT_SUCCEEDED);
}

__attribute__((section(".vectors"), used)) static const struct {
    uintptr_t stack;
    void (*handlers[3])(void);
} vectors = {STACK_TOP, {reset, fault, fault}};
#endif
