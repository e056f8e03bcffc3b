/* Exact real numbers. Each has a residue, which decides equality, and a value in MPFR, which is
   rounded once when it is printed. Equal numbers have equal handles, valid until exit. */
#ifndef AMQFT_GRAPH_NUMBER_H
#define AMQFT_GRAPH_NUMBER_H

#include <mpfr.h>

#include "graph/residue.h"

typedef int32_t Number;

enum { NUMBER_ZERO, NUMBER_ONE, NUMBER_MINUS_ONE, NUMBER_HALF, NUMBER_TWO };
enum { NUMBER_PRECISION = 192 };

Number number_integer(int n);

/* cos and sin of 2 pi k / period, for any k and a power of two as the period. */
Number number_cos(long long k, int period);
Number number_sin(long long k, int period);

/* The square root of 2 to the power `exponent`, which may be negative. */
Number number_root_two(int exponent);

Number number_negate(Number a);
Number number_add(Number a, Number b);
Number number_multiply(Number a, Number b);
Number number_divide(Number a, Number b);

Residue number_residue(Number a);
int number_sign(Number a);
Number number_abs(Number a);
double number_to_double(Number a);

/* The pointer lasts until another number is made. */
mpfr_srcptr number_value(Number a);

#endif
