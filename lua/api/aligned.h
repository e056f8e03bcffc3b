#pragma once

#include <stdint.h>

#include "lint.h"

/* For a function that not every file calls. */
#ifndef AMQFT_SPARE
#if defined(__GNUC__) || defined(__clang__)
#define AMQFT_SPARE __attribute__((unused)) inline
#else
#define AMQFT_SPARE inline
#endif
#endif

static AMQFT_SPARE $T *own_aligned(void *start) {
    return ($T *)(void *)((char *)start + (0 - (uintptr_t)start) % 64);
}
