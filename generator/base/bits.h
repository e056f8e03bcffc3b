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

static inline int round_up(int n, int multiple) {
    return (n + multiple - 1) / multiple * multiple;
}

/* The remainder from 0 up, whatever the sign of n. */
static inline int modulo(long long n, int period) {
    return (int)((n % period + period) % period);
}

static inline uint64_t gcd_of(uint64_t a, uint64_t b) {
    return b ? gcd_of(b, a % b) : a;
}

/* 0 if it does not fit, or if either is 0. */
static inline uint64_t lcm_of(uint64_t a, uint64_t b) {
    uint64_t product = 0;
    return !a || !b || __builtin_mul_overflow(a / gcd_of(a, b), b, &product) ? 0 : product;
}

/* n itself if it is prime or 1. */
static inline int least_factor(int n) {
    for (int factor = 2; factor <= n / factor; factor++)
        if (n % factor == 0)
            return factor;
    return n;
}

static inline int largest_factor(int n) {
    return least_factor(n) == n ? n : largest_factor(n / least_factor(n));
}

/* The least number whose powers are all the residues of an odd prime but 0. */
static inline int primitive_root(int prime) {
    for (int root = 2;; root++) {
        int order = 1;
        for (long long power = root; power != 1; power = power * root % prime)
            order++;
        if (order == prime - 1)
            return root;
    }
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
