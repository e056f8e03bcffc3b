/* The algorithms: each builds an unfactored DFT into a graph. */
#ifndef AMQFT_KERNEL_KERNEL_H
#define AMQFT_KERNEL_KERNEL_H

#include "kernel/complex.h"
#include "problem/spec.h"

/* Replaces x[0..size) by its forward DFT in natural order, by the algorithm and variant of
   `spec`. Any power of two from 1 will do, in either form of Complex. */
void kernel_complex(Graph *graph, const Spec *spec, Complex *x, int size);

/* The same in the direction of `spec`. The matrix is symmetric, so its transpose needs no graph of
   its own: it only reads the harmonics from the other end. */
void kernel_directed(Graph *graph, const Spec *spec, Complex *x, int size);

/* The forward DFT of the real x[0..size), as split bins[0..size/2]. */
void kernel_real(Graph *graph, const Spec *spec, const Value *x, Complex *bins, int size);

#endif
