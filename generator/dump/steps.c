#include "dump/steps.h"

#include "base/pool.h"
#include "dump.h"
#include "fixed/fixed.h"
#include "lanes/step.h"

static void add_operands(Buffer *out, int a, int b) {
    if (a != NO_VARIABLE)
        buffer_printf(out, " t%d", a);
    if (b != NO_VARIABLE)
        buffer_printf(out, " t%d", b);
}

static void add_flag(Buffer *out, bool set, const char *word) {
    if (set)
        buffer_printf(out, ", %s", word);
}

static void add_tables(Buffer *out, const Array *arrays, int count, int32_t *const *integers) {
    for (int i = 0; i < count; i++) {
        if (!integers[i])
            continue;
        buffer_printf(out, "array %d:", i);
        for (int j = 0; j < arrays[i].length; j++)
            buffer_printf(out, "%s %d", j % 12 ? "" : "\n   ", integers[i][j]);
        buffer_printf(out, "\n");
    }
}

static void dump_fixed_step(Buffer *out, const FixedStep *step) {
    buffer_printf(out, "    %s%s", fixed_is_store(step) ? "" : pool_format("t%d = ", step->result),
                  fixed_op_words[step->op]);
    add_operands(out, step->a, step->b);
    if (step->tabled || fixed_is_load(step) || fixed_is_store(step))
        buffer_printf(out, " p%d[%d]", step->place.cursor, step->place.offset);
    else if (step->amount)
        buffer_printf(out, " %lld", (long long)step->amount);
    add_flag(out, step->crossed, "crossed");
    add_flag(out, step->subtract, "subtract");
    add_flag(out, step->floored, "floored");
    add_flag(out, step->lifted, "lifted");
    add_flag(out, step->watched, "watched");
    add_flag(out, step->settled, "settled");
    if (!fixed_is_store(step))
        buffer_printf(out, "; %d bits", step->bits);
    buffer_printf(out, "\n");
}

static void dump_fixed(Buffer *out, const Program *program) {
    const FixedBlock *block = program->fixed->block;
    for (int i = 0; i < program->stage_count; i++) {
        const Stage *stage = &program->stages[i];
        if (block && block->lift_bits[i])
            buffer_printf(out, "lift to %d bits\n", block->lift_bits[i]);
        dump_frame(out, stage, i);
        for (int j = 0; j < stage->part_count; j++) {
            buffer_printf(out, "  part %d\n", j);
            for (int k = 0; k < stage->parts[j].fixed->step_count; k++)
                dump_fixed_step(out, &stage->parts[j].fixed->steps[k]);
        }
    }
    if (block)
        buffer_printf(out, "exponent %d, less the lifts\n", block->exponent);
    add_tables(out, program->arrays, program->array_count, program->fixed->tables);
}

static void dump_lane_step(Buffer *out, const LaneStep *step, int lanes, int bits) {
    buffer_printf(out, "%s", lane_op_words[step->op]);
    add_operands(out, step->a, step->b);
    if (step->cursor != LITERAL) {
        buffer_printf(out, " p%d", step->cursor);
        for (int lane = 0; lane < lanes; lane++)
            buffer_printf(out, "%c%s", lane ? ',' : '[',
                          step->mask >> lane & 1 ? pool_format("%d", step->at[lane]) : "-");
        buffer_printf(out, "]");
    } else if (lane_has_constant(step)) {
        buffer_printf(out, " %.10g",
                      bits ? lanes_integer(step, step->constant, bits)
                           : number_to_double(step->constant));
    }
    for (int lane = 0; lane < lanes && step->op == LANE_SHUFFLE; lane++)
        buffer_printf(out, "%c%d", lane ? ',' : ' ', step->pattern.from[lane]);
    if (step->op == LANE_SHIFT || step->op == LANE_LEAVE)
        buffer_printf(out, " %d", step->amount);
    add_flag(out, step->squares, "squared");
    if (step->turn)
        buffer_printf(out, ", turn %d", step->turn);
    add_flag(out, step->halving, step->halving == HALVE_UP ? "halved up" : "halved down");
    buffer_printf(out, "\n");
}

static void dump_lanes(Buffer *out, const LaneProgram *program) {
    for (int i = 0; i < program->stage_count; i++) {
        const LaneStage *stage = &program->stages[i];
        if (stage->opens_tier)
            buffer_printf(out, "shift by the peak; the gain rises by %d less that\n", stage->rise);
        dump_frame(out, &stage->frame, i);
        for (int j = 0; j < stage->frame.part_count; j++) {
            buffer_printf(out, "  part %d\n", j);
            for (int k = 0; k < stage->parts[j].step_count; k++) {
                const LaneStep *step = &stage->parts[j].steps[k];
                bool effect = step->op == LANE_STORE || step->op == LANE_PEAK;
                buffer_printf(out, "    %s", effect ? "" : pool_format("t%d = ", k));
                dump_lane_step(out, step, stage->frame.lanes, program->element_bits);
            }
        }
    }
    if (program->block)
        buffer_printf(out, "exponent %d, plus the gain\n", program->exponent);
    add_tables(out, program->arrays, program->array_count, program->integers);
}

void dump_steps(Buffer *out, const Function *function) {
    for (int i = 0; i < function->version_count; i++) {
        const Version *version = &function->versions[i];
        for (int j = 0; j < version->program_count; j++) {
            const Program *program = &version->programs[j];
            buffer_printf(out, "version %s, %d at a time\n", version_word(version),
                          program->transforms);
            if (program->fixed)
                dump_fixed(out, program);
            else if (program->lanes)
                dump_lanes(out, program->lanes);
            else
                dump_program(out, program);
        }
    }
}
