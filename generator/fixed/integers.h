/* The integers that stand for constants, alone and in the tables that lower/ has built. */
#ifndef AMQFT_FIXED_INTEGERS_H
#define AMQFT_FIXED_INTEGERS_H

#include "fixed/fixed.h"

/* number / 2^exponent, to the nearest integer. */
int64_t fixed_integer(Number number, int exponent);

/* The same within so many bits, where a constant of 1 falls one last place short. */
int32_t fixed_entry(Number number, int exponent, int bits);

/* Sets the FixedProgram's `tables` and `exponents`. */
void fixed_tables(const Program *program);

/* Gives a kernel's twiddles the exponent `wanted`, if that costs them at most two bits. With it
   the kernel's sums all fit their words, and need no shifts. */
void fixed_shorten_twiddles(const Program *program, const Stage *stage, int wanted);

#endif
