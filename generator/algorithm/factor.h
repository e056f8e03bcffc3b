/* The DFTs factored into small kernels with twiddle factors between. */
#ifndef AMQFT_ALGORITHM_FACTOR_H
#define AMQFT_ALGORITHM_FACTOR_H

#include "algorithm/plan.h"

enum { MAX_FACTORS = 17 };

/* The factors of the number of complex points, in the order they run. The first one may be 1. */
typedef struct {
    int lanes;
    int width; /* complex numbers side by side */
    bool looped;
    int factors[MAX_FACTORS];
    int count; /* 0: the transform is not factored */
} Factoring;

/* The planner. It narrows the vectors where the transform or --kernel is too small for them. */
Factoring factoring_choose(const Spec *spec, int bits);

/* The last twiddles would need a table as long as the data. But the share that depends on the first
   kernel's harmonic can be applied early, and with four kernels or more both tables are short. */
static inline bool factoring_has_short_tables(const Factoring *factoring) {
    return factoring->looped && factoring->count >= 4 && factoring->factors[0] > 1;
}

Plan factor_plan(const Spec *spec, const Shape *shape, const Factoring *factoring);

/* The real transform runs as a complex one of half the size. */
static inline int complex_points(const Spec *spec) {
    return spec->problem.transform == RDFT ? spec->problem.size / 2 : spec->problem.size;
}

#endif
