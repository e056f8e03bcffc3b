/* Filling in the slots of a round, and building its arithmetic. */
#ifndef AMQFT_SWEEP_ROUND_H
#define AMQFT_SWEEP_ROUND_H

#include "sweep/slots.h"

Round round_new(const Sweep *sweep, Share share, const Form *form);
void round_free(Round *round);

/* Fills in one round of a share. */
void round_set(Round *round, const ShareNest *nest, const Counters *counters);

/* Runs a flat schedule on values, as the kernel of a sweep. */
typedef void InnerRunner(Graph *graph, const Schedule *inner, Complex *x, int inputs, int outputs);

/* Builds the arithmetic, from the vectors that are read to those that are written. */
void round_build(const Round *round, Graph *graph, const Constant *constants,
                 InnerRunner *run_inner, const Value *read, Value *written, bool interleaved);

#endif
