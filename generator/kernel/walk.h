/* The walk over AM-QFT's decomposition tree. */
#ifndef AMQFT_KERNEL_WALK_H
#define AMQFT_KERNEL_WALK_H

#include "kernel/complex.h"
#include "kernel/diagram.h"

/* Replaces the samples of a dc or ds signal by its harmonics. Both are as many, and stand in
   rising order from x[0]. `how` is the function's own business. */
typedef void SignalFunction(Graph *graph, const void *how, SignalType type, Value *x);

/* AM-QFT's SignalFunction, for the types tt, ot, to and oo. `variant` is a Variant. */
void walk_signal(Graph *graph, const void *variant, SignalType type, Value *x);

/* The forward DFT of the real x[0..size), as split bins[0..size/2]. */
typedef void RealFunction(Graph *graph, const void *how, const Value *x, Complex *bins, int size);

/* D_r: a RealFunction with `function` for its children. The size may be odd. */
void walk_real(Graph *graph, SignalFunction *function, const void *how, const Value *x,
               Complex *bins, int size);

/* D_c: replaces x[0..size) by its forward DFT, with `real` for its children. */
void walk_complex(Graph *graph, RealFunction *real, const void *how, Complex *x, int size);

#endif
