/* Nodes are folded and shared as they are made. Signs move out of a node and into the Value that
   refers to it, so that a - b and b - a are one node. No rule makes the graph larger. */
#include "graph/graph.h"

#include <string.h>

#include "base/bits.h"
#include "base/pool.h"

Graph *graph_new(int lanes, bool simplify) {
    Graph *graph = NEW(Graph, 1);
    graph->lanes = lanes;
    graph->simplify = simplify;
    graph_append(graph, (Node){.kind = NODE_ZERO});
    graph_step(graph, "", "", 0, PHASE_NONE);
    return graph;
}

void graph_free(Graph *graph) {
    pool_free(graph->nodes);
    pool_free(graph->cells);
    pool_free(graph->inputs);
    pool_free(graph->outputs);
    pool_free(graph->patterns);
    pool_free(graph->shared);
    pool_free(graph);
}

void graph_step(Graph *graph, const char *step, const char *signal, int period, Phase phase) {
    Origin *origin = NEW(Origin, 1);
    *origin = (Origin){step, signal, period, phase};
    graph->origin = origin;
}

int graph_cell(Graph *graph, Cell cell) {
    *APPEND(graph->cells, graph->cell_count) = cell;
    return graph->cell_count - 1;
}

Value graph_input(Graph *graph, int cell) {
    Value value = graph_append(graph, (Node){.kind = NODE_INPUT, .detail = graph->input_count});
    *APPEND(graph->inputs, graph->input_count) = (Port){cell, value};
    return value;
}

void graph_output(Graph *graph, int cell, Value value) {
    *APPEND(graph->outputs, graph->output_count) = (Port){cell, value};
}

Value graph_append(Graph *graph, Node node) {
    node.origin = graph->origin;
    *APPEND(graph->nodes, graph->node_count) = node;
    return node_value(graph->node_count - 1);
}

void graph_pin(Graph *graph, Value value) {
    graph->nodes[value_node(value)].pinned = value != ZERO;
}

/* The slot that holds an equal node, or the empty one where it belongs. */
static int32_t *shared_slot(const Graph *graph, const Node *node) {
    uint64_t hash = hash_mix(0, (uint64_t)(uint32_t)node->a << 32 | (uint32_t)node->b);
    hash = hash_mix(hash, (uint64_t)(uint32_t)node->detail << 8 | node->kind);
    for (;; hash++) {
        int32_t *slot = &graph->shared[hash & (uint64_t)(graph->shared_size - 1)];
        const Node *known = &graph->nodes[*slot];
        if (!*slot || (known->a == node->a && known->b == node->b &&
                       known->detail == node->detail && known->kind == node->kind))
            return slot;
    }
}

/* The vectors of a transposition find their common shuffles here, simplified or not. */
static Value share(Graph *graph, Node node) {
    if (!graph->simplify && node.kind != NODE_SHUFFLE)
        return graph_append(graph, node);
    if (2 * graph->node_count >= graph->shared_size) {
        pool_free(graph->shared);
        graph->shared_size = 8 << log2_of(graph->node_count);
        graph->shared = NEW(int32_t, graph->shared_size);
        for (int i = 1; i < graph->node_count; i++)
            *shared_slot(graph, &graph->nodes[i]) = i;
    }
    int32_t *slot = shared_slot(graph, &node);
    if (!*slot)
        *slot = value_node(graph_append(graph, node));
    return node_value(*slot);
}

/* A value as a factor times another value. */
typedef struct {
    Constant factor;
    Value value;
} Product;

static Product as_product(const Graph *graph, Value value) {
    const Node *node = &graph->nodes[value_node(value)];
    if (graph->simplify && node->kind == NODE_MUL && !node->pinned)
        return (Product){node->detail, negate_if(value_is_negated(value), node->a)};
    return (Product){NUMBER_ONE, value};
}

static Product with_positive_factor(Constant factor, Value value) {
    if (constant_is_negative(factor))
        return (Product){constant_negate(factor), negate(value)};
    return (Product){factor, value};
}

