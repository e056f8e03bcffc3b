/* graph/: the rules that fold nodes, and the passes, which keep the linear map on random graphs. */
#include "graph/fuse.h"
#include "graph/rescale.h"
#include "graph/rewrite.h"
#include "graph/transpose.h"
#include "support/suite.h"
#include "unit/graphs.h"

START_TEST(equal_nodes_are_shared_whatever_their_sign) {
    Graph *graph = graph_new(1, true);
    Value a = new_input(graph), b = new_input(graph);
    Number c = number_cos(1, 16);
    ck_assert_int_eq(graph_add(graph, a, b), graph_add(graph, b, a));
    ck_assert_int_eq(graph_subtract(graph, a, b), negate(graph_subtract(graph, b, a)));
    ck_assert_int_eq(graph_multiply(graph, c, negate(a)),
                     graph_multiply(graph, number_negate(c), a));
    ck_assert_int_eq(count_nodes(graph, NODE_ADD), 2);
    ck_assert_int_eq(count_nodes(graph, NODE_MUL), 1);
}
END_TEST

START_TEST(constants_fold) {
    Graph *graph = graph_new(1, true);
    Value a = new_input(graph);
    ck_assert_int_eq(graph_subtract(graph, a, a), ZERO);
    ck_assert_int_eq(graph_multiply(graph, NUMBER_TWO, graph_multiply(graph, NUMBER_HALF, a)), a);
}
END_TEST

START_TEST(without_simplifying_only_trivial_terms_drop_out) {
    Graph *graph = graph_new(1, false);
    Value a = new_input(graph), b = new_input(graph);
    ck_assert_int_ne(graph_add(graph, a, b), graph_add(graph, a, b));
    ck_assert_int_eq(graph_add(graph, ZERO, a), a);
    ck_assert_int_eq(graph_multiply(graph, NUMBER_ZERO, a), ZERO);
    ck_assert_int_eq(graph_multiply(graph, NUMBER_MINUS_ONE, a), negate(a));
}
END_TEST

START_TEST(folding_keeps_the_map_and_never_grows_the_graph) {
    for (int i = 0; i < RANDOM_GRAPHS; i++) {
        Graph *folded = numbered_graph(i), *plain = random_graph((uint64_t)i, folded->lanes, false);
        ck_assert_uint_eq(fingerprint(folded), fingerprint(plain));
        ck_assert_int_le(folded->node_count, plain->node_count);
    }
}
END_TEST

START_TEST(compacting_removes_what_no_output_needs) {
    Graph *graph = graph_new(1, true);
    Value a = new_input(graph), b = new_input(graph);
    graph_multiply(graph, NUMBER_TWO, graph_subtract(graph, a, b));
    graph_output(graph, 0, graph_add(graph, a, b));
    Residue before = fingerprint(graph);
    graph = graph_compact(graph);
    ck_assert_int_eq(count_nodes(graph, NODE_ADD) + count_nodes(graph, NODE_MUL), 1);
    ck_assert_uint_eq(fingerprint(graph), before);
}
END_TEST

START_TEST(removing_halvings_keeps_the_map_at_no_cost) {
    for (int i = 0; i < RANDOM_GRAPHS; i++) {
        Graph *before = graph_compact(numbered_graph(i));
        Graph *after = graph_remove_halvings(numbered_graph(i));
        ck_assert_uint_eq(fingerprint(after), fingerprint(before));
        ck_assert_int_le(count_nodes(graph_compact(after), NODE_MUL),
                         count_nodes(before, NODE_MUL));
    }
}
END_TEST

START_TEST(scaling_multiplies_every_output) {
    Number scale = number_root_two(-5);
    for (int i = 0; i < RANDOM_GRAPHS; i++) {
        Graph *before = graph_compact(numbered_graph(i));
        Graph *after = graph_compact(graph_scale(numbered_graph(i), scale));
        ck_assert_uint_eq(fingerprint(after),
                          residue_multiply(number_residue(scale), fingerprint(before)));
        ck_assert_int_le(count_nodes(after, NODE_MUL),
                         count_nodes(before, NODE_MUL) + RANDOM_CELLS);
    }
}
END_TEST

START_TEST(fusing_keeps_the_map) {
    int fused = 0;
    for (int i = 0; i < RANDOM_GRAPHS; i++) {
        Graph *after = graph_fuse(numbered_graph(i));
        ck_assert_uint_eq(fingerprint(after), fingerprint(numbered_graph(i)));
        fused += count_nodes(after, NODE_FMA);
    }
    ck_assert_int_gt(fused, RANDOM_GRAPHS);
}
END_TEST

/* y . (A x) = x . (A' y), where the fingerprint's own weights serve as y. */
START_TEST(the_transpose_is_the_adjoint) {
    for (int i = 0; i < RANDOM_GRAPHS; i++) {
        Graph *source = random_graph((uint64_t)i, 1, true), *target = graph_new(1, true);
        Value from[RANDOM_CELLS], to[RANDOM_CELLS] = {ZERO};
        for (int cell = 0; cell < RANDOM_CELLS; cell++)
            from[cell] = graph_input(target, -1 - cell);
        graph_transpose_into(target, source, from, to);
        for (int cell = 0; cell < RANDOM_CELLS; cell++)
            graph_output(target, -1 - cell, to[cell]);
        ck_assert_uint_eq(fingerprint(target), fingerprint(source));
    }
}
END_TEST

SUITE("graph", equal_nodes_are_shared_whatever_their_sign, constants_fold,
      without_simplifying_only_trivial_terms_drop_out,
      folding_keeps_the_map_and_never_grows_the_graph, compacting_removes_what_no_output_needs,
      removing_halvings_keeps_the_map_at_no_cost, scaling_multiplies_every_output,
      fusing_keeps_the_map, the_transpose_is_the_adjoint)
