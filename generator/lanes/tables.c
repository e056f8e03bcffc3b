/* Lays out the constants of a stage, in the order in which its loops need them. */
#include <string.h>

#include "base/bits.h"
#include "base/pool.h"
#include "lanes/step.h"
#include "lower/table_rows.h"

static Number number_in(const LaneFit *fit, const LaneStep *step, int round, int lane) {
    int original = cursor_position(&fit->stage->frame, &fit->clock, round);
    original += lane / fit->lanes * fit->twin + lane % fit->lanes;
    return constant_at(step->constant, original / fit->lanes, original % fit->lanes);
}

/* A bit for each loop with which a step's constant changes. */
static unsigned changes_with(const LaneFit *fit, const LaneStep *step) {
    const Stage *frame = &fit->stage->frame;
    unsigned loops = 0;
    int rounds = stage_rounds(frame);
    ENSURE(0 <= frame->loop_count && frame->loop_count <= MAX_LOOPS);
    for (int loop = frame->loop_count - 1, span = 1; loop >= 0; span *= frame->loops[loop--])
        for (int round = 0; round < rounds && !(loops >> loop & 1); round++)
            for (int lane = 0; lane < frame->lanes && round / span % frame->loops[loop]; lane++)
                if (number_in(fit, step, round, lane) != number_in(fit, step, round - span, lane))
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

/* A row has a vector for each of these steps. */
typedef struct {
    const LaneFit *fit;
    LaneStep *const *steps;
    int count;
} Columns;

static void fill_row(const void *context, int round, Number *row) {
    const Columns *columns = context;
    for (int i = 0; i < columns->count; i++)
        for (int lane = 0; lane < columns->fit->stage->frame.lanes; lane++)
            *row++ = number_in(columns->fit, columns->steps[i], round, lane);
}

static void tabulate(const Columns *columns, unsigned loops) {
    LaneProgram *program = columns->fit->program;
    Stage *frame = &columns->fit->stage->frame;
    TableRows rows = {loops, lanes_has_offsets(frame) ? frame->listed : NO_LOOP,
                      columns->count * frame->lanes, fill_row, columns};
    Array table;
    Cursor cursor = table_build(frame, &rows, &table);
    /* Offsets pay only where they let rounds share their rows. */
    int last = cursor.offsets ? frame->loops[frame->listed] - 1 : 0;
    if (last && cursor.offsets[1] && cursor.offsets[last] == last * cursor.offsets[1]) {
        cursor.strides[frame->listed] = cursor.offsets[1];
        cursor.offsets = NULL;
    }
    int32_t *integers = program->element_bits ? NEW(int32_t, table.length) : NULL;
    for (int i = 0; integers && i < table.length; i++)
        integers[i] = lanes_integer(columns->steps[i % rows.width / frame->lanes], table.numbers[i],
                                    program->element_bits);
    cursor.array = add_table(program, table, integers);
    *APPEND(frame->cursors, frame->cursor_count) = cursor;
}

static bool needs_table(const LaneStep *step) {
    return lane_has_constant(step) && step->cursor == LITERAL &&
           (step->op == LANE_ROTATE || !constant_is_number(step->constant));
}

/* Constants that change with the same loops share a table. */
void lanes_tabulate(LaneFit *fit) {
    Stage *frame = &fit->stage->frame;
    LaneStep **steps = NULL;
    int count = 0;
    for (int i = 0; i < frame->part_count; i++)
        for (int j = 0; j < fit->stage->parts[i].step_count; j++)
            if (needs_table(&fit->stage->parts[i].steps[j])) {
                steps = pool_reserve(steps, (size_t)count + 1, sizeof(LaneStep *));
                steps[count++] = &fit->stage->parts[i].steps[j];
            }
    unsigned *loops = NEW(unsigned, count);
    for (int i = 0; i < count; i++)
        loops[i] = changes_with(fit, steps[i]);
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
            tabulate(&(Columns){fit, columns, width}, loops[first]);
    }
}
