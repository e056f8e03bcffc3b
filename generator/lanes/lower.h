/* The doors to code in the instructions of a vector unit: fixed point with --simd, and Helium. */
#ifndef AMQFT_LANES_LOWER_H
#define AMQFT_LANES_LOWER_H

#include "lower/program.h"

/* Takes a function whose one version is an unfused program for Helium, with the scale folded in.
   Gives it an integer form, and makes from that the version for each unit that --simd asks for. */
void lanes_lower_fixed(const Spec *spec, const Shape *shape, Function *function);

/* Finds Helium's complex instructions in an unfused floating-point program. */
void lanes_lower_helium(Program *program);

/* Runs the integer form bit for bit, in place. `data` holds the caller's arrays end to end.
   Returns what fixed_run() does. */
int lanes_run(const Program *program, int64_t *data);

#endif
