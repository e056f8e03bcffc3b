/* Arithmetic modulo a prime of 61 or 62 bits that has all the roots of unity of one function.
   Cosines, sines and square roots all have images there, so equality is exact. */
#ifndef AMQFT_NUMBER_RESIDUE_H
#define AMQFT_NUMBER_RESIDUE_H

#include <stdint.h>

typedef uint64_t Residue;

typedef struct {
    Residue prime;
    uint64_t order; /* it has roots of unity of every order that divides this */
    Residue root;   /* one of that very order */
} Modulus;

/* The one in use, which number_use_field() sets. At first it serves the powers of two. */
extern Modulus residue_modulus;

/* The same for the same order. Its prime is 0 if there is none, as for an order of 0. */
Modulus residue_find_modulus(uint64_t order);

static inline Residue residue_add(Residue a, Residue b) {
    return a + b >= residue_modulus.prime ? a + b - residue_modulus.prime : a + b;
}

static inline Residue residue_negate(Residue a) {
    return a ? residue_modulus.prime - a : 0;
}

static inline Residue residue_subtract(Residue a, Residue b) {
    return residue_add(a, residue_negate(b));
}

static inline Residue residue_multiply(Residue a, Residue b) {
    return (Residue)(__extension__(unsigned __int128) a * b % residue_modulus.prime);
}

static inline Residue residue_power(Residue base, uint64_t exponent) {
    Residue power = 1;
    for (; exponent; exponent /= 2, base = residue_multiply(base, base))
        if (exponent % 2)
            power = residue_multiply(power, base);
    return power;
}

static inline Residue residue_invert(Residue a) {
    return residue_power(a, residue_modulus.prime - 2);
}

/* The image of e^(2 pi i / order). Order 4 gives the image of i. */
Residue residue_root(int order);

#endif
