/* Both passes give each node a scale, and then compute scale times node in its stead. An edge
   between two scales is free if a multiplication lies at either end, and costs one otherwise.
   A product of two values is a barrier: it and its operands keep the scale 1. */
#include "graph/rescale.h"

#include "base/pool.h"
#include "graph/rewrite.h"

/* A change of signs is no multiplication: it will vanish into an addition. */
static bool absorbs(const Node *node) {
    return node->kind == NODE_MUL && !constant_is_sign(node->detail);
}

/* The image of `old`, brought from its own scale to the wanted one. */
static Value at_scale(Rewrite *rewrite, const Number *scales, Value old, Number wanted) {
    Value value = rewrite_image(rewrite, old);
    Number own = scales[value_node(old)];
    if (own == wanted || value == ZERO)
        return value;
    Graph *new = rewrite->new;
    const Origin *origin = new->origin;
    static const Origin scaling = {"scale", "", 0, PHASE_NONE};
    const Node *source = &new->nodes[value_node(value)];
    bool extra = !absorbs(source) || !new->simplify;
    new->origin = extra ? &scaling : source->origin;
    value = graph_multiply(new, number_divide(wanted, own), value);
    new->origin = origin;
    /* Fusing would carry a scale that all values share to the outputs, and pay for it at each. */
    if (extra)
        graph_pin(new, value);
    return value;
}

static Graph *apply_scales(Graph *graph, const Number *scales, Number output_scale) {
    Rewrite rewrite = rewrite_begin(graph);
    for (const Node *node; (node = rewrite_next(&rewrite));) {
        Number scale = scales[rewrite.at];
        if (absorbs(node)) {
            Number change = number_divide(scale, scales[value_node(node->a)]);
            rewrite.image[rewrite.at] =
                graph_multiply(rewrite.new, constant_multiply(node->detail, change),
                               rewrite_image(&rewrite, node->a));
        } else {
            Value a = at_scale(&rewrite, scales, node->a, scale);
            Value b = at_scale(&rewrite, scales, node->b, scale);
            bool square = node->kind == NODE_PRODUCT && node->a == node->detail;
            rewrite.image[rewrite.at] =
                square ? graph_product(rewrite.new, a, a) : rewrite_copy(&rewrite, a, b);
        }
        if (node->pinned)
            graph_pin(rewrite.new, rewrite.image[rewrite.at]);
    }
    for (int i = 0; i < graph->output_count; i++) {
        Port port = graph->outputs[i];
        graph_output(rewrite.new, port.cell, at_scale(&rewrite, scales, port.value, output_scale));
    }
    return rewrite_end(&rewrite);
}

/* Regions are the sets of a union-find forest. Inputs and outputs belong to that of node 0. */
static int region_of(int *parent, int node) {
    while (parent[node] != node)
        node = parent[node] = parent[parent[node]];
    return node;
}

static void join(int *parent, int a, int b) {
    a = region_of(parent, a);
    b = region_of(parent, b);
    parent[a > b ? a : b] = a > b ? b : a;
}

static int *find_regions(const Graph *graph, const bool *live) {
    int *parent = NEW(int, graph->node_count);
    for (int i = 1; i < graph->node_count; i++) {
        const Node *node = &graph->nodes[i];
        parent[i] = i;
        if (live[i] && !absorbs(node))
            join(parent, i, value_node(node->a));
        if (live[i] && node->b != ZERO)
            join(parent, i, value_node(node->b));
        if (live[i] && node->kind == NODE_PRODUCT) {
            join(parent, i, value_node(node->detail));
            join(parent, i, 0);
        }
    }
    for (int i = 0; i < graph->output_count; i++)
        join(parent, 0, value_node(graph->outputs[i].value));
    return parent;
}

static bool is_halving(const Node *node) {
    return node->kind == NODE_MUL && node->detail == NUMBER_HALF;
}

Graph *graph_remove_halvings(Graph *graph) {
    bool *live = graph_live_nodes(graph);
    int *parent = find_regions(graph, live);
    Number *scales = NEW(Number, graph->node_count); /* NUMBER_ZERO while a region is free */
    scales[0] = NUMBER_ONE;
    bool changed = false;
    for (int i = 1; i < graph->node_count; i++) {
        if (!live[i] || !is_halving(&graph->nodes[i]))
            continue;
        Number *before = &scales[region_of(parent, value_node(graph->nodes[i].a))];
        Number *after = &scales[region_of(parent, i)];
        if (before == after || (*before && *after))
            continue;
        if (!*before && !*after)
            *after = NUMBER_ONE;
        if (*after)
            *before = number_multiply(*after, NUMBER_HALF);
        else
            *after = number_multiply(*before, NUMBER_TWO);
        changed = true;
    }
    /* A region's root is its first node. */
    for (int i = 1; i < graph->node_count; i++) {
        Number scale = scales[region_of(parent, i)];
        scales[i] = scale ? scale : NUMBER_ONE;
    }
    if (changed)
        graph = apply_scales(graph, scales, NUMBER_ONE);
    pool_free(live);
    pool_free(parent);
    pool_free(scales);
    return graph;
}

