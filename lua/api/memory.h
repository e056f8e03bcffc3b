#pragma once

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "lint.h"

/* Blocks start at multiples of 64 bytes. Where the system can do that, plain free() takes them. */
#if defined(__unix__) || defined(__APPLE__)

#ifndef __cplusplus
int posix_memalign(void **block, size_t alignment, size_t bytes); /* NOLINT */
#endif

static void *own_allocate(size_t bytes) {
    void *block;
    return posix_memalign(&block, 64, bytes ? bytes : 1) == 0 ? block : NULL;
}

static void own_release(void *block) {
    free(block);
}

#else

/* The byte before a block says how far back its memory starts. */
static void *own_allocate(size_t bytes) {
    unsigned char *start = bytes <= SIZE_MAX - 64 ? (unsigned char *)malloc(bytes + 64) : NULL;
    if (!start)
        return NULL;
    unsigned char gap = (unsigned char)(64 - (uintptr_t)start % 64);
    start[gap - 1] = gap;
    return start + gap;
}

static void own_release(void *block) {
    if (block)
        free((unsigned char *)block - ((unsigned char *)block)[-1]);
}

#endif
