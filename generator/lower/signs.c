/* Each node is computed either as it is or negated: that is its polarity. A product can have both,
   but a sum needs one positive term. Outputs and shuffles ask for a polarity, and the wish travels
   back until it meets a product or a difference. */
#include "lower/signs.h"

#include "base/pool.h"
#include "graph/rewrite.h"

/* Sets of polarities. */
enum { PLAIN = 1, FLIPPED = 2, EITHER = PLAIN | FLIPPED };

typedef struct {
    uint8_t possible, wanted;
} Polarity;

/* Translates between the polarities of a value and those of its node. */
static int across(Value value, int polarities) {
    return value_is_negated(value) && polarities != EITHER && polarities ? polarities ^ EITHER
                                                                         : polarities;
}

/* With signs as its factor, a fused operation is a sum in some lanes and a difference in the
   others. So its other term must be the positive one. */
static bool is_mixed_sum(const Node *node) {
    return node->kind == NODE_FMA && constant_is_sign(node->detail);
}

static bool is_lone_product(const Node *node) {
    return node->kind == NODE_PRODUCT && node->b == ZERO;
}

static int still_open(const Polarity *nodes, Value value) {
    const Polarity *node = &nodes[value_node(value)];
    return value == ZERO ? EITHER : across(value, node->wanted ? node->wanted : node->possible);
}

static void wish(Polarity *nodes, Value value, int polarity) {
    if (still_open(nodes, value) & polarity)
        nodes[value_node(value)].wanted = (uint8_t)across(value, polarity);
}

/* How little it restricts the rest of the graph to have this term come out in a polarity. */
static int ease(const Graph *graph, const Polarity *nodes, Value term, int polarity) {
    int open = still_open(nodes, term);
    if (!(open & polarity))
        return 0;
    if (open == polarity)
        return 4;
    NodeKind kind = graph->nodes[value_node(term)].kind;
    bool fused = kind == NODE_FMA || (kind == NODE_PRODUCT && graph->nodes[value_node(term)].b);
    return kind == NODE_MUL || fused ? 3 : 1 + (across(term, polarity) == PLAIN);
}

/* Of a product of two values that is no term of a sum. */
static int product_polarities(const Polarity *nodes, const Node *node) {
    int a = still_open(nodes, node->a), multiplier = still_open(nodes, node->detail);
    if (node->a == node->detail)
        return PLAIN;
    return a == EITHER || multiplier == EITHER ? EITHER : a == multiplier ? PLAIN : FLIPPED;
}

static void wish_product(Polarity *nodes, const Node *node, int polarity) {
    bool a_is_free = still_open(nodes, node->a) == EITHER;
    Value first = a_is_free ? node->detail : node->a;
    wish(nodes, first, PLAIN);
    wish(nodes, a_is_free ? node->a : node->detail,
         still_open(nodes, first) == PLAIN ? polarity : polarity ^ EITHER);
}

static Polarity *gather_wishes(const Graph *graph) {
    Polarity *nodes = NEW(Polarity, graph->node_count);
    for (int i = 1; i < graph->node_count; i++) {
        const Node *node = &graph->nodes[i];
        int a = still_open(nodes, node->a);
        int b = still_open(nodes, node->b);
        int possible = node->kind == NODE_INPUT ? PLAIN : EITHER;
        if (node->kind == NODE_ADD || (node->kind == NODE_SHUFFLE && (a & b)))
            possible = node->kind == NODE_ADD ? a | b : a & b;
        else if (is_lone_product(node))
            possible = product_polarities(nodes, node);
        nodes[i].possible = (uint8_t)(is_mixed_sum(node) ? b : possible);
    }
    for (int i = 0; i < graph->output_count; i++)
        wish(nodes, graph->outputs[i].value, PLAIN);
    for (int i = graph->node_count - 1; i > 0; i--) {
        const Node *node = &graph->nodes[i];
        int wanted = nodes[i].wanted;
        if (node->kind == NODE_ADD && wanted) {
            bool second = ease(graph, nodes, node->b, wanted) > ease(graph, nodes, node->a, wanted);
            wish(nodes, second ? node->b : node->a, wanted);
        } else if (is_mixed_sum(node) && wanted) {
            wish(nodes, node->b, wanted);
        } else if (is_lone_product(node) && wanted && node->a != node->detail) {
            wish_product(nodes, node, wanted);
        } else if (node->kind == NODE_SHUFFLE && (wanted || node->a != node->b)) {
            if (!wanted)
                wanted = (still_open(nodes, node->a) & still_open(nodes, node->b)) == FLIPPED
                             ? FLIPPED
                             : PLAIN;
            wish(nodes, node->a, wanted);
            wish(nodes, node->b, wanted);
        }
    }
    return nodes;
}

static Value without_sign(Value value) {
    return negate_if(value_is_negated(value), value);
}

static Value computed(Graph *graph, Value value) {
    if (!value_is_negated(value))
        return value;
    return graph_append(graph,
                        (Node){.kind = NODE_MUL, .a = negate(value), .detail = NUMBER_MINUS_ONE});
}

/* Makes the node in hand, negated if that is wanted and can be had, or if only that can be had. */
static Value settle(Rewrite *rewrite, Node node, bool flip) {
    Graph *graph = rewrite->new;
    Value a = rewrite_image(rewrite, node.a);
    Value b = rewrite_image(rewrite, node.b);
    if (node.kind == NODE_INPUT || is_lone_product(&node))
        return rewrite_copy(rewrite, a, b);
    if (node.kind == NODE_PRODUCT) {
        Value multiplier = rewrite_image(rewrite, node.detail);
        node.a = without_sign(a);
        node.b = negate_if(flip, b);
        node.detail = negate_if(flip != value_is_negated(a), multiplier);
        return negate_if(flip, graph_append(graph, node));
    }
    bool has_factor = node.kind == NODE_MUL || node.kind == NODE_FMA;
    if (!has_factor && value_is_negated(a == ZERO ? b : a) == value_is_negated(b == ZERO ? a : b))
        flip = value_is_negated(a == ZERO ? b : a);
    a = negate_if(flip, a);
    b = negate_if(flip, b);
    if (node.kind == NODE_SHUFFLE) {
        a = computed(graph, a);
        return negate_if(flip, rewrite_copy(rewrite, a, computed(graph, b)));
    }
    if (has_factor && value_is_negated(a))
        node.detail = constant_negate(node.detail);
    bool exchange = !has_factor && value_is_negated(a);
    node.a = exchange ? b : without_sign(a);
    node.b = exchange ? a : b;
    return negate_if(flip, graph_append(graph, node));
}

Graph *signs_settle(Graph *graph) {
    Polarity *polarities = gather_wishes(graph);
    Rewrite rewrite = rewrite_begin(graph);
    rewrite.new->simplify = false;
    for (const Node *node; (node = rewrite_next(&rewrite));)
        rewrite.image[rewrite.at] =
            settle(&rewrite, *node, polarities[rewrite.at].wanted == FLIPPED);
    for (int i = 0; i < graph->output_count; i++) {
        Port port = graph->outputs[i];
        rewrite.new->origin = graph->nodes[value_node(port.value)].origin;
        graph_output(rewrite.new, port.cell,
                     computed(rewrite.new, rewrite_image(&rewrite, port.value)));
    }
    pool_free(polarities);
    return rewrite_end(&rewrite);
}
