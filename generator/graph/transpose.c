#include "graph/transpose.h"

#include "base/pool.h"

/* Adding each term as soon as it is known turns an order that is in place into another one. */
static void accumulate(Graph *target, Value *sums, Value where, Value term) {
    if (where == ZERO)
        return;
    Value *sum = &sums[value_node(where)];
    *sum = graph_add(target, *sum, negate_if(value_is_negated(where), term));
}

void graph_transpose_into(Graph *target, const Graph *source, const Value *from, Value *to) {
    Value *sums = NEW(Value, source->node_count);
    for (int i = 0; i < source->output_count; i++)
        accumulate(target, sums, source->outputs[i].value, from[source->outputs[i].cell]);
    for (int i = source->node_count - 1; i > 0; i--) {
        const Node *node = &source->nodes[i];
        target->origin = node->origin;
        if (node->kind == NODE_INPUT) {
            to[source->inputs[node->detail].cell] = sums[i];
        } else if (node->kind == NODE_MUL) {
            accumulate(target, sums, node->a, graph_multiply(target, node->detail, sums[i]));
        } else {
            ENSURE(node->kind == NODE_ADD);
            accumulate(target, sums, node->a, sums[i]);
            accumulate(target, sums, node->b, sums[i]);
        }
    }
    pool_free(sums);
}
