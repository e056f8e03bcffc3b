/* Arithmetic on integers that stand for real values. Each operation emits steps, picks the binary
   point of its result, and keeps account of the error. */
#ifndef AMQFT_FIXED_VALUE_H
#define AMQFT_FIXED_VALUE_H

#include "fixed/builder.h"

/* A factor as an integer times 2^exponent. */
typedef struct {
    FixedStep step; /* with `amount`, or `tabled` and `place` */
    int exponent;
    bool negated;
    double magnitude; /* the largest of any round */
    double error;
} Multiplier;

/* Words have no more bits than results, so every rounding inside shows. */
static inline bool fixed_is_tight(const FixedProgram *format) {
    return format->word_bits == format->element_bits;
}

Scaled fixed_negate(Scaled a);

/* `range` is that of the exact result. */
Scaled fixed_add(Builder *builder, Scaled a, Scaled b, double range);
Scaled fixed_multiply(Builder *builder, Scaled a, Multiplier factor, double range);
Scaled fixed_multiply_number(Builder *builder, Scaled a, Number factor, double range);

/* The sum, as a result at `exponent`: it saturates at once if that saves a bit. */
Scaled fixed_add_last(Builder *builder, Scaled a, Scaled b, double range, int exponent);

/* Adds a power of two, or its negative, to the value and its offset. */
Scaled fixed_offset(Builder *builder, Scaled a, double amount);

/* Rounds to `exponent`. With the `bits` of an element it saturates too; a word must have room. */
Scaled fixed_round(Builder *builder, Scaled a, int exponent, int bits);

#endif
