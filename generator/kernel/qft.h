/* The classical quick Fourier transform of Guo, Sitton and Burrus (1998). */
#ifndef AMQFT_KERNEL_QFT_H
#define AMQFT_KERNEL_QFT_H

#include "kernel/complex.h"

/* A RealFunction. `how` is not used. */
void qft_real(Graph *graph, const void *how, const Value *x, Complex *bins, int size);

#endif
