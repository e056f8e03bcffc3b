/* What each transform means: its definition, weights, scale and layout.

   Every transform is a matrix of cos or sin(2 pi n k / period) between two sides, with a weight
   for each cell and one scale. An inverse has the transposed matrix. With several dimensions the
   matrix applies along each, and the weights and the scale are those of all of them together. */
#ifndef AMQFT_PROBLEM_SHAPE_H
#define AMQFT_PROBLEM_SHAPE_H

#include <stdint.h>

#include "number/number.h"
#include "problem/signal.h"
#include "problem/spec.h"

/* What one element of the caller's arrays holds on entry or on return. */
typedef struct {
    int index;      /* sample n or harmonic k */
    int point;      /* which of the side's samples or bins that is, from 0 and row by row */
    bool imaginary; /* the imaginary part of it */
    bool used;      /* false: pruned, or padding that is not read */
    bool zero;      /* an imaginary part that is always zero: written, and never read */
    Number weight;  /* the window included */
} Element;

/* The input or the output. In place, the two differ only in their elements. */
typedef struct {
    int length;        /* elements in each array, without the gaps that a stride leaves */
    int unit, stride;  /* runs of `unit` elements start `stride` runs apart */
    int span;          /* cells from a transform's first element to its last */
    int distance;      /* cells from one transform of a batch to the next */
    Element *elements; /* arrays * length of them, array after array */
} Side;

typedef struct {
    SignalType signal; /* of the last dimension */
    int arrays;        /* on each side: 2 for the split layout, else 1 */
    Number scale;
    Side in, out;
} Shape;

/* The cell of its array in which an element lies. */
static inline int side_cell(const Side *side, int element) {
    int at = element % side->length;
    return at / side->unit * side->unit * side->stride + at % side->unit;
}

/* Its numbers belong to the field in use. */
Shape transform_shape(const Spec *spec);

/* The size of `transform` that goes with a power of two: one more for dct1, one less for dst1. */
int transform_size_near(Transform transform, int power_of_two);

int transform_smallest_size(Transform transform);

#endif
