#include "lower/squares.h"

#include "base/pool.h"

/* Appends a node after those of its operands that are still waiting. */
static void release(const Graph *graph, Order *order, bool *waiting, int node) {
    if (!waiting[node])
        return;
    waiting[node] = false;
    for (int i = 0; i < NODE_OPERANDS; i++)
        release(graph, order, waiting, node_operand(&graph->nodes[node], i));
    order->nodes[order->count++] = node;
}

void order_squares_last(const Graph *graph, Order *order) {
    bool *waiting = NEW(bool, graph->node_count), *result = NEW(bool, graph->node_count);
    bool *squared = order->fleeting = NEW(bool, graph->node_count);
    for (int i = 0; i < graph->output_count; i++)
        result[value_node(graph->outputs[i].value)] = true;
    int count = order->count;
    order->count = 0;
    for (int i = 0; i < count; i++) {
        int index = order->nodes[i];
        const Node *node = &graph->nodes[index];
        waiting[index] = true;
        squared[index] = node->kind == NODE_PRODUCT || squared[value_node(node->a)] ||
                         squared[value_node(node->b)];
        if (!squared[index] || result[index])
            release(graph, order, waiting, index);
    }
    ENSURE(order->count == count);
    pool_free(waiting);
    pool_free(result);
}
