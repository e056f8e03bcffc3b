/* The classical quick Fourier transform of Guo, Sitton and Burrus (1998). */
#ifndef AMQFT_ALGORITHM_QFT_H
#define AMQFT_ALGORITHM_QFT_H

#include "algorithm/diagram.h"
#include "graph/graph.h"

/* Its DCT and DST, as a SignalFunction for the type tt. `how` is not used. */
void qft_signal(Graph *graph, const void *how, SignalType type, Value *x);

#endif
