/* What the caller's problem adds to one axis of a plain array: weights, and points left out.
   Each axis can then be transformed with its own, and the others' loops stay regular. */
#ifndef AMQFT_METHOD_DIMENSION_H
#define AMQFT_METHOD_DIMENSION_H

#include "method/view.h"

struct Dimension {
    int points;      /* of the transform */
    int stored;      /* of those, so many from the first have cells */
    int first, last; /* the points that are used */
    int shift;       /* point i has cell (i + shift) % points */
    Evenness even;   /* of the weights */
    Number *weights; /* of each point; NULL while the planner works, or if all are 1 */
};

/* The cells of an array of `rank` dimensions, row by row, with what those add. */
const View *view_along(const View *cells, const Dimension *dimensions, int rank);

#endif
