#include "audit/interpret.h"

#include "base/pool.h"

typedef struct {
    const Program *program;
    const Arithmetic *arithmetic;
    Scalar **arrays;
    const Scalar *data;
    const bool *elements;
    const Stage *stage;
    int round;
    int *positions;    /* of the stage's cursors in this round */
    Scalar *variables; /* lanes of each, side by side */
    bool *assigned;
    Scalar spare; /* stands in for an element that may not be touched */
    const char *fault;
} Machine;

static void note_fault(Machine *machine, const char *fault) {
    if (!machine->fault)
        machine->fault = fault;
}

typedef enum { IN_TABLE, IN_MEMORY, IN_EITHER } Where;

static Scalar *element(Machine *machine, int cursor, int offset, Where where) {
    if (cursor < 0 || cursor >= machine->stage->cursor_count) {
        note_fault(machine, "it uses a cursor that the stage lacks");
        return &machine->spare;
    }
    int array = machine->stage->cursors[cursor].array;
    int index = machine->positions[cursor] + offset;
    const Array *declared = &machine->program->arrays[array];
    if (index < 0 || index >= declared->length)
        note_fault(machine, pool_format("element %d is out of bounds in array %d, of length %d",
                                        index, array, declared->length));
    else if (where == (declared->kind == ARRAY_TABLE ? IN_MEMORY : IN_TABLE))
        note_fault(machine,
                   pool_format("array %d is %s table", array, where == IN_TABLE ? "no" : "a"));
    return machine->fault ? &machine->spare : &machine->arrays[array][index];
}

static Scalar *place_at(Machine *machine, const Instruction *instruction, int lane) {
    Place place = instruction->place;
    Scalar *cell = element(machine, place.cursor, place.offset + lane * place.stride,
                           instruction->op == OP_LOAD ? IN_EITHER : IN_MEMORY);
    if (machine->fault)
        return cell;
    int array = machine->stage->cursors[place.cursor].array;
    const Array *declared = &machine->program->arrays[array];
    bool skipped = declared->kind == ARRAY_DATA && machine->elements &&
                   !machine->elements[cell - machine->data];
    if (declared->read_only && instruction->op == OP_STORE)
        note_fault(machine, pool_format("it stores to array %d, which is read-only", array));
    else if (skipped && !declared->read_only)
        note_fault(machine, pool_format("it touches cell %td of array %d, which lies in a gap",
                                        cell - machine->arrays[array], array));
    machine->spare = machine->arithmetic->unset;
    return skipped || machine->fault ? &machine->spare : cell;
}

static Scalar factor_at(Machine *machine, Factor factor, int lane) {
    const Arithmetic *arithmetic = machine->arithmetic;
    Scalar value =
        arithmetic->computed ? arithmetic->computed(machine->program, machine->stage,
                                                    factor.constant, machine->round)
        : factor.cursor == LITERAL
            ? arithmetic->number(constant_at(factor.constant, 0, lane))
            : *element(machine, factor.cursor,
                       factor.offset + lane % constant_period(factor.constant), IN_TABLE);
    return factor.negated ? machine->arithmetic->negate(value) : value;
}

static Scalar operand(Machine *machine, int variable, int lane) {
    if (variable >= 0 && machine->assigned[variable])
        return machine->variables[variable * machine->stage->lanes + lane];
    note_fault(machine, "it reads a variable that has no value");
    return machine->arithmetic->unset;
}

static Scalar multiplier_at(Machine *machine, SignedVariable multiplier, int lane) {
    Scalar value = operand(machine, multiplier.variable, lane);
    return multiplier.negated ? machine->arithmetic->negate(value) : value;
}

static Scalar shuffled(Machine *machine, const Instruction *instruction, int lane) {
    int lanes = machine->stage->lanes;
    int from = machine->stage->patterns[instruction->pattern].from[lane];
    if (from >= 2 * lanes)
        note_fault(machine, "it shuffles a lane that neither operand has");
    return operand(machine, from < lanes ? instruction->a : instruction->b, from % lanes);
}

/* One lane of the result of anything but a store. */
static Scalar evaluate(Machine *machine, const Instruction *instruction, int lane) {
    const Arithmetic *arithmetic = machine->arithmetic;
    Opcode op = instruction->op;
    if (op == OP_LOAD && instruction->place.mask >> lane & 1)
        return *place_at(machine, instruction, lane);
    if (op == OP_LOAD || op == OP_ZERO)
        return arithmetic->zero;
    if (op == OP_SHUFFLE)
        return shuffled(machine, instruction, lane);
    Scalar a = operand(machine, instruction->a, lane);
    if (op == OP_NEG)
        return arithmetic->negate(a);
    if (op == OP_MUL)
        return arithmetic->multiply(factor_at(machine, instruction->factor, lane), a);
    if (op == OP_PRODUCT)
        return arithmetic->multiply(multiplier_at(machine, instruction->multiplier, lane), a);
    Scalar b = operand(machine, instruction->b, lane);
    if (op == OP_SUB || op == OP_FMS || op == OP_PRODUCT_SUB)
        b = arithmetic->negate(b);
    if (op == OP_ADD || op == OP_SUB)
        return arithmetic->add(a, b);
    if (instruction_has_multiplier(instruction))
        return arithmetic->fuse(multiplier_at(machine, instruction->multiplier, lane), a, b);
    return arithmetic->fuse(factor_at(machine, instruction->factor, lane), a, b);
}

