#include "lower/lower.h"

#include "base/pool.h"
#include "lower/interleave.h"
#include "lower/loops.h"
#include "lower/place.h"
#include "lower/signs.h"
#include "lower/tables.h"
#include "lower/unpair.h"

/* The most variables in a part. Scalar parts keep a frame within 1 KiB, and within 4 KiB without
   optimization. Longer vector parts gain a little with GCC, and can halve the speed with Clang. */
enum { SCALAR_PART = 470, PAIRED_PART = 240, KERNEL_PART = 1400, VECTOR_PART = 900 };

static int longest_part(const Pass *pass) {
    if (pass->graph->lanes > 1)
        return pass->graph->paired ? PAIRED_PART : VECTOR_PART;
    return pass->rounds > 1 ? KERNEL_PART : SCALAR_PART;
}

static void lower_pass(Program *program, const Spec *spec, Pass pass) {
    Stage *stage = APPEND(program->stages, program->stage_count);
    *stage = (Stage){pass.purpose, pass.graph->lanes, .loops = {pass.rounds}, .loop_count = 1};
    for (int i = 0; i < pass.cursor_count; i++)
        *APPEND(stage->cursors, stage->cursor_count) =
            (Cursor){.array = pass.cursors[i].array, .offsets = pass.cursors[i].positions};

    int longest = longest_part(&pass);
    bool paired = pass.graph->paired;
    /* It takes 32 registers to gain from it. */
    bool interleaves = plan_registers(stage->lanes * problem_element_bits(&spec->problem)) >= 32;
    Graph *graph = signs_settle(pass.graph);
    Order order = order_for_registers(graph);
    if (interleaves)
        order_interleave(graph, order);
    Line line = line_make(graph, order, longest);
    /* A fixed-point cell is too narrow for an intermediate value. */
    int work = place_line(stage, graph, &line, !problem_is_fixed(&spec->problem));
    stage->patterns = graph->patterns;
    graph->patterns = NULL;
    line_free(&line);
    pool_free(order.nodes);
    graph_free(graph);

    if (work) {
        *APPEND(stage->cursors, stage->cursor_count) =
            (Cursor){.array = program->array_count, .offsets = NEW(int, pass.rounds)};
        *APPEND(program->arrays, program->array_count) =
            (Array){.kind = ARRAY_WORK, .length = work};
    }
    if (paired)
        unpair_stage(stage);
    tables_for_rounds(program, stage);
    loops_roll(stage);
}

Program lower_plan(const Spec *spec, const Shape *shape, const Plan *plan) {
    Program program = {.transforms = plan->transforms, .method = plan->method};
    for (int i = 0; i < shape->arrays; i++)
        *APPEND(program.arrays, program.array_count) =
            (Array){.kind = ARRAY_DATA, .length = plan->transforms * shape->in.length};
    for (int i = 0; i < plan->pass_count; i++)
        lower_pass(&program, spec, plan->passes[i]);
    if (spec->settings.constants == CONSTANTS_TABLE)
        tables_share_literals(&program);
    return program;
}
