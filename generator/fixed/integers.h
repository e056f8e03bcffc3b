/* The integers of a program's tables. */
#ifndef AMQFT_FIXED_TABLE_H
#define AMQFT_FIXED_TABLE_H

#include "fixed/fixed.h"

/* Sets the FixedProgram's `tables` and `exponents`. */
void fixed_tables(const Program *program);

/* Gives a kernel's twiddles the exponent `wanted`, if that costs them at most two bits. With it
   the kernel's sums all fit their words, and need no shifts. */
void fixed_shorten_twiddles(const Program *program, const Stage *stage, int wanted);

#endif
