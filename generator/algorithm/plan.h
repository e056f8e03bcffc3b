/* A transform as a sequence of passes over the caller's array, each of them a graph. Unrolled code
   is a single pass. With --loop a pass runs its graph in rounds, at moving cursors. */
#ifndef AMQFT_ALGORITHM_PLAN_H
#define AMQFT_ALGORITHM_PLAN_H

#include "graph/graph.h"
#include "problem/shape.h"

enum { MAX_PASS_CURSORS = 4 };

typedef struct {
    Graph *graph;
    const char *purpose;
    int rounds, cursor_count;
    struct {
        int array;
        int *positions; /* in each round */
    } cursors[MAX_PASS_CURSORS];
} Pass;

/* The passes apply the shape's weights but not its scale. */
typedef struct {
    int transforms; /* done at once */
    const char *method;
    Pass *passes;
    int pass_count;
} Plan;

/* Plans for a vector unit of so many bits, or 0 for none. Returns how many it made: with --batch,
   one for a whole group may come before the one for a single transform. */
int plan_transform(const Spec *spec, const Shape *shape, int bits, Plan plans[2]);

/* Adds a pass of one round, with a cursor at the start of each of the caller's arrays. */
Pass *plan_add_pass(Plan *plan, const Spec *spec, const Shape *shape, int lanes);

/* The lanes of a cell at which a transform's input or output is live. `side` lists the elements of
   the cell's array, and transforms lie one after another. */
unsigned plan_mask(const Element *side, int length, Cell cell);

/* The vector unit that the generator assumes. */
enum { BLOCK_BITS = 128 }; /* shuffles are cheapest within such a block */

static inline int plan_registers(int bits) {
    return bits == 512 ? 32 : 16;
}

static inline bool pass_is_vector(const Pass *pass) {
    return pass->graph->lanes > 1 && !pass->graph->paired;
}

#endif
