/* A pass is a run of stages that do not read each other's results. Between passes, all the
   caller's cells share one exponent. */
#ifndef AMQFT_FIXED_PASS_H
#define AMQFT_FIXED_PASS_H

#include "lower/program.h"

typedef struct {
    int first, end; /* its stages */
    bool moves;     /* it only moves cells, and leaves their exponent alone */
    bool last;      /* it leaves the results; only moves may follow */
} Pass;

/* Groups the stages, and adds what the passes lack: each that does more than move then stores
   every live cell, and the last multiplies them by `factor`. */
Pass *fixed_passes(const Shape *shape, Program *program, Number factor, int *count);

#endif
