/* From a plan's simplified graphs to a program. */
#ifndef AMQFT_LOWER_LOWER_H
#define AMQFT_LOWER_LOWER_H

#include "algorithm/plan.h"
#include "lower/program.h"

/* Frees the plan's graphs. */
Program lower_plan(const Spec *spec, const Shape *shape, const Plan *plan);

#endif
