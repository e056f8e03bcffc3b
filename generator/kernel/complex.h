/* Complex arithmetic on the DAG, in either of two forms. Split: one value holds real parts and
   another imaginary parts; scalar code is split. Interleaved: one value holds both, in turn. */
#ifndef AMQFT_KERNEL_COMPLEX_H
#define AMQFT_KERNEL_COMPLEX_H

#include "graph/graph.h"

typedef struct {
    Value re, im; /* interleaved: all is in `re`, and `im` is ZERO */
    bool interleaved;
} Complex;

Complex complex_add(Graph *graph, Complex a, Complex b);
Complex complex_subtract(Graph *graph, Complex a, Complex b);

/* Replaces a and b by a + b and a - b. */
void complex_butterfly(Graph *graph, Complex *a, Complex *b);

Complex complex_negate(Complex a);
Complex complex_conjugate(Graph *graph, Complex a);
Complex complex_swap_parts(Graph *graph, Complex a);
Complex complex_times_i(Graph *graph, Complex a);

/* Multiplies by a real constant. */
Complex complex_scale(Graph *graph, Constant factor, Complex a);

/* Multiplies by re + i im with 4 multiplications and 2 additions. Factors of 0 and 1 drop out,
   and equal magnitudes share their multiplications. In interleaved form the constants repeat
   each number for both lanes of a pair. */
Complex complex_multiply(Graph *graph, Constant re, Constant im, Complex a);

/* Multiplies by factor[0] + i factor[1], which no later pass merges with another constant. */
Complex complex_turn(Graph *graph, const Constant *factor, Complex a);

#endif
