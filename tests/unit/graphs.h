/* Random graphs, and the exact value of a graph, for the suites that test passes. */
#ifndef AMQFT_TESTS_GRAPHS_H
#define AMQFT_TESTS_GRAPHS_H

#include "audit/random.h"
#include "base/bits.h"
#include "base/pool.h"
#include "graph/graph.h"

enum { RANDOM_CELLS = 6, RANDOM_STEPS = 40, RANDOM_GRAPHS = 300 };

/* What a cell holds on entry. */
static inline Residue cell_residue(int cell, int lane) {
    return hash_mix(hash_mix(1, (uint64_t)cell), (uint64_t)lane) % residue_modulus.prime;
}

static inline Value new_input(Graph *graph) {
    int lanes = graph->lanes;
    int cell = graph_cell(graph, (Cell){0, graph->cell_count * lanes, lane_mask(lanes), true});
    return graph_input(graph, cell);
}

typedef Residue Lanes[MAX_LANES];

static inline Residue lane_of(Lanes *values, Value value, int lane) {
    Residue residue = values[value_node(value)][lane];
    return value_is_negated(value) ? residue_negate(residue) : residue;
}

static inline Residue evaluate_node(const Graph *graph, Lanes *values, const Node *node, int lane) {
    if (node->kind == NODE_INPUT)
        return cell_residue(graph->inputs[node->detail].cell, lane);
    if (node->kind == NODE_SHUFFLE) {
        int from = graph->patterns[node->detail].from[lane];
        return lane_of(values, from < graph->lanes ? node->a : node->b, from % graph->lanes);
    }
    if (node->kind == NODE_PRODUCT)
        return residue_add(
            residue_multiply(lane_of(values, node->detail, lane), lane_of(values, node->a, lane)),
            lane_of(values, node->b, lane));
    Number factor = node->kind == NODE_ADD ? NUMBER_ONE : constant_at(node->detail, 0, lane);
    return residue_add(residue_multiply(number_residue(factor), lane_of(values, node->a, lane)),
                       node->kind == NODE_MUL ? 0 : lane_of(values, node->b, lane));
}

/* The lanes of every node. */
static inline Lanes *evaluate(const Graph *graph) {
    Lanes *values = NEW(Lanes, graph->node_count);
    for (int node = 1; node < graph->node_count; node++)
        for (int lane = 0; lane < graph->lanes; lane++)
            values[node][lane] = evaluate_node(graph, values, &graph->nodes[node], lane);
    return values;
}

/* A linear function of all the outputs: equal for equal graphs, and almost never otherwise. */
static inline Residue fingerprint(const Graph *graph) {
    Lanes *values = evaluate(graph);
    Residue sum = 0;
    for (const Port *port = graph->outputs; port < graph->outputs + graph->output_count; port++)
        for (int lane = 0; lane < graph->lanes; lane++)
            sum = residue_add(sum, residue_multiply(cell_residue(-1 - port->cell, lane),
                                                    lane_of(values, port->value, lane)));
    return sum;
}

static inline int count_nodes(const Graph *graph, NodeKind kind) {
    int count = 0;
    for (int node = 0; node < graph->node_count; node++)
        count += graph->nodes[node].kind == kind;
    return count;
}

static inline int draw_below(uint64_t *state, int limit) {
    return (int)(random_word(state) % (uint64_t)limit);
}

/* Mostly the factors that have rules of their own. */
static inline Constant draw_factor(uint64_t *state, int lanes) {
    const Number numbers[] = {NUMBER_HALF,      NUMBER_TWO,        NUMBER_MINUS_ONE,  NUMBER_ONE,
                              number_cos(1, 8), number_cos(1, 16), number_cos(7, 16), NUMBER_ZERO};
    Number each[MAX_LANES];
    bool uniform = draw_below(state, 2);
    for (int lane = 0; lane < lanes; lane++)
        each[lane] = lane && uniform ? each[0] : numbers[draw_below(state, COUNT_OF(numbers))];
    return constant_make(each, 1, lanes);
}

/* Works in place on a few cells. The same seed gives the same map, simplified or not. */
static inline Graph *random_graph(uint64_t seed, int lanes, bool simplify) {
    Graph *graph = graph_new(lanes, simplify);
    Value x[RANDOM_CELLS];
    for (int cell = 0; cell < RANDOM_CELLS; cell++)
        x[cell] = new_input(graph);
    for (int step = 0; step < RANDOM_STEPS; step++) {
        int first = draw_below(&seed, RANDOM_CELLS), second = draw_below(&seed, RANDOM_CELLS);
        Value a = x[first], b = negate_if(draw_below(&seed, 2), x[second]);
        Pattern pattern = {{0}};
        for (int lane = 0; lane < lanes; lane++)
            pattern.from[lane] = (uint8_t)draw_below(&seed, 2 * lanes);
        int choice = draw_below(&seed, 6);
        if (choice < 2) {
            x[first] = graph_multiply(graph, draw_factor(&seed, lanes), a);
        } else if (choice == 2 && lanes > 1) {
            x[first] = graph_shuffle(graph, pattern, a, b);
        } else {
            x[second] = graph_subtract(graph, a, b);
            x[first] = graph_add(graph, a, b);
        }
    }
    for (int cell = 0; cell < RANDOM_CELLS; cell++)
        graph_output(graph, cell, x[cell]);
    return graph;
}

/* Sums of products and squares of that graph's results, some of them scaled. */
static inline Graph *quadratic_graph(uint64_t seed, int lanes) {
    Graph *graph = random_graph(seed, lanes, true);
    Value x[RANDOM_CELLS];
    for (int cell = 0; cell < RANDOM_CELLS; cell++)
        x[cell] = graph->outputs[cell].value;
    for (int cell = 0; cell < RANDOM_CELLS; cell++) {
        Value sum = draw_below(&seed, 2) ? x[cell] : ZERO;
        for (int term = draw_below(&seed, 3); term >= 0; term--) {
            Value a = x[draw_below(&seed, RANDOM_CELLS)];
            Value b = draw_below(&seed, 3) ? x[draw_below(&seed, RANDOM_CELLS)] : a;
            Value product = graph_product(graph, a, negate_if(draw_below(&seed, 2), b));
            if (draw_below(&seed, 4) == 0)
                product = graph_multiply(graph, draw_factor(&seed, lanes), product);
            sum = graph_add(graph, sum, product);
        }
        graph->outputs[cell].value = sum;
    }
    return graph;
}

/* Scalar and vector graphs in turn. */
static inline Graph *numbered_graph(int number) {
    return random_graph((uint64_t)number, number % 2 ? 4 : 1, true);
}

#endif
