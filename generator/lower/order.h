/* Ordering the operations for register reuse. */
#ifndef AMQFT_LOWER_ORDER_H
#define AMQFT_LOWER_ORDER_H

#include "graph/graph.h"

typedef struct {
    int *nodes; /* all but the inputs and ZERO */
    int count;
    bool *fleeting; /* nodes that are used only in the part that makes them; or NULL */
} Order;

/* The graph has no dead nodes. If its own order is in place, so is the result. */
Order order_for_registers(const Graph *graph);

#endif
