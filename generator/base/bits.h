/* Small integer helpers. */
#ifndef AMQFT_BASE_BITS_H
#define AMQFT_BASE_BITS_H

#include <stdbool.h>
#include <stdint.h>

static inline bool is_power_of_two(long long n) {
    return n > 0 && (n & (n - 1)) == 0;
}

/* Rounds down; n is positive. */
static inline int log2_of(int n) {
    return 31 - __builtin_clz((unsigned)n);
}

static inline int min_of(int a, int b) {
    return a < b ? a : b;
}

static inline int max_of(int a, int b) {
    return a > b ? a : b;
}

/* Reverses the bits of an index below `range`, a power of two. */
static inline int reverse_bits(int index, int range) {
    int reversed = 0;
    for (; range > 1; range /= 2, index /= 2)
        reversed = 2 * reversed + index % 2;
    return reversed;
}

/* Folds a word into a hash. */
static inline uint64_t hash_mix(uint64_t hash, uint64_t word) {
    hash = (hash ^ word) * 0x9e3779b97f4a7c15U;
    return hash ^ (hash >> 32);
}

#endif
