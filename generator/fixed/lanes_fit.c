/* Fits steps of 128 bits to a unit, and lays out their constants. The rounds of a stage are
   independent, so its loops may run in any order, and two rounds may share a wider vector. */
#include <string.h>

#include "base/bits.h"
#include "base/pool.h"
#include "fixed/lanes_step.h"

typedef struct {
    LaneProgram *program;
    LaneStage *stage;
    Cursor clock; /* stands at the round of the original stage, by which constants are listed */
    int lanes;    /* of the original stage */
    int twin;     /* rounds from the lower lanes to the upper ones */
} Fitter;

static void *copy_of(const void *elements, int count, size_t size) {
    void *copy = pool_allocate((size_t)count, size);
    return count ? memcpy(copy, elements, (size_t)count * size) : copy;
}

static void exchange(int *list, int a, int b) {
    int first = list[a];
    list[a] = list[b];
    list[b] = first;
}

/* Helium's innermost loop costs one instruction a round, and any other a dozen. */
static void put_longest_inside(Fitter *fitter) {
    Stage *frame = &fitter->stage->frame;
    int last = frame->loop_count - 1;
    for (int loop = last - 1; loop >= 0; loop--) {
        if (frame->loops[loop] <= frame->loops[last])
            continue;
        exchange(frame->loops, loop, last);
        exchange(fitter->clock.strides, loop, last);
        for (int i = 0; i < frame->cursor_count; i++)
            exchange(frame->cursors[i].strides, loop, last);
    }
}

/* The loop of even length whose neighbouring rounds make the most accesses whole, or -1. */
static int loop_to_widen(const LaneStage *stage) {
    const Stage *frame = &stage->frame;
    int best = -1, most = -1;
    for (int i = 0; i < frame->cursor_count; i++)
        if (frame->cursors[i].offsets)
            return -1;
    for (int loop = 0; loop < frame->loop_count && frame->part_count == 1; loop++) {
        int whole = 0;
        for (int i = 0; i < stage->parts->step_count; i++) {
            int cursor = stage->parts->steps[i].cursor;
            whole += cursor != LITERAL && frame->cursors[cursor].strides[loop] == frame->lanes;
        }
        if (frame->loops[loop] % 2 == 0 && whole >= most) {
            best = loop;
            most = whole;
        }
    }
    return best;
}

static void widen(Fitter *fitter, int loop) {
    Stage *frame = &fitter->stage->frame;
    int lanes = frame->lanes;
    for (int i = 0; i < fitter->stage->parts->step_count; i++) {
        LaneStep *step = &fitter->stage->parts->steps[i];
        int distance = step->cursor == LITERAL ? 0 : frame->cursors[step->cursor].strides[loop];
        step->live |= step->live << lanes;
        step->mask |= step->mask << lanes;
        for (int lane = 0; lane < lanes; lane++) {
            int from = step->pattern.from[lane] + (step->pattern.from[lane] < lanes ? 0 : lanes);
            step->pattern.from[lane] = (uint8_t)from;
            step->pattern.from[lanes + lane] = (uint8_t)(from + lanes);
            step->at[lanes + lane] = step->at[lane] + distance;
        }
    }
    fitter->twin = fitter->clock.strides[loop];
    fitter->clock.strides[loop] *= 2;
    for (int i = 0; i < frame->cursor_count; i++)
        frame->cursors[i].strides[loop] *= 2;
    frame->loops[loop] /= 2;
    frame->lanes *= 2;
}

static Number number_in(const Fitter *fitter, const LaneStep *step, int round, int lane) {
    int original = cursor_position(&fitter->stage->frame, &fitter->clock, round);
    return constant_at(step->constant, original + lane / fitter->lanes * fitter->twin,
                       lane % fitter->lanes);
}

/* A bit for each loop with which a step's constant changes. */
static unsigned changes_with(const Fitter *fitter, const LaneStep *step) {
    const Stage *frame = &fitter->stage->frame;
    unsigned loops = 0;
    int rounds = constant_rounds(step->constant) > 1 ? stage_rounds(frame) : 0;
    for (int loop = frame->loop_count - 1, span = 1; loop >= 0; span *= frame->loops[loop--])
        for (int round = 0; round < rounds && !(loops >> loop & 1); round++)
            for (int lane = 0; lane < frame->lanes && round / span % frame->loops[loop]; lane++)
                if (number_in(fitter, step, round, lane) !=
                    number_in(fitter, step, round - span, lane))
                    loops |= 1U << loop;
    return loops;
}

static int add_table(LaneProgram *program, Array table, int32_t *integers) {
    size_t length = (size_t)table.length;
    for (int i = 0; i < program->array_count; i++)
        if (program->arrays[i].length == table.length && program->arrays[i].numbers &&
            memcmp(program->arrays[i].numbers, table.numbers, length * sizeof(Number)) == 0 &&
            (!integers || memcmp(program->integers[i], integers, length * sizeof(int32_t)) == 0))
            return i;
    int count = program->array_count;
    *APPEND(program->integers, count) = integers;
    *APPEND(program->arrays, program->array_count) = table;
    return count - 1;
}