static void store(Machine *machine, const Instruction *instruction, int lane) {
    Scalar value = operand(machine, instruction->a, lane);
    Scalar *cell = place_at(machine, instruction, lane);
    bool adds =
        !machine->fault && instruction_accumulates(machine->program, machine->stage, instruction);
    *cell = adds ? machine->arithmetic->add(*cell, value) : value;
}

static void execute(Machine *machine, const Instruction *instruction) {
    int lanes = machine->stage->lanes;
    if (instruction->op == OP_STORE) {
        for (int lane = 0; lane < lanes; lane++)
            if (instruction->place.mask >> lane & 1)
                store(machine, instruction, lane);
        return;
    }
    for (int lane = 0; lane < lanes; lane++)
        machine->variables[instruction->result * lanes + lane] =
            evaluate(machine, instruction, lane);
    machine->assigned[instruction->result] = true;
}

/* Returns the index of the instruction at fault, or -1. */
static int run_part(Machine *machine, const Part *part) {
    machine->variables =
        pool_reserve(machine->variables,
                     (size_t)part->variable_count * (size_t)machine->stage->lanes, sizeof(Scalar));
    machine->assigned = pool_reserve(machine->assigned, (size_t)part->variable_count, sizeof(bool));
    for (int variable = 0; variable < part->variable_count; variable++)
        machine->assigned[variable] = false;
    for (int i = 0; i < part->instruction_count; i++) {
        const Instruction *instruction = &part->instructions[i];
        int last = part->variable_count - 1;
        if (instruction->result > last || instruction->a > last || instruction->b > last ||
            (instruction_has_multiplier(instruction) && instruction->multiplier.variable > last))
            note_fault(machine, "it names a variable that the part lacks");
        else
            execute(machine, instruction);
        if (machine->fault)
            return i;
    }
    return -1;
}

/* Runs one of `shares` equal shares of a stage's rounds. */
static const char *run_stage(Machine *machine, int index, int share, int shares) {
    const Stage *stage = machine->stage = &machine->program->stages[index];
    int rounds = stage_rounds(stage) / shares;
    machine->positions = pool_reserve(machine->positions, (size_t)stage->cursor_count, sizeof(int));
    for (int round = share * rounds; round < (share + 1) * rounds; round++) {
        machine->round = round;
        for (int cursor = 0; cursor < stage->cursor_count; cursor++)
            machine->positions[cursor] = cursor_position(stage, &stage->cursors[cursor], round);
        for (int part = 0; part < stage->part_count; part++) {
            int at = run_part(machine, &stage->parts[part]);
            if (at >= 0)
                return pool_format("stage %d, round %d, part %d, instruction %d: %s", index, round,
                                   part, at, machine->fault);
        }
    }
    return NULL;
}

/* Runs stages first..end-1, which share `depth` loops, in one of the `shares` rounds of those.
   Stages that share a further loop take turns in it, as they do in the printed code. */
static const char *run_stages(Machine *machine, int first, int end, int depth, int share,
                              int shares) {
    const Stage *stages = machine->program->stages;
    const char *fault = NULL;
    for (int next = first + 1; first < end && !fault; first = next++) {
        for (; next < end && stages[next].shared_loops > depth; next++)
            if (stages[first].loop_count <= depth || stages[next].loop_count <= depth ||
                stages[next].loops[depth] != stages[first].loops[depth])
                return pool_format("stage %d: it shares a loop of another length", next);
        if (next == first + 1) {
            fault = run_stage(machine, first, share, shares);
            continue;
        }
        int rounds = stages[first].loops[depth];
        for (int round = 0; round < rounds && !fault; round++)
            fault = run_stages(machine, first, next, depth + 1, share * rounds + round,
                               shares * rounds);
    }
    return fault;
}

static Scalar *own_array(const Array *array, const Arithmetic *arithmetic) {
    Scalar *elements = NEW(Scalar, array->length);
    for (int i = 0; i < array->length; i++)
        elements[i] =
            array->kind == ARRAY_TABLE ? arithmetic->number(array->numbers[i]) : arithmetic->unset;
    return elements;
}

size_t interpret_data_length(const Program *program) {
    size_t length = 0;
    for (int i = 0; i < program->array_count; i++)
        if (program->arrays[i].kind == ARRAY_DATA)
            length += (size_t)program->arrays[i].length;
    return length;
}

const char *interpret(const Program *program, const Arithmetic *arithmetic, Scalar *data,
                      const bool *elements) {
    PoolMark mark = pool_mark();
    Machine machine = {
        .program = program, .arithmetic = arithmetic, .data = data, .elements = elements};
    machine.arrays = NEW(Scalar *, program->array_count);
    for (int i = 0; i < program->array_count; i++) {
        const Array *array = &program->arrays[i];
        machine.arrays[i] = array->kind == ARRAY_DATA ? data : own_array(array, arithmetic);
        if (array->kind == ARRAY_DATA)
            data += array->length;
    }
    const char *fault = run_stages(&machine, 0, program->stage_count, 0, 0, 1);
    if (!fault)
        pool_release(mark);
    return fault;
}
