/* Runs the integer steps bit for bit, and checks that no lane which matters overflows. */
#include <stdlib.h>

#include "base/bits.h"
#include "base/pool.h"
#include "fixed/fixed.h"
#include "lanes/lower.h"
#include "lanes/step.h"

typedef struct {
    const LaneProgram *program;
    const Stage *frame;
    int64_t **arrays;
    int64_t (*values)[MAX_LANES];
    int64_t *cells; /* where the running step's cursor stands */
    int64_t peak, most;
    int round, shift, gain;
    bool heard, overflowed;
} LaneMachine;

static int64_t rounded(int64_t value, int amount) {
    if (amount >= 0)
        return value * (INT64_C(1) << amount);
    return ((value >> (-amount - 1)) + 1) >> 1;
}

static int64_t constant(const LaneMachine *machine, const LaneStep *step, int lane) {
    if (step->cursor == LITERAL)
        return lanes_integer(step, step->constant, machine->program->element_bits);
    return machine->cells[step->at[lane]];
}

static int64_t sum(const LaneStep *step, int64_t a, const int64_t *b, int lane) {
    int64_t other = step->turn % 2 == 0 ? b[lane] : lane % 2 ? b[lane - 1] : -b[lane + 1];
    int64_t total = step->turn < 2 ? a + other : a - other;
    return step->halving ? (total + (step->halving == HALVE_UP && step->turn == 0)) >> 1 : total;
}

static int64_t compute(const LaneMachine *machine, const LaneStep *step, int lane) {
    const int64_t *a = machine->values[step->a == NO_VARIABLE ? 0 : step->a];
    const int64_t *b = machine->values[step->b == NO_VARIABLE ? 0 : step->b];
    int lanes = machine->frame->lanes, from = step->pattern.from[lane];
    int point = 1 - machine->program->element_bits;
    switch (step->op) {
    case LANE_LOAD:
        return step->mask >> lane & 1 ? machine->cells[step->at[lane]] : 0;
    case LANE_ZERO:
        return 0;
    case LANE_SHUFFLE:
        return from < lanes ? a[from] : b[from - lanes];
    case LANE_ADD:
        return sum(step, a[lane], b, lane);
    case LANE_MUL:
        return rounded(a[lane] * constant(machine, step, lane), point);
    case LANE_ROTATE:
        return rounded(a[lane] * constant(machine, step, lane & ~1) +
                           (lane % 2 ? 1 : -1) * a[lane ^ 1] * constant(machine, step, lane | 1),
                       point);
    case LANE_SIGN:
        return a[lane] * constant(machine, step, lane);
    case LANE_SHIFT:
        return rounded(a[lane], lane_amount(step, 1 - point));
    case LANE_ENTER:
        return machine->shift < 0 ? a[lane] >> 1 : rounded(a[lane], machine->shift);
    case LANE_LEAVE: {
        int64_t value =
            rounded(a[lane], max_of(point - 1, min_of(step->amount + machine->gain, -point)));
        return value > machine->most    ? machine->most
               : value < ~machine->most ? ~machine->most
                                        : value;
    }
    default:
        return a[lane];
    }
}

static void store(const LaneMachine *machine, const LaneStep *step, const Array *array, int lane) {
    int64_t *cell = &machine->cells[step->at[lane]];
    *cell =
        fixed_stored(array, machine->program->element_bits, *cell, machine->values[step->a][lane],
                     step->b == NO_VARIABLE ? 0 : machine->values[step->b][lane ^ step->turn]);
}

static void run_part(LaneMachine *machine, const LanePart *part) {
    machine->values =
        pool_reserve(machine->values, (size_t)part->step_count + 1, sizeof *machine->values);
    for (int i = 0; i < part->step_count; i++) {
        const LaneStep *step = &part->steps[i];
        const Cursor *cursor = &machine->frame->cursors[step->cursor == LITERAL ? 0 : step->cursor];
        machine->cells = machine->arrays[cursor->array] +
                         cursor_position(machine->frame, cursor, machine->round);
        for (int lane = 0; lane < machine->frame->lanes; lane++) {
            if (!(step->live >> lane & 1))
                continue;
            int64_t value = machine->values[i][lane] = compute(machine, step, lane);
            machine->overflowed |= value < ~machine->most || value > machine->most;
            if (step->op == LANE_STORE)
                store(machine, step, &machine->program->arrays[cursor->array], lane);
            else if (step->op == LANE_PEAK && llabs(value) > machine->peak)
                machine->peak = llabs(value);
        }
    }
}

static void open_tier(LaneMachine *machine, const LaneStage *stage) {
    machine->shift = machine->program->element_bits - 2;
    for (int64_t room = machine->peak + machine->peak / 2; room > 1; room /= 2)
        machine->shift--;
    if (machine->program->block)
        machine->shift = min_of(machine->shift, machine->gain + stage->room);
    machine->heard |= machine->peak != 0;
    machine->gain += stage->rise - machine->shift;
    machine->peak = 0;
}

int lanes_run(const Program *linear, int64_t *data) {
    PoolMark mark = pool_mark();
    const LaneProgram *program = linear->lanes;
    LaneMachine machine = {.program = program, .arrays = NEW(int64_t *, program->array_count)};
    machine.most = (INT64_C(1) << (program->element_bits - 1)) - 1;
    for (int i = 0; i < program->array_count; i++) {
        const Array *array = &program->arrays[i];
        machine.arrays[i] = array->kind == ARRAY_DATA ? data : NEW(int64_t, array->length);
        if (array->kind == ARRAY_DATA)
            data += array->length;
        for (int j = 0; program->integers[i] && j < array->length; j++)
            machine.arrays[i][j] = program->integers[i][j];
    }
    for (int i = 0; i < program->stage_count; i++) {
        machine.frame = &program->stages[i].frame;
        if (program->stages[i].opens_tier)
            open_tier(&machine, &program->stages[i]);
        for (machine.round = 0; machine.round < stage_rounds(machine.frame) && !machine.overflowed;
             machine.round++)
            for (int j = 0; j < machine.frame->part_count; j++)
                run_part(&machine, &program->stages[i].parts[j]);
    }
    pool_release(mark);
    return machine.overflowed                ? FIXED_OVERFLOW
           : program->block && machine.heard ? program->exponent + machine.gain
                                             : 0;
}
