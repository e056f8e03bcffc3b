/* A pass copies the live nodes of a graph into a new one, in order, changing those it cares
   about. So every pass also removes dead code, and folds and shares what it uncovers. */
#ifndef AMQFT_GRAPH_REWRITE_H
#define AMQFT_GRAPH_REWRITE_H

#include "graph/graph.h"

typedef struct {
    Graph *old, *new;
    bool *live;
    Value *image; /* of each old node */
    int at;       /* the old node in hand */
} Rewrite;

/* Whether each node reaches an output. */
bool *graph_live_nodes(const Graph *graph);

Rewrite rewrite_begin(Graph *old);

/* Moves to the next live node, whose image the pass then sets. NULL at the end. */
const Node *rewrite_next(Rewrite *rewrite);

static inline Value rewrite_image(const Rewrite *rewrite, Value old) {
    return negate_if(value_is_negated(old), rewrite->image[value_node(old)]);
}

/* Makes the node in hand again, from new operands. A multiplier is replaced by its image. */
Value rewrite_copy(Rewrite *rewrite, Value a, Value b);

/* Copies the outputs, unless the pass has made them, and frees the old graph. */
Graph *rewrite_end(Rewrite *rewrite);

/* The same, but the old graph stays. */
Graph *rewrite_end_aside(Rewrite *rewrite);

/* The pass that changes nothing else. */
Graph *graph_compact(Graph *graph);

#endif
