/* Integers that stand for real values, and the part that their steps go to. */
#ifndef AMQFT_FIXED_BUILDER_H
#define AMQFT_FIXED_BUILDER_H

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

/* A part under construction. Until it is done, variable i is the result of step i. */
typedef struct {
    const FixedProgram *format;
    FixedPart *part;
    const Origin *origin; /* given to new steps */
    int fine;             /* an exponent that is as precise as the stage needs */
    int roomy;            /* an exponent at which all the stage's values fit */
    int faint;            /* up to this exponent, a rounding hardly shows in the results */
} Builder;

/* The least exponent at which a magnitude fits so many bits. */
int fixed_fit(double magnitude, int bits);

/* A bound on the magnitude of what is computed. */
double fixed_size(Scaled a);

/* Appends a step whose result is `value`, and returns that with its variable. */
Scaled fixed_emit(Builder *builder, FixedStep step, Scaled value);

#endif
