/* Fusing multiplications into additions. */
#ifndef AMQFT_GRAPH_FUSE_H
#define AMQFT_GRAPH_FUSE_H

#include "graph/graph.h"

/* Frees `graph`. A multiplication remains only where no addition can take it. */
Graph *graph_fuse(Graph *graph);

#endif
