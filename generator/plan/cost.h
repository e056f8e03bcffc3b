/* The cost model. It is plain arithmetic on the options, so a choice is the same on every host. */
#ifndef AMQFT_PLAN_COST_H
#define AMQFT_PLAN_COST_H

#include "method/schedule.h"

typedef struct {
    double amounts[COST_COUNT];
    double cycles; /* their sum, by the target's weights */
} Cost;

void cost_charge(Cost *cost, const Form *form, CostKind kind, double amount);
void cost_add(Cost *sum, const Cost *part);

/* One of `count` equal shares. */
Cost cost_shared(Cost cost, int count);

/* `bytes` is how much data the whole function works on. */
Cost cost_of_sweep(const Sweep *sweep, const Form *form, double bytes);

/* From the sum of a function's sweeps to the cost of a call. */
Cost cost_of_function(Cost sweeps, const Form *form, double bytes);

/* Adds what code of that length costs to fetch. It is no sum over parts, so it is added last. */
Cost cost_with_fetching(Cost cost, const Form *form);

#endif