/* One table, with a row for each round of the given loops, and a vector in it for each column. */
static void tabulate(Fitter *fitter, LaneStep **columns, int count, unsigned loops) {
    Stage *frame = &fitter->stage->frame;
    int lanes = frame->lanes, bits = fitter->program->element_bits;
    Cursor cursor = {0};
    Array table = {.kind = ARRAY_TABLE, .length = count * lanes};
    for (int loop = frame->loop_count - 1; loop >= 0; loop--)
        if (loops >> loop & 1) {
            cursor.strides[loop] = table.length;
            table.length *= frame->loops[loop];
        }
    table.numbers = NEW(Number, table.length);
    int32_t *integers = bits ? NEW(int32_t, table.length) : NULL;
    for (int round = 0; round < (loops ? stage_rounds(frame) : 1); round++)
        for (int i = 0, row = cursor_position(frame, &cursor, round); i < count * lanes; i++) {
            table.numbers[row + i] = number_in(fitter, columns[i / lanes], round, i % lanes);
            if (integers)
                integers[row + i] = lanes_integer(columns[i / lanes], table.numbers[row + i], bits);
        }
    cursor.array = add_table(fitter->program, table, integers);
    *APPEND(frame->cursors, frame->cursor_count) = cursor;
}

static bool needs_table(const LaneStep *step) {
    return lane_has_constant(step) && step->cursor == LITERAL &&
           (step->op == LANE_ROTATE || !constant_is_number(step->constant));
}

/* Constants that change with the same loops share a table. */
static void make_tables(Fitter *fitter) {
    Stage *frame = &fitter->stage->frame;
    LaneStep **steps = NULL;
    int count = 0;
    for (int i = 0; i < frame->part_count; i++)
        for (int j = 0; j < fitter->stage->parts[i].step_count; j++)
            if (needs_table(&fitter->stage->parts[i].steps[j])) {
                steps = pool_reserve(steps, (size_t)count + 1, sizeof(LaneStep *));
                steps[count++] = &fitter->stage->parts[i].steps[j];
            }
    unsigned *loops = NEW(unsigned, count);
    for (int i = 0; i < count; i++)
        loops[i] = changes_with(fitter, steps[i]);
    LaneStep **columns = NEW(LaneStep *, count);
    for (int first = 0; first < count; first++) {
        int width = 0;
        for (int i = first; i < count && (i > first || needs_table(steps[i])); i++) {
            LaneStep *step = steps[i];
            if (loops[i] != loops[first])
                continue;
            int column = 0;
            while (column < width &&
                   (columns[column]->constant != step->constant ||
                    columns[column]->op != step->op || columns[column]->amount != step->amount))
                column++;
            columns[column] = step;
            width = max_of(width, column + 1);
            step->cursor = frame->cursor_count;
            step->mask = lane_mask(frame->lanes);
            for (int lane = 0; lane < frame->lanes; lane++)
                step->at[lane] = column * frame->lanes + lane;
        }
        if (width)
            tabulate(fitter, columns, width, loops[first]);
    }
}

static void fit_stage(LaneProgram *program, LaneStage *stage, int bits, bool helium) {
    Stage *frame = &stage->frame;
    frame->shares_loop = frame->paired = false;
    frame->cursors = copy_of(frame->cursors, frame->cursor_count, sizeof(Cursor));
    stage->parts = copy_of(stage->parts, frame->part_count, sizeof(LanePart));
    bool full = frame->lanes * (program->element_bits ? program->element_bits : 32) == NARROW_BITS;
    for (int i = 0; i < frame->part_count; i++) {
        LanePart *part = &stage->parts[i];
        part->steps = copy_of(part->steps, part->step_count, sizeof(LaneStep));
        if (helium && full)
            lanes_gather_part(part, frame);
    }
    Fitter fitter = {.program = program, .stage = stage, .lanes = frame->lanes};
    for (int loop = frame->loop_count - 1, span = 1; loop >= 0; span *= frame->loops[loop--])
        fitter.clock.strides[loop] = span;
    if (helium)
        put_longest_inside(&fitter);
    if (bits > NARROW_BITS && full && loop_to_widen(stage) >= 0)
        widen(&fitter, loop_to_widen(stage));
    make_tables(&fitter);
}

LaneProgram *lanes_fit(const LaneProgram *program, int bits, bool helium) {
    LaneProgram *fitted = copy_of(program, 1, sizeof *program);
    fitted->stages = copy_of(program->stages, program->stage_count, sizeof(LaneStage));
    fitted->arrays = copy_of(program->arrays, program->array_count, sizeof(Array));
    fitted->integers = NEW(int32_t *, program->array_count);
    /* The tables of the linear instructions keep their places, but nothing reads them. */
    for (int i = 0; i < program->array_count; i++)
        if (program->arrays[i].kind == ARRAY_TABLE)
            fitted->arrays[i] = (Array){.kind = ARRAY_TABLE};
    for (int i = 0; i < program->stage_count; i++)
        fit_stage(fitted, &fitted->stages[i], bits, helium);
    return fitted;
}
