#include "base/pool.h"

#include <gmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Blocks form a ring in order of age. */
typedef struct Block {
    _Alignas(max_align_t) struct Block *older;
    struct Block *newer;
    PoolMark serial;
    size_t capacity;
    size_t used;
} Block;

static Block ring = {.older = &ring, .newer = &ring};
static Block kept = {.older = &kept, .newer = &kept};
static PoolMark next_serial = 1;

void *pool_granted(void *memory) {
    if (!memory)
        fail("out of memory; try a smaller size");
    return memory;
}

static void *allocate_for_gmp(size_t bytes) {
    return pool_granted(malloc(bytes));
}

static void *reallocate_for_gmp(void *memory, size_t old_bytes, size_t bytes) {
    (void)old_bytes;
    return pool_granted(realloc(memory, bytes));
}

/* GMP's own functions, which MPFR uses too, abort. They must be replaced before its first use. */
__attribute__((constructor)) static void guard_gmp(void) {
    mp_set_memory_functions(allocate_for_gmp, reallocate_for_gmp, NULL);
}

static size_t checked_bytes(size_t count, size_t size) {
    if (size != 0 && count > SIZE_MAX / 4 / size)
        fail("out of memory; try a smaller size");
    return count * size;
}

static Block *link_block(Block *block) {
    block->older->newer = block;
    block->newer->older = block;
    return block;
}

static Block *unlink_block(Block *block) {
    block->older->newer = block->newer;
    block->newer->older = block->older;
    return block;
}

void *pool_allocate(size_t count, size_t size) {
    size_t bytes = checked_bytes(count, size);
    Block *block = pool_granted(calloc(1, sizeof(Block) + bytes));
    *block = (Block){ring.older, &ring, next_serial++, bytes, bytes};
    return link_block(block) + 1;
}

void *pool_reserve(void *memory, size_t count, size_t size) {
    if (!memory)
        return pool_allocate(count, size);
    size_t bytes = checked_bytes(count, size);
    Block *block = (Block *)memory - 1;
    if (bytes > block->capacity) {
        block = pool_granted(realloc(block, sizeof(Block) + 2 * bytes));
        link_block(block)->capacity = 2 * bytes;
    }
    /* Spare capacity stays untouched, so that the system need not back it. */
    if (bytes > block->used) {
        memset((char *)(block + 1) + block->used, 0, bytes - block->used);
        block->used = bytes;
    }
    return block + 1;
}

void pool_free(void *memory) {
    if (memory)
        free(unlink_block((Block *)memory - 1));
}

void *pool_keep(void *memory) {
    Block *block = unlink_block((Block *)memory - 1);
    block->older = kept.older;
    block->newer = &kept;
    return link_block(block) + 1;
}

PoolMark pool_mark(void) {
    return next_serial;
}

void pool_release(PoolMark mark) {
    Block *block = ring.older;
    while (block != &ring && block->serial >= mark) {
        Block *older = block->older;
        free(block);
        block = older;
    }
    ring.older = block;
    block->newer = &ring;
}

char *pool_format(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    ENSURE(length >= 0);
    char *text = NEW(char, length + 1);
    va_start(arguments, format);
    (void)vsnprintf(text, (size_t)length + 1, format, arguments);
    va_end(arguments);
    return text;
}
