/* Moving numbers between the lanes of vectors. */
#ifndef AMQFT_SWEEP_LANES_H
#define AMQFT_SWEEP_LANES_H

#include "graph/graph.h"

enum { ANY_LANE = -1 };

/* Where a number is. With ANY_LANE, its value does not matter. */
typedef struct {
    Value value;
    int lane;
} Source;

/* The vector whose lane i is sources[i]. A block is `block` lanes. The vectors of a transposition
   share their shuffles, and take log2 of their number each. */
Value lanes_gather(Graph *graph, const Source *sources, int block);

/* All but the last shuffle of that: afterwards the sources lie in two values at most. */
void lanes_narrow(Graph *graph, Source *sources, int block);

#endif
