/* The unfactored transform: one algorithm from the first sample to the last harmonic. */
#ifndef AMQFT_ALGORITHM_DIRECT_H
#define AMQFT_ALGORITHM_DIRECT_H

#include "algorithm/plan.h"

/* With more than one lane it does a group of transforms side by side. */
Plan direct_plan(const Spec *spec, const Shape *shape, int lanes);

#endif
