/* The classical quick Fourier transform of Guo, Sitton and Burrus (1998). */
#ifndef AMQFT_KERNEL_QFT_H
#define AMQFT_KERNEL_QFT_H

#include "graph/graph.h"
#include "kernel/diagram.h"

/* Its DCT and DST, as a SignalFunction for the type tt. `how` is not used. */
void qft_signal(Graph *graph, const void *how, SignalType type, Value *x);

#endif
