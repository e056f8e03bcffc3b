/* What each transform means: its definition, weights, scale and layout.

   Every transform is a matrix of cos or sin(2 pi n k / period) between two sides, with a weight
   for each cell and one scale. An inverse has the transposed matrix. With several dimensions the
   matrix applies along each, and the weights and the scale are those of all of them together.
   The MDCT is such a matrix too: its period is 8N, and its indices are 2n + 1 + N and 2k + 1. */
#ifndef AMQFT_PROBLEM_SHAPE_H
#define AMQFT_PROBLEM_SHAPE_H

#include <stdint.h>

#include "number/number.h"
#include "problem/kind.h"
#include "problem/signal.h"
#include "problem/spec.h"

/* What one element of the caller's arrays holds on entry or on return. */
typedef struct {
    int index;      /* sample n or harmonic k, along the last dimension */
    int point;      /* which of the side's samples or bins that is, from 0 and row by row */
    bool imaginary; /* the imaginary part of it */
    bool used;      /* false: pruned, or padding that is not read */
    bool zero;      /* an imaginary part that is always zero: written, and never read */
    Number weight;  /* the window included */
} Element;

/* The input or the output. In place, the two differ only in their elements. */
typedef struct {
    const Problem *problem;
    bool output;
    int length;                /* elements in each array, without the gaps that a stride leaves */
    int unit, stride;          /* runs of `unit` elements start `stride` runs apart */
    int span;                  /* cells from a transform's first element to its last */
    int distance;              /* cells from one transform of a batch to the next */
    Number *weights[MAX_RANK]; /* of the points along each dimension */
} Side;

typedef struct {
    SignalType signal; /* of the last dimension */
    int arrays;        /* of the input: 2 for the split layout, else 1 */
    Number scale;
    Side in, out;
} Shape;

/* The cell of its array in which an element lies. */
static inline int side_cell(const Side *side, int element) {
    int at = element % side->length;
    return at / side->unit * side->unit * side->stride + at % side->unit;
}

/* One of its arrays * length elements, which count array after array. */
Element side_element(const Side *side, int element);

/* The other way: the element that holds a part of a point, or NO_ELEMENT. It reads no weight. Here
   points count those that are stored, in the order of their cells. A power holds both parts. */
enum { NO_ELEMENT = -1 };
int side_element_of(const Side *side, int point, bool imaginary);

/* Which points along a dimension have a weight other than 1. It makes no Number. */
typedef enum { WEIGHTS_ON_ALL, WEIGHTS_ON_ENDS, WEIGHTS_ON_NONE } Weighted;
Weighted side_weighted(const Side *side, int dimension);

/* Its numbers belong to the field in use. The spec must outlive it. */
Shape transform_shape(const Spec *spec);

/* The Shape's scale alone. */
Number transform_scale(const Problem *problem);

/* The samples or bins along one dimension. Only the last of a real DFT has fewer bins. */
int transform_points(const Problem *problem, int dimension, bool frequency);

/* So many of those exist, from the first: --samples leaves out the others. */
int transform_existing(const Problem *problem, int dimension, bool frequency);

/* So many have cells: in place, all. */
int transform_stored(const Problem *problem, int dimension, bool frequency);

/* Point i has the cell of point i + this, in a circle. */
int transform_shift(const Problem *problem, int dimension, bool frequency);

/* A side of the Shape without its weights. It makes no Number. */
Side transform_side(const Problem *problem, bool output);

/* The most transforms whose results do not overlap, as the channels of --stride 2 --distance 1 do
   from the third; or INT_MAX. Only with --accumulate may a call do more, one after another. */
int problem_most_transforms(const Problem *problem);

/* The lcm of the orders of all roots of unity in the Shape and in the audit's reference. */
uint64_t problem_root_order(const Problem *problem);

#endif
