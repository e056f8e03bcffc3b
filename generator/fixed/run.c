/* Runs the integer form of a program bit for bit, and checks that every value keeps its width. */
#include "base/bits.h"
#include "base/pool.h"
#include "fixed/fixed.h"

__extension__ typedef __int128 Wide;

typedef struct {
    const Program *program;
    const Stage *stage;
    int round;
    int64_t **arrays;
    int64_t (*values)[2]; /* the second is for pairs */
    int64_t peak;
    int lift, exponent;
    bool heard, overflowed;
} FixedMachine;

static int64_t *cell_at(const FixedMachine *machine, Place place) {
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

static int64_t load(const FixedMachine *machine, const FixedStep *step, int further) {
    return cell_at(machine, step->place)[further] * (INT64_C(1) << step->lifted * machine->lift);
}

static Wide compute(const FixedMachine *machine, const FixedStep *step) {
    const FixedProgram *fixed = machine->program->fixed;
    Wide a = step->a == NO_VARIABLE ? 0 : machine->values[step->a][0];
    Wide b = step->b == NO_VARIABLE ? 0 : machine->values[step->b][0];
    Wide c = step->tabled ? *cell_at(machine, step->place) : fixed_amount(fixed, step);
    switch (step->op) {
    case FIXED_LOAD:
    case FIXED_LOAD_PAIR:
        return load(machine, step, 0);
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
        c = step->subtract ? -c : c;
        return b + (fixed->constant_bits == 16 ? a * c >> 16
                                               : (a * c + ((Wide)!step->floored << 31)) >> 32);
    case FIXED_DOT:
        return b + dot(step, machine->values[step->a], cell_at(machine, step->place));
    default:
        return 0;
    }
}

static void watch(FixedMachine *machine, int64_t value) {
    machine->peak |= value < 0 ? ~value : value;
}

static int64_t settle(const FixedMachine *machine, Wide value) {
    int bits = machine->program->fixed->element_bits, places = machine->exponent;
    return (int64_t)clamp(places >= 0 ? value * ((Wide)1 << min_of(places, bits))
                                      : ((value >> min_of(-places - 1, 63)) + 1) >> 1,
                          bits);
}

int64_t fixed_stored(const Array *array, int element_bits, int64_t old, int64_t a, int64_t b) {
    bool adds = array->argument.accumulates;
    if (!array_holds_powers(array))
        return adds ? (int64_t)clamp((Wide)old + a, element_bits) : a;
    Wide sum = (Wide)a * a + (Wide)b * b + (adds ? (uint64_t)old : 0);
    Wide most = ((Wide)1 << 2 * element_bits) - 1;
    return (int64_t)(uint64_t)(sum < most ? sum : most);
}

/* One operand of a store, as it goes to an array. */
static int64_t stored(FixedMachine *machine, const FixedStep *step, int variable, int further) {
    if (variable == NO_VARIABLE)
        return 0;
    int64_t value = machine->values[variable][further];
    if (step->settled)
        value = settle(machine, value);
    if (step->watched)
        watch(machine, value);
    int array = machine->stage->cursors[step->place.cursor].array;
    machine->overflowed |= !fits(value, fixed_array_bits(machine->program, array));
    return value;
}

static void store(FixedMachine *machine, const FixedStep *step, int further) {
    const Program *program = machine->program;
    int64_t *cell = cell_at(machine, step->place) + further;
    int64_t a = stored(machine, step, step->a, further), b = stored(machine, step, step->b, 0);
    *cell = fixed_stored(&program->arrays[machine->stage->cursors[step->place.cursor].array],
                         program->fixed->element_bits, *cell, a, b);
}

static void run_step(FixedMachine *machine, const FixedStep *step) {
    if (fixed_is_store(step)) {
        for (int i = 0; i < (step->op == FIXED_STORE_PAIR ? 2 : 1); i++)
            store(machine, step, i);
        return;
    }
    Wide result = compute(machine, step);
    machine->overflowed |= !fits(result, step->bits);
    machine->values[step->result][0] = (int64_t)result;
    if (step->op == FIXED_LOAD_PAIR)
        machine->values[step->result][1] = load(machine, step, 1);
}

static void run_stage(FixedMachine *machine, const Stage *stage) {
    machine->stage = stage;
    for (machine->round = 0; machine->round < stage_rounds(stage); machine->round++)
        for (int i = 0; i < stage->part_count; i++) {
            const FixedPart *part = stage->parts[i].fixed;
            machine->values = pool_reserve(machine->values, (size_t)part->variable_count + 1,
                                           sizeof *machine->values);
            for (int j = 0; j < part->step_count && !machine->overflowed; j++)
                run_step(machine, &part->steps[j]);
        }
}

static void begin_block(FixedMachine *machine, const FixedBlock *block) {
    machine->exponent = block->exponent;
    for (int i = 0; i < block->input_count; i++) {
        FixedSpan span = block->inputs[i];
        for (int at = 0; at < span.count * span.length; at++) {
            int64_t value =
                machine->arrays[span.array]
                               [span.start + at / span.length * span.stride + at % span.length];
            watch(machine, value);
            machine->heard |= value != 0;
        }
    }
}

static void lift(FixedMachine *machine, int bits) {
    machine->lift = bits - 1;
    for (; machine->peak; machine->peak >>= 1)
        machine->lift--;
    const FixedBlock *block = machine->program->fixed->block;
    if (block->returned)
        machine->lift = min_of(machine->lift, machine->exponent - block->least);
    machine->overflowed |= machine->lift < 0;
    machine->exponent -= machine->lift;
}

int fixed_run(const Program *program, int64_t *data) {
    PoolMark mark = pool_mark();
    FixedMachine machine = {.program = program, .arrays = NEW(int64_t *, program->array_count)};
    for (int i = 0; i < program->array_count; i++) {
        const Array *array = &program->arrays[i];
        machine.arrays[i] = array->kind == ARRAY_DATA ? data : NEW(int64_t, array->length);
        if (array->kind == ARRAY_DATA)
            data += array->length;
        for (int j = 0; array->kind == ARRAY_TABLE && j < array->length; j++)
            machine.arrays[i][j] = program->fixed->tables[i][j];
    }
    const FixedBlock *block = program->fixed->block;
    if (block)
        begin_block(&machine, block);
    for (int i = 0; i < program->stage_count; i++) {
        if (block && block->lift_bits[i])
            lift(&machine, block->lift_bits[i]);
        run_stage(&machine, &program->stages[i]);
    }
    pool_release(mark);
    return machine.overflowed                          ? FIXED_OVERFLOW
           : block && block->returned && machine.heard ? machine.exponent
                                                       : 0;
}
