/* Runs the integer form of a program bit for bit, and checks that every value keeps its width. */
#include "base/pool.h"
#include "fixed/fixed.h"

__extension__ typedef __int128 Wide;

typedef struct {
    const Program *program;
    const Stage *stage;
    int round;
    int64_t **arrays;
    int64_t (*values)[2]; /* the second is for pairs */
} Machine;

static int64_t *cell_at(const Machine *machine, Place place) {
    const Cursor *cursor = &machine->stage->cursors[place.cursor];
    return machine->arrays[cursor->array] +
           cursor_position(machine->stage, cursor, machine->round) + place.offset;
}

static bool fits(Wide value, int bits) {
    return value >> (bits - 1) == 0 || value >> (bits - 1) == -1;
}

static Wide clamp(Wide value, int bits) {
    Wide limit = (Wide)1 << (bits - 1);
    return fits(value, bits) ? value : value < 0 ? -limit : limit - 1;
}

static Wide dot(const FixedStep *step, const int64_t *pair, const int64_t *factors) {
    int64_t second = pair[1] * factors[!step->crossed];
    return pair[0] * factors[step->crossed] + (step->subtract ? -second : second);
}

static Wide compute(const Machine *machine, const FixedStep *step) {
    const FixedProgram *fixed = machine->program->fixed;
    Wide a = step->a == NO_VARIABLE ? 0 : machine->values[step->a][0];
    Wide b = step->b == NO_VARIABLE ? 0 : machine->values[step->b][0];
    Wide c = step->tabled ? *cell_at(machine, step->place) : step->amount;
    switch (step->op) {
    case FIXED_LOAD:
    case FIXED_LOAD_PAIR:
        return *cell_at(machine, step->place);
    case FIXED_NEG:
        return -a;
    case FIXED_ADD:
        return a + b;
    case FIXED_SUB:
        return a - b;
    case FIXED_OFFSET:
        return a + c;
    case FIXED_DOWN:
        return a >> c;
    case FIXED_UP:
        return a * ((Wide)1 << c);
    case FIXED_CLAMP:
        return clamp(a * ((Wide)1 << c), fixed->element_bits);
    case FIXED_CLAMPED_ADD:
        return clamp(a + b, fixed->element_bits);
    case FIXED_CLAMPED_SUB:
        return clamp(a - b, fixed->element_bits);
    case FIXED_PRODUCT:
        return a * c;
    case FIXED_SCALE:
        return b + (fixed->constant_bits == 16 ? a * c >> 16 : (a * c + ((Wide)1 << 31)) >> 32);
    case FIXED_DOT:
        return dot(step, machine->values[step->a], cell_at(machine, step->place));
    default:
        return 0;
    }
}

static void run_step(const Machine *machine, const FixedStep *step) {
    if (step->result == NO_VARIABLE) {
        const FixedProgram *fixed = machine->program->fixed;
        int array = machine->stage->cursors[step->place.cursor].array;
        bool data = machine->program->arrays[array].kind == ARRAY_DATA;
        for (int i = 0; i < (step->op == FIXED_STORE_PAIR ? 2 : 1); i++) {
            int64_t value = machine->values[step->a][i];
            ENSURE(fits(value, data ? fixed->element_bits : fixed->word_bits));
            cell_at(machine, step->place)[i] = value;
        }
        return;
    }
    Wide result = compute(machine, step);
    ENSURE(fits(result, step->bits));
    machine->values[step->result][0] = (int64_t)result;
    if (step->op == FIXED_LOAD_PAIR)
        machine->values[step->result][1] = cell_at(machine, step->place)[1];
}

void fixed_run(const Program *program, int64_t *data) {
    PoolMark mark = pool_mark();
    Machine machine = {.program = program, .arrays = NEW(int64_t *, program->array_count)};
    for (int i = 0; i < program->array_count; i++) {
        const Array *array = &program->arrays[i];
        machine.arrays[i] = array->kind == ARRAY_DATA ? data : NEW(int64_t, array->length);
        if (array->kind == ARRAY_DATA)
            data += array->length;
        for (int j = 0; array->kind == ARRAY_TABLE && j < array->length; j++)
            machine.arrays[i][j] = program->fixed->tables[i][j];
    }
    for (int i = 0; i < program->stage_count; i++) {
        const Stage *stage = machine.stage = &program->stages[i];
        for (machine.round = 0; machine.round < stage_rounds(stage); machine.round++)
            for (int j = 0; j < stage->part_count; j++) {
                const FixedPart *part = stage->parts[j].fixed;
                machine.values = pool_reserve(machine.values, (size_t)part->variable_count + 1,
                                              sizeof *machine.values);
                for (int k = 0; k < part->step_count; k++)
                    run_step(&machine, &part->steps[k]);
            }
    }
    pool_release(mark);
}
