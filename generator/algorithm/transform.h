/* What each transform means: its definition, weights, scale and layout.

   Every transform is a matrix of cos or sin(2 pi n k / period) between two sides, with a weight
   for each cell and one scale. */
#ifndef AMQFT_ALGORITHM_TRANSFORM_H
#define AMQFT_ALGORITHM_TRANSFORM_H

#include "algorithm/diagram.h"
#include "base/spec.h"
#include "graph/number.h"

/* What one element of the caller's arrays holds on entry or on return. */
typedef struct {
    int index;      /* sample n or harmonic k */
    bool imaginary; /* the imaginary part of it */
    bool used;      /* false: pruned, or padding that is not read */
    bool zero;      /* an imaginary part that is always zero: written, and never read */
    Number weight;
} Element;

typedef struct {
    SignalType signal;
    int arrays; /* 2 for the split layout, else 1 */
    int length; /* elements in each array */
    Number scale;
    /* arrays * length of each, array after array */
    Element *inputs, *outputs;
} Shape;

Shape transform_shape(const Spec *spec);

/* Fills in the defaults for variant and layout, and refuses what is undefined, too large or
   contradictory. `printed` says whether code will be printed, which lowers the size limit. */
void transform_resolve(Spec *spec, bool printed);

/* The size of `transform` that goes with a power of two: one more for dct1, one less for dst1. */
int transform_size_near(Transform transform, int power_of_two);

int transform_smallest_size(Transform transform);

#endif
