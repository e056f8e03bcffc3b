/* lower/: signs, order and loops on their own, and the form of finished programs. */
#include "graph/fuse.h"
#include "graph/rewrite.h"
#include "lower/loops.h"
#include "lower/order.h"
#include "lower/signs.h"
#include "pipeline.h"
#include "support/suite.h"
#include "unit/graphs.h"

START_TEST(settled_signs_sit_only_on_second_operands) {
    for (int i = 0; i < RANDOM_GRAPHS; i++) {
        Graph *graph = signs_settle(i % 3 ? numbered_graph(i) : graph_fuse(numbered_graph(i)));
        ck_assert_uint_eq(fingerprint(graph), fingerprint(numbered_graph(i)));
        for (const Node *node = graph->nodes; node < graph->nodes + graph->node_count; node++)
            ck_assert(!value_is_negated(node->a) &&
                      (!value_is_negated(node->b) || node->kind != NODE_SHUFFLE));
        for (int port = 0; port < graph->output_count; port++)
            ck_assert(!value_is_negated(graph->outputs[port].value));
    }
}
END_TEST

START_TEST(an_order_has_each_operation_once_and_after_its_operands) {
    for (int i = 0; i < RANDOM_GRAPHS; i++) {
        Graph *graph = graph_compact(graph_compact(numbered_graph(i)));
        Order order = order_for_registers(graph);
        bool *done = NEW(bool, graph->node_count);
        for (int node = 0; node < graph->node_count; node++)
            done[node] = node == 0 || graph->nodes[node].kind == NODE_INPUT;
        for (int at = 0; at < order.count; at++) {
            const Node *node = &graph->nodes[order.nodes[at]];
            ck_assert(!done[order.nodes[at]]);
            ck_assert(done[value_node(node->a)] && done[value_node(node->b)]);
            done[order.nodes[at]] = true;
        }
        ck_assert_int_eq(order.count, graph->node_count - 1 - count_nodes(graph, NODE_INPUT));
    }
}
END_TEST

/* Rolls a stage with one cursor, which must still visit the same positions. */
static Stage rolled(const int *positions, int rounds) {
    Stage stage = {
        .loops = {rounds}, .loop_count = 1, .cursors = NEW(Cursor, 1), .cursor_count = 1};
    stage.cursors->offsets = memcpy(NEW(int, rounds), positions, (size_t)rounds * sizeof(int));
    loops_roll(&stage, 0);
    ck_assert_int_eq(stage_rounds(&stage), rounds);
    for (int round = 0; round < rounds; round++)
        ck_assert_int_eq(cursor_position(&stage, stage.cursors, round), positions[round]);
    return stage;
}

START_TEST(regular_offsets_become_strides) {
    Stage falling = rolled((int[]){30, 28, 26, 24, 22}, 5);
    ck_assert(falling.loop_count == 1 && !falling.cursors->offsets);
    Stage nested = rolled((int[]){3, 4, 5, 6, 19, 20, 21, 22}, 8);
    ck_assert(nested.loop_count == 2 && !nested.cursors->offsets);
    ck_assert(rolled((int[]){0, 1, 4, 9, 16, 25, 36}, 7).cursors->offsets);
}
END_TEST

static Function *run(Spec spec) {
    spec_resolve(&spec, true);
    return pipeline_run(&spec);
}

static void check_variables(const Part *part) {
    enum { UNSET, SET, USED } *states = NEW(__typeof__(*states), part->variable_count);
    bool sound = true;
    for (int i = 0; i < part->instruction_count; i++) {
        const Instruction *instruction = &part->instructions[i];
        const int operands[] = {instruction->a, instruction->b};
        for (int j = 0; j < 2; j++)
            if (operands[j] != NO_VARIABLE) {
                sound = sound && states[operands[j]] != UNSET;
                states[operands[j]] = USED;
            }
        if (instruction->result != NO_VARIABLE) {
            sound = sound && states[instruction->result] == UNSET;
            states[instruction->result] = SET;
        }
    }
    for (int variable = 0; variable < part->variable_count; variable++)
        sound = sound && states[variable] == USED;
    ck_assert(sound);
}

START_TEST(each_variable_is_set_once_and_then_used) {
    const Spec specs[] = {{.problem.size = 256},
                          {.problem.size = 64,
                           .problem.transform = RDFT,
                           .problem.inverse = true,
                           .problem.layout = LAYOUT_PADDED,
                           .settings.fma = true},
                          {.problem.size = 64,
                           .problem.inputs = {true, 3, 9},
                           .problem.bins = {true, 0, 1},
                           .settings.simd = SIMD_AUTO},
                          {.problem.size = 1024,
                           .problem.transform = RDFT,
                           .settings.loop = true,
                           .settings.simd = SIMD_AUTO},
                          {.problem.size = 8,
                           .problem.transform = DCT2,
                           .problem.batch = true,
                           .settings.simd = SIMD_AUTO}};
    for (int i = 0; i < COUNT_OF(specs); i++) {
        const Function *function = run(specs[i]);
        for (int version = 0; version < function->version_count; version++) {
            const Program *program = &function->versions[version].programs[0];
            for (int stage = 0; stage < program->stage_count; stage++)
                for (int part = 0; part < program->stages[stage].part_count; part++)
                    check_variables(&program->stages[stage].parts[part]);
        }
    }
}
END_TEST

START_TEST(neither_parts_nor_the_work_area_grow_with_the_size) {
    for (int variant = 1; variant <= VARIANT_COUNT; variant++) {
        const Program *program =
            run((Spec){.problem.size = 2048, .settings.variant = variant})->versions->programs;
        int longest = 0;
        for (int part = 0; part < program->stages->part_count; part++)
            longest = max_of(longest, program->stages->parts[part].variable_count);
        ck_assert_int_le(longest, 500);
        for (int array = 0; array < program->array_count; array++)
            if (program->arrays[array].kind == ARRAY_WORK)
                ck_assert_int_le(program->arrays[array].length, 32);
    }
}
END_TEST

SUITE("lower", settled_signs_sit_only_on_second_operands,
      an_order_has_each_operation_once_and_after_its_operands, regular_offsets_become_strides,
      each_variable_is_set_once_and_then_used, neither_parts_nor_the_work_area_grow_with_the_size)
