/* A product is not computed but carried forward as a pending factor:
   a x + b y = a (x + (b / a) y). The factor ends at the first addition whose other side has none.
   A product of two values waits likewise, for the first addition that it meets. */
#include "graph/fuse.h"

#include "base/bits.h"
#include "base/pool.h"
#include "graph/rewrite.h"

typedef struct {
    Constant factor;
    Value value;
    Value multiplier; /* of the value, or ZERO for none */
} Deferred;

static Deferred settled(Value value) {
    return (Deferred){NUMBER_ONE, value, ZERO};
}

/* The same term without a multiplier. */
static Deferred multiplied(Graph *graph, Deferred term) {
    if (term.multiplier == ZERO)
        return term;
    return (Deferred){term.factor, graph_product(graph, term.value, term.multiplier), ZERO};
}

static Deferred scaled(Deferred term, Constant factor) {
    factor = constant_multiply(term.factor, factor);
    if (constant_is_negative(factor))
        return (Deferred){constant_negate(factor), negate(term.value), term.multiplier};
    return (Deferred){factor, term.value, term.multiplier};
}

static Value settle(Graph *graph, Deferred term) {
    return graph_multiply(graph, term.factor, multiplied(graph, term).value);
}

/* Only a square lets a factor through: there signs cancel, and a sum of two pays for it once. */
static Deferred product(Graph *graph, Deferred a, Deferred b) {
    a = multiplied(graph, a);
    b = multiplied(graph, b);
    Constant factor = NUMBER_ONE;
    if (value_node(a.value) == value_node(b.value) && a.factor == b.factor) {
        factor = constant_multiply(a.factor, b.factor);
    } else {
        a = settled(settle(graph, a));
        b = settled(settle(graph, b));
    }
    return b.value == ZERO ? settled(ZERO) : (Deferred){factor, a.value, b.value};
}

/* How good a factor is to keep pending: the lower, the better. */
typedef enum { RANK_NONE, RANK_SIGN, RANK_NUMBER, RANK_LIST, RANK_UNFIT } Rank;

static Rank rank_of(Constant factor) {
    if (factor == NUMBER_ONE)
        return RANK_NONE;
    if (constant_has_zero(factor))
        return RANK_UNFIT;
    if (constant_is_sign(factor))
        return RANK_SIGN;
    return constant_is_number(factor) ? RANK_NUMBER : RANK_LIST;
}

/* Such as a window's. Carried further, it would cost each later sum a vector of constants. */
static bool is_weighted_input(const Graph *graph, Deferred term) {
    NodeKind kind = graph->nodes[value_node(term.value)].kind;
    return graph->lanes > 1 && rank_of(term.factor) >= RANK_LIST &&
           (kind == NODE_INPUT || kind == NODE_SHUFFLE);
}

/* With `finish`, the sum has no factor left. */
static Deferred add(Graph *graph, Deferred a, Deferred b, bool finish) {
    if (a.factor == b.factor && (a.multiplier != ZERO || b.multiplier != ZERO)) {
        Deferred joined = b.multiplier != ZERO ? b : a;
        Value rest = multiplied(graph, b.multiplier != ZERO ? a : b).value;
        return (Deferred){a.factor, graph_product_add(graph, joined.value, joined.multiplier, rest),
                          ZERO};
    }
    a = multiplied(graph, a);
    b = multiplied(graph, b);
    if (a.factor == b.factor)
        return (Deferred){a.factor, graph_add(graph, a.value, b.value), ZERO};
    bool keep_b = rank_of(b.factor) < rank_of(a.factor);
    Deferred kept = keep_b ? b : a;
    Deferred other = keep_b ? a : b;
    if (finish || rank_of(kept.factor) == RANK_UNFIT ||
        (is_weighted_input(graph, a) && is_weighted_input(graph, b)))
        kept = settled(settle(graph, kept));
    Constant ratio = constant_divide(other.factor, kept.factor);
    return (Deferred){kept.factor, graph_fma(graph, ratio, other.value, kept.value), ZERO};
}

/* A factor passes through a shuffle if it is the same on both sides and lands on its own lanes. */
static bool passes_through(const Graph *graph, const Pattern *pattern, Deferred a, Deferred b) {
    int period = constant_period(a.factor);
    for (int lane = 0; lane < graph->lanes; lane++)
        if (pattern->from[lane] % period != lane % period)
            return false;
    return a.factor == b.factor;
}

