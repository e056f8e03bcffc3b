/* The ranges of a scalar stage's variables. */
#ifndef AMQFT_FIXED_BOUNDS_H
#define AMQFT_FIXED_BOUNDS_H

#include "fixed/cells.h"

/* Returns the largest magnitude of each variable of each part, and moves the survey's limits past
   the stage. */
double **fixed_ranges(const Cells *cells, const Stage *stage, Survey *survey);

/* The value of a factor in a round, with its sign. */
double fixed_factor(const Program *program, const Stage *stage, Factor factor, int round, int lane);

#endif
