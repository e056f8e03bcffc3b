/* Settling the signs that the graph carries on its edges. */
#ifndef AMQFT_LOWER_SIGNS_H
#define AMQFT_LOWER_SIGNS_H

#include "graph/graph.h"

/* Frees `graph`. In the result only the operand b of an addition or a fused operation can be
   negated, or the multiplier of a fused product, and constants have either sign. A negation that
   nothing absorbs is a product by -1. */
Graph *signs_settle(Graph *graph);

#endif
