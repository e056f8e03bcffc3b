/* How large each value of a stage can get, over all inputs. */
#ifndef AMQFT_FIXED_RANGE_H
#define AMQFT_FIXED_RANGE_H

#include "fixed/cells.h"

/* What is known of each cell. A twiddle mixes it with its partner, but keeps their modulus. */
typedef struct {
    const Cells *cells;
    double *bound;   /* on a cell's magnitude */
    double *modulus; /* on that of the cell and its partner */
} Limits;

/* Returns the largest magnitude of each variable of each part, and moves `limits` past the stage.
 */
double **fixed_ranges(const Stage *stage, Limits *limits);

/* The value of a factor in a round, with its sign. */
double fixed_factor(const Program *program, const Stage *stage, Factor factor, int round);

#endif
