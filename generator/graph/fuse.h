/* Fusing multiplications into additions. */
#ifndef AMQFT_GRAPH_FUSE_H
#define AMQFT_GRAPH_FUSE_H

#include "graph/graph.h"

/* Frees `graph`. A multiplication remains only where no addition can take it. */
Graph *graph_fuse(Graph *graph);

/* The same for the products whose factors are mere signs, and for no others. */
Graph *graph_fuse_signs(Graph *graph);

#endif
