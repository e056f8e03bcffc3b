/* Without rounding and saturation every integer step is linear. An offset only serves a rounding,
   so it goes too. The lifts of block floating point cancel, so any that differ will do. */
#include "audit/fixed_steps.h"

#include <math.h>

#include "base/pool.h"
#include "fixed/fixed.h"

typedef struct {
    Transcript *transcript;
    const FixedProgram *format;
    int (*variables)[2]; /* the second is for pairs */
    int lift, exponent;
} FixedReader;

static int variable_of(const FixedReader *reader, int variable, int half) {
    return variable == NO_VARIABLE ? NO_VARIABLE : reader->variables[variable][half];
}

static int times_constant(const FixedReader *reader, const FixedStep *step, int a, int further,
                          bool negated) {
    Factor factor = {NUMBER_ONE, step->place.offset + further, (int16_t)step->place.cursor,
                     negated};
    if (!step->tabled) {
        transcript_check_integer(reader->transcript, step->amount, number_to_double(step->exact));
        factor = (Factor){step->exact, 0, LITERAL, negated};
    }
    return transcript_product(reader->transcript, a, factor);
}

static int product(const FixedReader *reader, const FixedStep *step) {
    int a = variable_of(reader, step->a, 0);
    if (step->op == FIXED_PRODUCT)
        return times_constant(reader, step, a, 0, false);
    if (step->op == FIXED_SCALE)
        return transcript_shift(reader->transcript,
                                times_constant(reader, step, a, 0, step->subtract),
                                -reader->format->constant_bits);
    int first = times_constant(reader, step, a, step->crossed, false);
    int second = times_constant(reader, step, variable_of(reader, step->a, 1), !step->crossed,
                                step->subtract);
    return transcript_operation(reader->transcript, OP_ADD, first, second);
}

static int load(const FixedReader *reader, const FixedStep *step, int further) {
    int value = transcript_transfer(reader->transcript, OP_LOAD, NO_VARIABLE, step->place.cursor,
                                    step->place.offset + further);
    return transcript_shift(reader->transcript, value, step->lifted ? reader->lift : 0);
}

static int compute(const FixedReader *reader, const FixedStep *step) {
    Transcript *transcript = reader->transcript;
    int a = variable_of(reader, step->a, 0), b = variable_of(reader, step->b, 0);
    switch (step->op) {
    case FIXED_LOAD:
    case FIXED_LOAD_PAIR:
        return load(reader, step, 0);
    case FIXED_ZERO:
    case FIXED_NEG:
        return transcript_operation(transcript, step->op == FIXED_NEG ? OP_NEG : OP_ZERO, a, b);
    case FIXED_ADD:
    case FIXED_CLAMPED_ADD:
        return transcript_operation(transcript, OP_ADD, a, b);
    case FIXED_SUB:
    case FIXED_CLAMPED_SUB:
        return transcript_operation(transcript, OP_SUB, a, b);
    case FIXED_OFFSET:
        return a;
    case FIXED_DOWN:
    case FIXED_UP:
    case FIXED_CLAMP:
        return transcript_shift(transcript, a,
                                (int)(step->op == FIXED_DOWN ? -step->amount : step->amount));
    default:
        a = product(reader, step);
        return b == NO_VARIABLE ? a : transcript_operation(transcript, OP_ADD, a, b);
    }
}

static int settled(const FixedReader *reader, const FixedStep *step, int variable, int half) {
    return transcript_shift(reader->transcript, variable_of(reader, variable, half),
                            step->settled && variable != NO_VARIABLE ? reader->exponent : 0);
}

static int stored(const FixedReader *reader, const FixedStep *step, int half) {
    int a = settled(reader, step, step->a, half);
    return step->op == FIXED_STORE_POWER
               ? transcript_power(reader->transcript, a, settled(reader, step, step->b, 0))
               : a;
}

static void read_part(FixedReader *reader, const FixedPart *part) {
    transcript_part(reader->transcript);
    reader->variables =
        pool_reserve(reader->variables, (size_t)part->variable_count, sizeof *reader->variables);
    for (int i = 0; i < part->variable_count; i++)
        reader->variables[i][0] = reader->variables[i][1] = NO_VARIABLE;
    for (int i = 0; i < part->step_count; i++) {
        const FixedStep *step = &part->steps[i];
        if (!fixed_is_store(step))
            reader->variables[step->result][0] = compute(reader, step);
        if (step->op == FIXED_LOAD_PAIR)
            reader->variables[step->result][1] = load(reader, step, 1);
        for (int half = 0; fixed_is_store(step) && half <= (step->op == FIXED_STORE_PAIR); half++)
            (void)transcript_transfer(reader->transcript, OP_STORE, stored(reader, step, half),
                                      step->place.cursor, step->place.offset + half);
    }
}

static Array unrounded_table(Transcript *transcript, const Program *program, int index) {
    Array table = program->arrays[index];
    table.numbers = NEW(Number, table.length);
    for (int i = 0; i < table.length; i++) {
        table.numbers[i] =
            number_multiply(program->arrays[index].numbers[i],
                            number_root_two(-2 * program->fixed->exponents[index][i]));
        transcript_check_integer(transcript, program->fixed->tables[index][i],
                                 number_to_double(table.numbers[i]));
    }
    return table;
}

void transcribe_fixed(Transcript *transcript, const Program *program) {
    const FixedBlock *block = program->fixed->block;
    for (int i = 0; i < program->array_count; i++)
        *APPEND(transcript->program.arrays, transcript->program.array_count) =
            program->arrays[i].kind == ARRAY_TABLE ? unrounded_table(transcript, program, i)
                                                   : program->arrays[i];
    FixedReader reader = {transcript, program->fixed, .exponent = block ? block->exponent : 0};
    for (int i = 0; i < program->stage_count; i++) {
        if (block && block->lift_bits[i])
            reader.exponent -= ++reader.lift;
        transcript_stage(transcript, &program->stages[i]);
        for (int j = 0; j < program->stages[i].part_count; j++)
            read_part(&reader, program->stages[i].parts[j].fixed);
    }
    transcript->exponent = block && block->returned ? reader.exponent : 0;
}
