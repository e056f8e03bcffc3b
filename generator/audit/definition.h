/* What a function must compute, restated from its options alone. It shares nothing with
   problem/shape.c or problem/kind.c, so that a slip in either shows as a failed check.

   The inputs fill a grid of complex numbers. Along each axis in turn, every line of it becomes a
   weighted sum with roots of unity. Each output element is one part of one point of the result. */
#ifndef AMQFT_AUDIT_DEFINITION_H
#define AMQFT_AUDIT_DEFINITION_H

#include <stddef.h>

#include "problem/problem.h"

/* The points that go into an axis's sum, or come out of it. Point j has index first + j * step.
   Weights are powers of the square root of 2, and the two end points have one more each. */
typedef struct {
    int count, first, step;
    int weight, first_weight, last_weight;
    int kept;  /* so many from the first exist */
    int shift; /* point j has the cell of point j + shift, in a circle */
    bool windowed;
    int window_first; /* the window's weight for point 0 */
} Points;

typedef enum { KEEP_BOTH, KEEP_COSINES, KEEP_SINES } Keep;

/* The sum of x e^(+-2 pi i n k / period) over the inputs' indices n, for each output index k. */
typedef struct {
    int period;
    bool positive; /* the sign of the exponent */
    Keep keep;
    Points in, out;
    int window_length;
    int divisor; /* of every result; if `rooted`, its square root is */
    bool rooted;
} Axis;

/* What one element of the caller's arrays holds. */
typedef struct {
    int point; /* of the grid, row by row */
    bool imaginary, used;
} Term;

/* The arrays of the inputs, or of the outputs. */
typedef struct {
    int arrays;
    int length;       /* elements of one transform in each */
    int pair, stride; /* 2 if they come as complex numbers, else 1; these lie `stride` apart */
    int distance;     /* cells between transforms */
    Term *terms;      /* arrays * length, array after array */
} Elements;

typedef struct {
    int rank;
    Axis axes[MAX_RANK];
    const struct Window *window;
    const Problem *problem; /* for its --scale */
    bool in_place;
    bool squared;     /* an output is re^2 + im^2 of its point */
    bool accumulates; /* results are added to their cells */
    Elements in, out;
} Definition;

Definition definition_of(const Problem *problem);

/* The elements of one transform, in all arrays. */
static inline int elements_count(const Elements *side) {
    return side->arrays * side->length;
}

/* The cell of its array that holds an element of one transform of a batch. */
static inline int elements_cell(const Elements *side, int transform, int element) {
    int at = element % side->length;
    return transform * side->distance + (at - at % side->pair) * side->stride + at % side->pair;
}

/* The cells of each array, for a group of transforms. */
static inline int elements_span(const Elements *side, int transforms) {
    return elements_cell(side, transforms - 1, side->length - 1) + 1;
}

/* Where that element lies when all the arrays of a group stand end to end, inputs first. */
static inline size_t definition_place(const Definition *definition, const Elements *side,
                                      int transforms, int transform, int element) {
    bool second = side == &definition->out && !definition->in_place;
    size_t before =
        second ? (size_t)definition->in.arrays * (size_t)elements_span(&definition->in, transforms)
               : 0;
    return before + (size_t)(element / side->length * elements_span(side, transforms) +
                             elements_cell(side, transform, element));
}

#endif
