/* Transposition: running a linear graph backwards, with sums and branches exchanged. */
#ifndef AMQFT_GRAPH_TRANSPOSE_H
#define AMQFT_GRAPH_TRANSPOSE_H

#include "graph/graph.h"

/* Builds into `target` the transpose of `source`, a graph of additions and multiplications.
   from[cell] feeds the output in that cell, and to[cell] receives what reaches the input there. */
void graph_transpose_into(Graph *target, const Graph *source, const Value *from, Value *to);

#endif
