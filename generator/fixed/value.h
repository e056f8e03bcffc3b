/* Arithmetic on integers that stand for real values. Each operation emits steps, picks the binary
   point of its result, and keeps account of the error. */
#ifndef AMQFT_FIXED_VALUE_H
#define AMQFT_FIXED_VALUE_H

#include "fixed/fixed.h"

/* The value is variable * 2^exponent, or minus that. All amounts count last places of the input. */
typedef struct {
    int variable, exponent;
    bool negated;
    double range;  /* of the exact value */
    double offset; /* added on purpose, for a rounding to come */
    double error;  /* a bound on what else parts it from the exact value */
    double bias;   /* the mean of that */
} Scaled;

/* A factor as an integer times 2^exponent. */
typedef struct {
    FixedStep step; /* with `amount`, or `tabled` and `place` */
    int exponent;
    bool negated;
    double magnitude; /* the largest of any round */
    double error;
} Multiplier;

/* A part under construction. Until it is done, variable i is the result of step i. */
typedef struct {
    const FixedProgram *format;
    FixedPart *part;
    const Origin *origin; /* given to new steps */
    int fine;             /* an exponent that is as precise as the stage needs */
    int roomy;            /* an exponent at which all the stage's values fit */
} Builder;

/* The least exponent at which a magnitude fits so many bits. */
int fixed_fit(double magnitude, int bits);

/* number / 2^exponent, to the nearest integer. */
int64_t fixed_integer(Number number, int exponent);

/* A bound on the magnitude of what is computed. */
double fixed_size(Scaled a);

/* Words have no more bits than results, so every rounding inside shows. */
static inline bool fixed_is_tight(const FixedProgram *format) {
    return format->word_bits == format->element_bits;
}

/* Appends a step whose result is `value`, and returns that with its variable. */
Scaled fixed_emit(Builder *builder, FixedStep step, Scaled value);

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
