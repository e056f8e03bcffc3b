#include "graph/rewrite.h"

#include "base/pool.h"

bool *graph_live_nodes(const Graph *graph) {
    bool *live = NEW(bool, graph->node_count);
    for (int i = 0; i < graph->output_count; i++)
        live[value_node(graph->outputs[i].value)] = true;
    for (int i = graph->node_count - 1; i > 0; i--)
        for (int which = 0; which < NODE_OPERANDS && live[i]; which++)
            live[node_operand(&graph->nodes[i], which)] = true;
    return live;
}

Rewrite rewrite_begin(Graph *old) {
    pool_free(old->shared);
    old->shared = NULL;
    Graph *new = graph_new(old->lanes, old->simplify);
    new->paired = old->paired;
    new->squared = old->squared;
    for (int i = 0; i < old->cell_count; i++)
        graph_cell(new, old->cells[i]);
    return (Rewrite){old, new, graph_live_nodes(old), NEW(Value, old->node_count), 0};
}

const Node *rewrite_next(Rewrite *rewrite) {
    while (++rewrite->at < rewrite->old->node_count)
        if (rewrite->live[rewrite->at]) {
            const Node *node = &rewrite->old->nodes[rewrite->at];
            rewrite->new->origin = node->origin;
            return node;
        }
    return NULL;
}

Value rewrite_copy(Rewrite *rewrite, Value a, Value b) {
    const Graph *old = rewrite->old;
    const Node *node = &old->nodes[rewrite->at];
    Graph *new = rewrite->new;
    switch ((NodeKind)node->kind) {
    case NODE_INPUT:
        return graph_input(new, old->inputs[node->detail].cell);
    case NODE_ADD:
        return graph_add(new, a, b);
    case NODE_MUL:
        return graph_multiply(new, node->detail, a);
    case NODE_FMA:
        return graph_fma(new, node->detail, a, b);
    case NODE_SHUFFLE:
        return graph_shuffle(new, old->patterns[node->detail], a, b);
    case NODE_PRODUCT:
        return graph_product_add(new, a, rewrite_image(rewrite, node->detail), b);
    case NODE_ZERO:
        break;
    }
    return ZERO;
}

Graph *rewrite_end_aside(Rewrite *rewrite) {
    for (int i = rewrite->new->output_count; i < rewrite->old->output_count; i++) {
        Port port = rewrite->old->outputs[i];
        graph_output(rewrite->new, port.cell, rewrite_image(rewrite, port.value));
    }
    pool_free(rewrite->live);
    pool_free(rewrite->image);
    return rewrite->new;
}

Graph *rewrite_end(Rewrite *rewrite) {
    Graph *new = rewrite_end_aside(rewrite);
    graph_free(rewrite->old);
    return new;
}

Graph *graph_compact(Graph *graph) {
    Rewrite rewrite = rewrite_begin(graph);
    for (const Node *node; (node = rewrite_next(&rewrite));)
        rewrite.image[rewrite.at] = rewrite_copy(&rewrite, rewrite_image(&rewrite, node->a),
                                                 rewrite_image(&rewrite, node->b));
    return rewrite_end(&rewrite);
}