/* Where the scale enters: at the outputs, or at the first or the last multiplication of each path.
 */
typedef enum { CUT_OUTPUTS, CUT_FIRST, CUT_LAST, CUT_COUNT } Cut;

/* The products of two values, and all that they are made from. */
static bool *find_barred(const Graph *graph, const bool *live) {
    bool *barred = NEW(bool, graph->node_count);
    for (int i = graph->node_count - 1; i > 0; i--) {
        barred[i] |= live[i] && graph->nodes[i].kind == NODE_PRODUCT && !graph->squared;
        for (int which = 0; which < NODE_OPERANDS && barred[i]; which++)
            barred[node_operand(&graph->nodes[i], which)] = true;
    }
    return barred;
}

/* Squares, and the sums and shuffles of them, count as scaled when what they square is. */
static void scale_before_squares(const Graph *graph, Number *scales, Number scale) {
    bool *after = NEW(bool, graph->node_count);
    for (int i = 1; i < graph->node_count; i++) {
        const Node *node = &graph->nodes[i];
        after[i] =
            node->kind == NODE_PRODUCT || after[value_node(node->a)] || after[value_node(node->b)];
        scales[i] = after[i] ? scale : scales[i];
    }
    pool_free(after);
}

static Number *cut_scales(const Graph *graph, const bool *live, Cut cut, Number scale) {
    const Node *nodes = graph->nodes;
    Number *scales = NEW(Number, graph->node_count);
    bool *barred = find_barred(graph, live);
    for (int i = 0; i < graph->node_count; i++) {
        bool past_first =
            absorbs(&nodes[i]) || (i > 0 && (scales[value_node(nodes[i].a)] == scale ||
                                             scales[value_node(nodes[i].b)] == scale));
        bool inner = i > 0 && nodes[i].kind != NODE_INPUT;
        bool scaled = (cut == CUT_FIRST && past_first) || (cut == CUT_LAST && inner);
        scales[i] = scaled && !barred[i] ? scale : NUMBER_ONE;
    }
    pool_free(barred);
    for (int i = graph->node_count - 1; i > 0 && cut == CUT_LAST; i--)
        if (live[i] && (absorbs(&nodes[i]) || scales[i] == NUMBER_ONE))
            scales[value_node(nodes[i].a)] = scales[value_node(nodes[i].b)] = NUMBER_ONE;
    /* A sum is cheaper to scale than its two terms. */
    for (int i = 1; i < graph->node_count && cut == CUT_LAST; i++)
        if (nodes[i].kind == NODE_ADD && scales[value_node(nodes[i].a)] != scale &&
            scales[value_node(nodes[i].b)] != scale)
            scales[i] = NUMBER_ONE;
    if (graph->squared)
        scale_before_squares(graph, scales, scale);
    return scales;
}

static int cut_cost(const Graph *graph, const bool *live, const Number *scales, Number scale) {
    bool *wanted_scaled = NEW(bool, graph->node_count);
    for (int i = 0; i < graph->output_count; i++)
        wanted_scaled[value_node(graph->outputs[i].value)] = true;
    int cost = 0;
    for (int i = graph->node_count - 1; i > 0; i--) {
        const Node *node = &graph->nodes[i];
        if (!live[i])
            continue;
        if (scales[i] != scale)
            cost += wanted_scaled[i];
        else if (!absorbs(node))
            wanted_scaled[value_node(node->a)] = wanted_scaled[value_node(node->b)] = true;
        else if (scales[value_node(node->a)] != scale && constant_is_number(node->detail))
            cost -= number_multiply(node->detail, scale) == NUMBER_ONE;
    }
    pool_free(wanted_scaled);
    return cost;
}

static Number *cheapest_cut(const Graph *graph, Number scale, int *least) {
    bool *live = graph_live_nodes(graph);
    Number *best = NULL;
    for (int cut = 0; cut < (graph->simplify ? CUT_COUNT : CUT_OUTPUTS + 1); cut++) {
        Number *scales = cut_scales(graph, live, (Cut)cut, scale);
        int cost = cut_cost(graph, live, scales, scale);
        bool better = !best || cost < *least;
        pool_free(better ? best : scales);
        if (better) {
            best = scales;
            *least = cost;
        }
    }
    pool_free(live);
    return best;
}

Graph *graph_scale(Graph *graph, Number scale) {
    int cost = 0;
    Number *scales = cheapest_cut(graph, scale, &cost);
    graph = apply_scales(graph, scales, scale);
    pool_free(scales);
    return graph;
}

int graph_scale_cost(const Graph *graph, Number scale) {
    int cost = 0;
    pool_free(cheapest_cut(graph, scale, &cost));
    return cost;
}
