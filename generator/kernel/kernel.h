/* The kernels: each builds one unfactored transform into a graph, and replaces the values in x.
   A size is a power of two, which the chosen algorithm does, or a small odd prime. */
#ifndef AMQFT_KERNEL_KERNEL_H
#define AMQFT_KERNEL_KERNEL_H

#include "kernel/complex.h"
#include "kernel/odd.h"
#include "problem/settings.h"
#include "problem/signal.h"

typedef struct {
    Algorithm algorithm;
    int variant;
    bool fused;     /* products will fuse into sums, so saving them is no gain */
    bool all_fused; /* the user wants no product left */
} Kernels;

/* In natural order, in either form of Complex. */
void kernel_complex(Graph *graph, const Kernels *kernels, Complex *x, int size, bool inverse);

/* From the real parts of x[0..size) to the split bins x[0..size/2], or the transpose of that. */
void kernel_real(Graph *graph, const Kernels *kernels, Complex *x, int size, bool transposed);

/* AM-QFT on the real parts, for a signal of the context dc or ds. */
void kernel_signal(Graph *graph, const Kernels *kernels, Complex *x, SignalType type,
                   bool transposed);

typedef struct {
    double additions, multiplications;
    double turns; /* products by i, which cost a shuffle where both parts share a vector */
} Operations;

/* About what a kernel costs, without building it. The context tells which kernel. */
Operations kernel_operations(SignalType type);

#endif
