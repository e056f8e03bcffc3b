/* Exact real numbers. Each has a residue, which decides equality, and a value in MPFR, which is
   rounded once when it is printed. Equal numbers have equal handles, valid until exit. */
#ifndef AMQFT_NUMBER_NUMBER_H
#define AMQFT_NUMBER_NUMBER_H

#include <mpfr.h>

#include "number/residue.h"

typedef int32_t Number;

/* A number and its negative differ in the lowest bit. */
enum { NUMBER_ZERO = 0, NUMBER_ONE = 2, NUMBER_MINUS_ONE = 3, NUMBER_HALF = 4, NUMBER_TWO = 6 };
enum { NUMBER_PRECISION = 192 };

/* Numbers belong to a field, which has the roots of unity of some orders. Only those of the field
   in use, and those that have names, can be computed with. Values can be read at any time. */

/* Returns the field for all orders that divide `order`, or -1 if no prime serves. */
int number_field(uint64_t order);
void number_use_field(int field);

Number number_integer(int n);

/* A finite double, exactly. */
Number number_from_double(double value);

/* For a residue and a value that were worked out together. A number that obeys no identity, such
   as a weight of the Vorbis window, may have a random residue. */
Number number_make(Residue residue, mpfr_srcptr value);

/* Of n > 0. The field needs the order lcm(8, n). */
Number number_sqrt(int n);

/* cos and sin of 2 pi k / period, for any k. The field needs the order lcm(4, period). */
Number number_cos(long long k, int period);
Number number_sin(long long k, int period);

/* The square root of 2 to the power `exponent`, which may be negative. */
Number number_root_two(int exponent);

static inline Number number_negate(Number a) {
    return a == NUMBER_ZERO ? a : a ^ 1;
}
Number number_add(Number a, Number b);
Number number_multiply(Number a, Number b);
Number number_divide(Number a, Number b);

Residue number_residue(Number a);
int number_sign(Number a);
Number number_abs(Number a);
double number_to_double(Number a);

mpfr_srcptr number_value(Number a);

#endif
