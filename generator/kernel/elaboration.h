/* The arithmetic of the elaborations in the contexts dc and ds. */
#ifndef AMQFT_KERNEL_ELABORATION_H
#define AMQFT_KERNEL_ELABORATION_H

#include "graph/graph.h"
#include "kernel/diagram.h"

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
