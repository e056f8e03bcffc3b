/* All sweeps of a schedule as one graph. */
#ifndef AMQFT_SWEEP_UNROLLED_H
#define AMQFT_SWEEP_UNROLLED_H

#include "plan/caller.h"
#include "sweep/draft.h"

Drafts unrolled_drafts(const Schedule *schedule, const Caller *caller, bool simplify);

/* The InnerRunner. */
void unrolled_kernel(Graph *graph, const Schedule *inner, Complex *x, int inputs, int outputs);

#endif
