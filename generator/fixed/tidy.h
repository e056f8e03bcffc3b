/* Small rewrites of a finished part. Until the last of them, variable i is the result of step i. */
#ifndef AMQFT_FIXED_TIDY_H
#define AMQFT_FIXED_TIDY_H

#include "fixed/fixed.h"

/* Drops the steps that no store needs. */
void fixed_drop_dead(FixedPart *part);

/* A butterfly that halves has the ends d = (a >> 1) - (b >> 1) and (a - (a >> 1)) + (b >> 1). The
   second becomes a - d, which has the same bits and takes a step less. */
void fixed_share_roundings(const FixedProgram *format, FixedPart *part);

/* Has products add to another term in one step, as DSP instructions do. Where a butterfly needs
   a + p and a - p, the second becomes 2a - (a + p), whose doubling is free on ARM. */
void fixed_fuse(const FixedProgram *format, FixedPart *part);

/* Closes the gaps that stores leave in the numbers of the variables. */
void fixed_number_variables(FixedPart *part);

#endif
