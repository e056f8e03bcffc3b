#pragma once

#include <stddef.h>
#include <stdint.h>

#include "lint.h"

/* A plan is made twice by the same code: without memory to learn its size, and then in earnest. */
typedef struct {
    char *start; /* or NULL */
    unsigned long long bytes;
} any_arena;

/* `bytes` of the memory are in use. */
static any_arena any_arena_at(void *memory, size_t bytes) {
    any_arena arena = {NULL, bytes + $ALIGNMENT};
    if (memory) {
        arena.start = (char *)memory;
        arena.bytes = bytes + (0 - ((uintptr_t)memory + bytes)) % $ALIGNMENT;
    }
    return arena;
}

/* NULL while the plan is only measured. */
static void *any_take(any_arena *arena, ptrdiff_t count, size_t size) {
    void *block = arena->start ? arena->start + (size_t)arena->bytes : NULL;
    arena->bytes += ((unsigned long long)count * size + $ALIGNMENT - 1) / $ALIGNMENT * $ALIGNMENT;
    return block;
}

/* The cells that an array takes of a work area, so that the next one is aligned too. */
static ptrdiff_t any_room(ptrdiff_t cells) {
    const ptrdiff_t unit = $ALIGNMENT / sizeof($T);
    return (cells + unit - 1) & -unit;
}
