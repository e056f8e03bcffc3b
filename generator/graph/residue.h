/* Arithmetic modulo a 61-bit prime that has roots of unity of every order up to 2^24.
   Cosines, sines and square roots of two all have images there, so equality is exact. */
#ifndef AMQFT_GRAPH_RESIDUE_H
#define AMQFT_GRAPH_RESIDUE_H

#include <stdint.h>

typedef uint64_t Residue;

#define RESIDUE_PRIME UINT64_C(0x1fffffffff000001)
enum { RESIDUE_NON_SQUARE = 3, RESIDUE_MAX_ORDER = 1 << 24 };

static inline Residue residue_add(Residue a, Residue b) {
    return a + b >= RESIDUE_PRIME ? a + b - RESIDUE_PRIME : a + b;
}

static inline Residue residue_negate(Residue a) {
    return a ? RESIDUE_PRIME - a : 0;
}

static inline Residue residue_subtract(Residue a, Residue b) {
    return residue_add(a, residue_negate(b));
}

static inline Residue residue_multiply(Residue a, Residue b) {
    return (Residue)(__extension__(unsigned __int128) a * b % RESIDUE_PRIME);
}

static inline Residue residue_power(Residue base, uint64_t exponent) {
    Residue power = 1;
    for (; exponent; exponent /= 2, base = residue_multiply(base, base))
        if (exponent % 2)
            power = residue_multiply(power, base);
    return power;
}

static inline Residue residue_invert(Residue a) {
    return residue_power(a, RESIDUE_PRIME - 2);
}

/* The image of e^(2 pi i / order), for a power of two. Order 4 gives the image of i. */
static inline Residue residue_root(int order) {
    return residue_power(RESIDUE_NON_SQUARE, (RESIDUE_PRIME - 1) / (uint64_t)order);
}

#endif
