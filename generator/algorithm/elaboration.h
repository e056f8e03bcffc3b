/* The arithmetic of the elaborations in the contexts dc and ds. */
#ifndef AMQFT_ALGORITHM_ELABORATION_H
#define AMQFT_ALGORITHM_ELABORATION_H

#include "algorithm/diagram.h"
#include "graph/graph.h"

/* The samples or the harmonics of a signal. */
typedef struct {
    Indices indices;
    Value *values;
} Sequence;

typedef struct {
    SignalType type;
    Sequence samples, harmonics;
} Signal;

/* One use of an elaboration. */
typedef struct {
    Graph *graph;
    const Variant *variant;
    Signal *mother;
    Signal children[2];
} Family;

/* Makes the children's samples from the mother's. */
void elaborate_forward(Elaboration elaboration, Family *family);

/* Makes the mother's harmonics from the children's. */
void elaborate_backward(Elaboration elaboration, Family *family);

#endif
