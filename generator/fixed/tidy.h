/* Small rewrites of a finished part. Until the last of them, variable i is the result of step i. */
#ifndef AMQFT_FIXED_TIDY_H
#define AMQFT_FIXED_TIDY_H

#include "fixed/fixed.h"

/* Drops the steps that no store needs. */
void fixed_drop_dead(FixedPart *part);

/* Makes one step of a FIXED_SCALE and the only sum that uses it, which leaves the former dead.
   Constants must have 32 bits. */
void fixed_fuse(FixedPart *part);

/* Closes the gaps that stores leave in the numbers of the variables. */
void fixed_number_variables(FixedPart *part);

#endif