static Deferred shuffle(Graph *graph, const Pattern *pattern, Deferred a, Deferred b) {
    a = multiplied(graph, a);
    b = multiplied(graph, b);
    if (passes_through(graph, pattern, a, b))
        return (Deferred){a.factor, graph_shuffle(graph, *pattern, a.value, b.value), ZERO};
    if (a.value == b.value && a.factor == b.factor) {
        Constant moved = constant_shuffled(a.factor, pattern->from, graph->lanes);
        return scaled(settled(graph_shuffle(graph, *pattern, a.value, a.value)), moved);
    }
    Value first = settle(graph, a);
    return settled(graph_shuffle(graph, *pattern, first, settle(graph, b)));
}

static Deferred term_of(const Rewrite *rewrite, const Deferred *pending, Value old) {
    Deferred term = pending[value_node(old)];
    term.value = rewrite_image(rewrite, old);
    return term;
}

/* Leaves the graph as it is. */
static Graph *fused(Graph *graph, bool only_signs) {
    Deferred *pending = NEW(Deferred, graph->node_count);
    pending[0] = settled(ZERO);
    bool *is_output = NEW(bool, graph->node_count);
    for (int i = 0; i < graph->output_count; i++)
        is_output[value_node(graph->outputs[i].value)] = true;

    Rewrite rewrite = rewrite_begin(graph);
    for (const Node *node; (node = rewrite_next(&rewrite));) {
        Deferred a = term_of(&rewrite, pending, node->a);
        Deferred b = term_of(&rewrite, pending, node->b);
        Deferred term;
        if (node->kind == NODE_INPUT)
            term = settled(rewrite_copy(&rewrite, ZERO, ZERO));
        else if (node->kind == NODE_SHUFFLE)
            term = shuffle(rewrite.new, &graph->patterns[node->detail], a, b);
        else if (node->kind == NODE_ADD)
            term = add(rewrite.new, a, b, node->pinned);
        else if (node->kind == NODE_PRODUCT)
            term = product(rewrite.new, a, term_of(&rewrite, pending, node->detail));
        else
            term = scaled(a, node->detail);
        if (node->pinned || is_output[rewrite.at] ||
            (only_signs && (!constant_is_sign(term.factor) || term.multiplier != ZERO)))
            term = settled(settle(rewrite.new, term));
        pending[rewrite.at] = term;
        rewrite.image[rewrite.at] = term.value;
    }
    pool_free(pending);
    pool_free(is_output);
    return rewrite_end_aside(&rewrite);
}

/* A factor that reaches several outputs, or shuffles of two values, is paid for at each. Pins some
   of the products that such factors start from, and returns whether there were any. */
static bool pin_shared_factors(Graph *graph) {
    int *starts = NEW(int, graph->node_count); /* of each node's factor; 0 if it has none */
    bool *pays = NEW(bool, graph->node_count);
    for (int i = 1; i < graph->node_count; i++) {
        const Node *node = &graph->nodes[i];
        int a = value_node(node->a), b = value_node(node->b);
        if (node->kind == NODE_ADD && !node->pinned)
            starts[i] = min_of(starts[a], starts[b]);
        else if (node->kind == NODE_MUL && !node->pinned)
            starts[i] = constant_is_sign(node->detail) ? starts[a] : i;
        else if (node->kind == NODE_SHUFFLE && a != b)
            pays[a] = pays[b] = true;
        else if (node->kind == NODE_PRODUCT && a != value_node(node->detail))
            pays[a] = pays[value_node(node->detail)] = true;
    }
    for (int i = 0; i < graph->output_count; i++)
        pays[value_node(graph->outputs[i].value)] = true;
    int *payments = NEW(int, graph->node_count);
    int most = 0;
    for (int i = 1; i < graph->node_count; i++)
        if (pays[i] && starts[i])
            most = max_of(most, ++payments[starts[i]]);
    /* Those that reach the most may clear the others' payments too. In the end, a product that
       has been paid for serves later sums. */
    for (int i = 1; i < graph->node_count; i++)
        graph->nodes[i].pinned |= most > 1 ? payments[i] == most : pays[i] && starts[i];
    pool_free(starts);
    pool_free(pays);
    pool_free(payments);
    return most > 1;
}

/* Pins are a guess, for they do not foresee which factors cancel. */
Graph *graph_fuse(Graph *graph) {
    Graph *best = fused(graph, false);
    if (pin_shared_factors(graph)) {
        while (pin_shared_factors(graph))
            continue;
        Graph *pinned = fused(graph, false);
        bool better = pinned->node_count < best->node_count;
        graph_free(better ? best : pinned);
        best = better ? pinned : best;
    }
    graph_free(graph);
    return best;
}

Graph *graph_fuse_signs(Graph *graph) {
    Graph *result = fused(graph, true);
    graph_free(graph);
    return result;
}
