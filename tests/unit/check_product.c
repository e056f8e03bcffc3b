/* Products of two values, from the graph to the instructions. */
#include "audit/interpret.h"
#include "graph/fuse.h"
#include "graph/rescale.h"
#include "graph/rewrite.h"
#include "lower/interleave.h"
#include "lower/place.h"
#include "lower/signs.h"
#include "lower/unpair.h"
#include "support/suite.h"
#include "unit/graphs.h"

static Graph *numbered(int number) {
    return quadratic_graph((uint64_t)number, 1 << number % 3);
}

START_TEST(passes_keep_what_products_compute) {
    for (int i = 0; i < RANDOM_GRAPHS; i++) {
        Residue wanted = fingerprint(numbered(i));
        Number scale = number_cos(3, 16);
        ck_assert_uint_eq(fingerprint(graph_remove_halvings(numbered(i))), wanted);
        ck_assert_uint_eq(fingerprint(graph_fuse(numbered(i))), wanted);
        ck_assert_uint_eq(fingerprint(graph_fuse_signs(numbered(i))), wanted);
        ck_assert_uint_eq(fingerprint(graph_scale(numbered(i), scale)),
                          residue_multiply(wanted, number_residue(scale)));
    }
}
END_TEST

START_TEST(a_sum_of_complex_products_has_no_addition_and_no_negation) {
    Graph *graph = graph_new(1, true);
    Value re = ZERO, im = ZERO;
    for (int term = 0; term < 3; term++) {
        Value a = new_input(graph), b = new_input(graph), c = new_input(graph),
              d = new_input(graph);
        re = graph_subtract(graph, re, graph_product(graph, b, d));
        re = graph_add(graph, re, graph_product(graph, a, c));
        im = graph_add(graph, im, graph_product(graph, a, d));
        im = graph_add(graph, im, graph_product(graph, b, c));
    }
    graph_output(graph, 0, re);
    graph_output(graph, 1, im);
    graph = signs_settle(graph_fuse(graph));
    ck_assert_int_eq(count_nodes(graph, NODE_PRODUCT), 12);
    ck_assert_int_eq(graph->node_count, 1 + graph->input_count + 12);
}
END_TEST

static Scalar number_of(Number number) {
    return (Scalar){.residue = number_residue(number)};
}

static Scalar negation(Scalar a) {
    return (Scalar){.residue = residue_negate(a.residue)};
}

static Scalar sum(Scalar a, Scalar b) {
    return (Scalar){.residue = residue_add(a.residue, b.residue)};
}

static Scalar product(Scalar a, Scalar b) {
    return (Scalar){.residue = residue_multiply(a.residue, b.residue)};
}

static Scalar fusion(Scalar factor, Scalar a, Scalar b) {
    return sum(product(factor, a), b);
}

/* In parts so short that values rest in memory between them. */
static Program lowered(Graph *graph) {
    enum { PART = 20 };
    Program program = {.stages = NEW(Stage, 1), .stage_count = 1};
    program_add_argument(&program, (Argument){.name = "x"}, RANDOM_CELLS * graph->lanes);
    Stage *stage = program.stages;
    stage->lanes = graph->lanes;
    APPEND(stage->cursors, stage->cursor_count)->array = 0;
    graph = graph_compact(graph);
    graph = signs_settle(graph);
    Order order = order_for_registers(graph);
    order_interleave(graph, order, 8);
    Line line = line_make(graph, order, PART);
    int resting = place_line(stage, graph, &line, true);
    stage->patterns = graph->patterns;
    *APPEND(program.arrays, program.array_count) = (Array){.kind = ARRAY_WORK, .length = resting};
    APPEND(stage->cursors, stage->cursor_count)->array = 1;
    if (stage->lanes == 2)
        unpair_stage(stage);
    return program;
}

START_TEST(the_instructions_compute_what_the_graph_does) {
    const Arithmetic exact = {
        .number = number_of, .negate = negation, .add = sum, .multiply = product, .fuse = fusion};
    for (int i = 0; i < RANDOM_GRAPHS; i++) {
        Graph *graph = numbered(i);
        int lanes = graph->lanes;
        Scalar data[RANDOM_CELLS * MAX_LANES];
        for (int at = 0; at < RANDOM_CELLS * lanes; at++)
            data[at].residue = cell_residue(at / lanes, at % lanes);
        Program program = lowered(i % 2 ? graph_fuse(numbered(i)) : numbered(i));
        ck_assert_ptr_null(interpret(&program, &exact, data, NULL));
        Lanes *values = evaluate(graph);
        for (int at = 0; at < RANDOM_CELLS * lanes; at++)
            ck_assert_uint_eq(data[at].residue,
                              lane_of(values, graph->outputs[at / lanes].value, at % lanes));
    }
}
END_TEST

SUITE("product", passes_keep_what_products_compute,
      a_sum_of_complex_products_has_no_addition_and_no_negation,
      the_instructions_compute_what_the_graph_does)
