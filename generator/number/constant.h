/* What a value is multiplied by: a number for each lane of a vector and each round of a loop.
   A Number is a Constant as it stands, the same everywhere. Equal constants have equal handles. */
#ifndef AMQFT_NUMBER_CONSTANT_H
#define AMQFT_NUMBER_CONSTANT_H

#include <stdbool.h>

#include "number/number.h"

typedef int32_t Constant;

enum { MAX_LANES = 16 };

static inline bool constant_is_number(Constant c) {
    return c >= 0;
}

/* The counter of one loop of a nest, as a digit of the round's number: round / step % count. */
typedef struct {
    int step, count;
} Digit;

enum { MAX_DIGITS = 16 };

/* From numbers[entry * lanes + lane], where the digits, most significant first, make the entry. */
Constant constant_over(const Number *numbers, const Digit *digits, int digit_count, int lanes);

/* From numbers[round * lanes + lane]. */
Constant constant_make(const Number *numbers, int rounds, int lanes);

Number constant_at(Constant c, int round, int lane);

/* After how many rounds the numbers repeat: 1 if every round has the same. */
int constant_rounds(Constant c);

/* Whether its numbers change along the loop whose digit has this step. */
bool constant_changes(Constant c, int step);

/* All its numbers, without the repetitions of rounds and lanes. */
int constant_length(Constant c);
Number constant_number(Constant c, int index);

/* After how many lanes the numbers repeat: a power of two. */
int constant_period(Constant c);

/* Lane i has the numbers of lane from[i]. */
Constant constant_shuffled(Constant c, const uint8_t *from, int lanes);

Constant constant_negate(Constant c);
Constant constant_multiply(Constant a, Constant b);
Constant constant_divide(Constant a, Constant b);

/* Whether its first number that is not zero is negative. */
bool constant_is_negative(Constant c);

/* Whether all its numbers are 1 or -1. */
bool constant_is_sign(Constant c);

bool constant_has_zero(Constant c);

#endif
