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

/* The vector whose lane i is sources[i], in one shuffle for each value after the first. */
Value lanes_gather(Graph *graph, const Source *sources);

/* `count` vectors seen as rows of items, each `item` lanes wide. A block is `block` lanes. */
typedef struct {
    Value *rows;
    int count, item, block;
} Tile;

/* Afterwards row r holds the items whose position was r modulo `count`. For a square tile that is
   the transposition. It takes log2(count) shuffles for each row. */
void lanes_deal(Graph *graph, Tile tile);

/* Undoes lanes_deal(). */
void lanes_collect(Graph *graph, Tile tile);

#endif
