/* Lays out the constants of a stage, in the order in which its loops need them. */
#include <string.h>

#include "base/bits.h"
#include "base/map.h"
#include "base/pool.h"
#include "lanes/step.h"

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

/* Where loops could not be nested, rounds far apart may have equal rows. Keeps one of each, and
   returns where each round finds its own. */
static int *share_rows(Array *table, int32_t *integers, int width) {
    int rounds = table->length / width, *offsets = NEW(int, rounds);
    size_t bytes = (size_t)width * sizeof(Number);
    Map known = {0};
    table->length = 0;
    for (int round = 0; round < rounds; round++) {
        const Number *row = &table->numbers[round * width];
        uint64_t hash = 0;
        for (int i = 0; i < width; i++)
            hash = hash_mix(hash, (uint64_t)row[i]);
        int *slot = map_slot(&known, hash);
        if (*slot == MAP_ABSENT || memcmp(&table->numbers[*slot], row, bytes) != 0) {
            *slot = table->length;
            table->length += width;
            memmove(&table->numbers[*slot], row, bytes);
            if (integers)
                memmove(&integers[*slot], &integers[round * width], bytes);
        }
        offsets[round] = *slot;
    }
    map_free(&known);
    return offsets;
}

/* One table, with a row for each round of the given loops, and a vector in it for each column. */
static void tabulate(LaneFit *fit, LaneStep **columns, int count, unsigned loops) {
    Stage *frame = &fit->stage->frame;
    int lanes = frame->lanes, bits = fit->program->element_bits;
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
            table.numbers[row + i] = number_in(fit, columns[i / lanes], round, i % lanes);
            if (integers)
                integers[row + i] = lanes_integer(columns[i / lanes], table.numbers[row + i], bits);
        }
    if (loops && lanes_has_offsets(frame)) {
        int length = table.length, *offsets = share_rows(&table, integers, count * lanes);
        cursor = table.length < length ? (Cursor){.offsets = offsets} : cursor;
    }
    cursor.array = add_table(fit->program, table, integers);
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
            tabulate(fit, columns, width, loops[first]);
    }
}
