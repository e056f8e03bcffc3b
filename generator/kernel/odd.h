/* The DFT of a small odd prime. */
#ifndef AMQFT_KERNEL_ODD_H
#define AMQFT_KERNEL_ODD_H

#include "kernel/complex.h"

/* Beyond this, a prime's sums take too much code. */
enum { LARGEST_ODD_KERNEL = 31 };

/* A RealFunction. `fused` points to a bool: whether products cost nothing. */
void odd_real(Graph *graph, const void *fused, const Value *x, Complex *bins, int size);

#endif
