/* The cost model. It is plain arithmetic on the options, so a choice is the same on every host. */
#ifndef AMQFT_PLAN_COST_H
#define AMQFT_PLAN_COST_H

#include "method/schedule.h"

typedef struct {
    double cycles;
    double instructions; /* in the code, however often they run */
} Cost;

/* `bytes` is how much data the whole function works on. */
Cost cost_of_sweep(const Sweep *sweep, const Form *form, double bytes);

/* From the sum of a function's sweeps to the cost of a call. */
Cost cost_of_function(Cost sweeps, const Form *form, double bytes);

#endif