Value graph_add(Graph *graph, Value a, Value b) {
    if (a == ZERO || b == ZERO)
        return a == ZERO ? b : a;
    if (graph->simplify && a == negate(b))
        return ZERO;
    Value first = min_of(a, b);
    Value second = max_of(a, b);
    bool negated = value_is_negated(first);
    Node sum = {.kind = NODE_ADD, .a = negate_if(negated, first), .b = negate_if(negated, second)};
    return negate_if(negated, share(graph, sum));
}

Value graph_subtract(Graph *graph, Value a, Value b) {
    return graph_add(graph, a, negate(b));
}

Value graph_multiply(Graph *graph, Constant factor, Value a) {
    if (factor == NUMBER_ZERO || a == ZERO)
        return ZERO;
    if (factor == NUMBER_ONE || factor == NUMBER_MINUS_ONE)
        return negate_if(factor == NUMBER_MINUS_ONE, a);
    Product inner = as_product(graph, a);
    Product term = with_positive_factor(constant_multiply(factor, inner.factor), inner.value);
    if (term.factor == NUMBER_ONE)
        return term.value;
    bool negated = value_is_negated(term.value);
    Node product = {.kind = NODE_MUL, .a = negate_if(negated, term.value), .detail = term.factor};
    return negate_if(negated, share(graph, product));
}

Value graph_fma(Graph *graph, Constant factor, Value a, Value b) {
    Product term = with_positive_factor(factor, a);
    if (term.factor == NUMBER_ZERO || term.factor == NUMBER_ONE || a == ZERO || b == ZERO)
        return graph_add(graph, graph_multiply(graph, factor, a), b);
    bool negated = value_is_negated(b);
    Node sum = {.kind = NODE_FMA,
                .a = negate_if(negated, term.value),
                .b = negate_if(negated, b),
                .detail = term.factor};
    return negate_if(negated, share(graph, sum));
}

Value graph_product(Graph *graph, Value a, Value multiplier) {
    return graph_product_add(graph, a, multiplier, ZERO);
}

/* Only the operand a is ever negated, and only beside a b. */
Value graph_product_add(Graph *graph, Value a, Value multiplier, Value b) {
    if (a == ZERO || multiplier == ZERO)
        return b;
    bool minus = value_is_negated(a) != value_is_negated(multiplier);
    bool negated = b == ZERO ? minus : value_is_negated(b);
    Value first = node_value(min_of(value_node(a), value_node(multiplier)));
    Node product = {.kind = NODE_PRODUCT,
                    .a = negate_if(minus != negated, first),
                    .b = negate_if(negated, b),
                    .detail = node_value(max_of(value_node(a), value_node(multiplier)))};
    return negate_if(negated, share(graph, product));
}

static int pattern_index(Graph *graph, const Pattern *pattern) {
    for (int i = 0; i < graph->pattern_count; i++)
        if (memcmp(&graph->patterns[i], pattern, sizeof *pattern) == 0)
            return i;
    *APPEND(graph->patterns, graph->pattern_count) = *pattern;
    return graph->pattern_count - 1;
}

/* A shuffle of one value has it as both operands, and takes its lanes from the first. */
Value graph_shuffle(Graph *graph, Pattern pattern, Value a, Value b) {
    int lanes = graph->lanes;
    int from_b = 0;
    for (int lane = 0; lane < lanes; lane++)
        from_b += pattern.from[lane] >= lanes;
    if (from_b == 0)
        b = a;
    else if (from_b == lanes)
        a = b;
    Pattern plain = {{0}};
    bool identity = a == b;
    for (int lane = 0; lane < lanes; lane++) {
        plain.from[lane] = (uint8_t)(pattern.from[lane] % (a == b ? lanes : 2 * lanes));
        identity = identity && (plain.from[lane] == lane || a == ZERO);
    }
    if (identity)
        return a;
    bool negated = value_is_negated(a == ZERO ? b : a);
    Node shuffle = {.kind = NODE_SHUFFLE,
                    .a = negate_if(negated, a),
                    .b = negate_if(negated, b),
                    .detail = pattern_index(graph, &plain)};
    return negate_if(negated, share(graph, shuffle));
}
