#include "dump.h"

#include "base/pool.h"
#include "plan/text.h"

void dump_plans(Buffer *out, Plans plans, bool itemized) {
    for (const Plan *plan = plans.plans; plan < plans.plans + plans.count; plan++) {
        buffer_printf(out, "%s %.1f", plan_text(plan), plan->cost.cycles);
        for (int kind = 0; kind < COST_COUNT && itemized; kind++)
            buffer_printf(out, " %.6g", plan->cost.amounts[kind]);
        buffer_printf(out, "\n");
    }
}

static const char *purpose_of(const char *purpose) {
    return purpose ? purpose : "straight-line code";
}

void dump_sweeps(Buffer *out, const Schedule *schedule) {
    for (int i = 0; i < schedule->sweep_count; i++) {
        const Sweep *sweep = &schedule->sweeps[i];
        int from = sweep->backward;
        buffer_printf(out,
                      "sweep %d: %s; %d x %d jobs, from %d points of array %d to %d of array %d\n",
                      i, purpose_of(sweep->purpose), sweep->items, sweep->jobs, sweep->slots[from],
                      sweep->views[from]->home, sweep->slots[!from], sweep->views[!from]->home);
    }
}

static void add_constant(Buffer *out, Constant constant) {
    buffer_printf(out, " %.9g", number_to_double(constant_at(constant, 0, 0)));
    if (!constant_is_number(constant))
        buffer_printf(out, "(first of %d x %d)", constant_rounds(constant),
                      constant_period(constant));
}

static void add_pattern(Buffer *out, const Pattern *pattern, int lanes) {
    for (int lane = 0; lane < lanes; lane++)
        buffer_printf(out, "%s%d", lane ? "," : " ", pattern->from[lane]);
}

static void add_place(Buffer *out, int cursor, int offset, unsigned mask, int lanes) {
    buffer_printf(out, " p%d[%d]", cursor, offset);
    if (mask != lane_mask(lanes))
        buffer_printf(out, "&0x%x", mask);
}

static void add_cell(Buffer *out, const Graph *graph, int index) {
    Cell cell = graph->cells[index];
    add_place(out, cell.cursor, cell.offset, cell.mask, graph->lanes);
}

static void add_value(Buffer *out, Value value) {
    buffer_printf(out, " %sn%d", value_is_negated(value) ? "-" : "", value_node(value));
}

static void dump_graph(Buffer *out, const Graph *graph) {
    static const char *const kinds[] = {"zero", "input", "add", "mul", "fma", "shuffle", "product"};
    for (int i = 1; i < graph->node_count; i++) {
        const Node *node = &graph->nodes[i];
        buffer_printf(out, "    n%d = %s", i, kinds[node->kind]);
        if (node->kind == NODE_INPUT)
            add_cell(out, graph, graph->inputs[node->detail].cell);
        else if (node->kind == NODE_SHUFFLE)
            add_pattern(out, &graph->patterns[node->detail], graph->lanes);
        else if (node->kind == NODE_PRODUCT)
            add_value(out, node->detail);
        else if (node->kind != NODE_ADD)
            add_constant(out, node->detail);
        if (node->kind != NODE_INPUT)
            add_value(out, node->a);
        if (node->kind == NODE_SHUFFLE || node->b != ZERO)
            add_value(out, node->b);
        buffer_printf(out, "\n");
    }
    for (int i = 0; i < graph->output_count; i++) {
        buffer_printf(out, "    output");
        add_cell(out, graph, graph->outputs[i].cell);
        add_value(out, graph->outputs[i].value);
        buffer_printf(out, "\n");
    }
}

void dump_drafts(Buffer *out, const Drafts *drafts) {
    for (int i = 0; i < drafts->count; i++) {
        const Draft *draft = &drafts->drafts[i];
        buffer_printf(out, "graph %d: %s; %d rounds, %d lanes\n", i, purpose_of(draft->purpose),
                      draft_rounds(draft), draft->graph->lanes);
        dump_graph(out, draft->graph);
    }
}

static void dump_instruction(Buffer *out, const Stage *stage, const Instruction *instruction) {
    static const char *const names[] = {"load",    "store",       "zero",       "neg", "add",
                                        "sub",     "mul",         "fma",        "fms", "shuffle",
                                        "product", "product_add", "product_sub"};
    buffer_printf(out, "    ");
    if (instruction->result != NO_VARIABLE)
        buffer_printf(out, "t%d = ", instruction->result);
    buffer_printf(out, "%s", names[instruction->op]);
    const Place *place = &instruction->place;
    if (instruction->op == OP_LOAD || instruction->op == OP_STORE)
        add_place(out, place->cursor, place->offset, place->mask, stage->lanes);
    else if (instruction->op == OP_SHUFFLE)
        add_pattern(out, &stage->patterns[instruction->pattern], stage->lanes);
    else if (instruction_has_multiplier(instruction))
        buffer_printf(out, " %st%d", instruction->multiplier.negated ? "-" : "",
                      instruction->multiplier.variable);
    else if (instruction_has_factor(instruction))
        add_constant(out, instruction->factor.negated
                              ? constant_negate(instruction->factor.constant)
                              : instruction->factor.constant);
    if (instruction->a != NO_VARIABLE)
        buffer_printf(out, " t%d", instruction->a);
    if (instruction->b != NO_VARIABLE)
        buffer_printf(out, " t%d", instruction->b);
    buffer_printf(out, "\n");
}

static void dump_cursor(Buffer *out, const Stage *stage, int index) {
    const Cursor *cursor = &stage->cursors[index];
    buffer_printf(out, "  p%d: array %d at %s", index, cursor->array,
                  cursor->offsets ? "listed offsets" : pool_format("%d", cursor->start));
    for (int loop = 0; loop < stage->loop_count; loop++)
        if (!cursor->offsets || loop != stage->listed)
            buffer_printf(out, " + %d * (0..%d)", cursor->strides[loop], stage->loops[loop] - 1);
    buffer_printf(out, "\n");
}

void dump_frame(Buffer *out, const Stage *stage, int index) {
    buffer_printf(out, "stage %d: %s; %d rounds, %d lanes\n", index, purpose_of(stage->purpose),
                  stage_rounds(stage), stage->lanes);
    for (int cursor = 0; cursor < stage->cursor_count; cursor++)
        dump_cursor(out, stage, cursor);
}

void dump_program(Buffer *out, const Program *program) {
    for (int i = 0; i < program->stage_count; i++) {
        const Stage *stage = &program->stages[i];
        dump_frame(out, stage, i);
        for (int j = 0; j < stage->part_count; j++) {
            buffer_printf(out, "  part %d\n", j);
            for (int k = 0; k < stage->parts[j].instruction_count; k++)
                dump_instruction(out, stage, &stage->parts[j].instructions[k]);
        }
    }
}
