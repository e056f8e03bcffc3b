/* The numbers that a reference computes with: residues for the exact check, or sums of two doubles,
   which have about 104 bits, for measuring rounding errors. */
#ifndef AMQFT_AUDIT_ALGEBRA_H
#define AMQFT_AUDIT_ALGEBRA_H

#include "number/number.h"

/* All bits zero is 0. */
typedef union {
    struct {
        double high, low;
    };
    Residue residue;
} Real;

typedef struct {
    Real re, im;
} Pair;

typedef struct {
    Real (*ratio)(int numerator, int denominator); /* neither is negative */
    Real (*number)(Number number);
    Pair (*root)(int k, int period); /* e^(2 pi i k / period), for k from 0 to the period */
    Real (*negate)(Real a);
    Real (*add)(Real a, Real b);
    Real (*multiply)(Real a, Real b);
} Algebra;

extern const Algebra algebra_exact, algebra_precise;

static inline Pair pair_add(const Algebra *algebra, Pair a, Pair b) {
    return (Pair){algebra->add(a.re, b.re), algebra->add(a.im, b.im)};
}

static inline Pair pair_scale(const Algebra *algebra, Pair a, Real factor) {
    return (Pair){algebra->multiply(a.re, factor), algebra->multiply(a.im, factor)};
}

static inline Pair pair_multiply(const Algebra *algebra, Pair a, Pair b) {
    Pair turned = {algebra->negate(a.im), a.re};
    return pair_add(algebra, pair_scale(algebra, a, b.re), pair_scale(algebra, turned, b.im));
}

/* All roots of unity of one period, as products from two short tables. */
typedef struct {
    const Algebra *algebra;
    int period, block;
    Pair *fine, *coarse;
} Roots;

Roots roots_new(const Algebra *algebra, int period);

/* e^(2 pi i k / period), for any k. */
Pair roots_at(const Roots *roots, long long k);

/* The square root of n > 0. Residues need roots of unity of order 4n. */
Real algebra_sqrt(const Algebra *algebra, int n);

#endif
