/* Moving scale factors into multiplications that are there anyway. These passes take graphs that
   are not yet fused, and free them. */
#ifndef AMQFT_GRAPH_RESCALE_H
#define AMQFT_GRAPH_RESCALE_H

#include "graph/graph.h"

/* Removes every halving that borders a region of additions with multiplications all round it. */
Graph *graph_remove_halvings(Graph *graph);

/* Multiplies all outputs, or what they are the squares of, by `scale`, with as few new
 * multiplications as it can find. */
Graph *graph_scale(Graph *graph, Number scale);

/* How many multiplications graph_scale() would add. */
int graph_scale_cost(const Graph *graph, Number scale);

#endif
