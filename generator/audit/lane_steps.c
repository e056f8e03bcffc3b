/* The shifts that follow the data cancel, so any that differ will do. What they must not do is
   overflow, and so the cells that a tier shifts have to be those whose peak was found. */
#include "audit/lane_steps.h"

#include <math.h>

#include "base/pool.h"

enum { SCANNED = 1, SHIFTED = 2 };

typedef struct {
    Transcript *transcript;
    const LaneProgram *program;
    const Stage *frame;
    const LanePart *part;
    int (*variables)[MAX_LANES]; /* of each step */
    int shift, gain;
    uint8_t **marks; /* of each cell of each array, since the latest scan began */
} LaneReader;

/* NULL, with a fault, if the cell is outside its array. */
static const Array *locate(const LaneReader *reader, const LaneStep *step, int round, int lane,
                           int *cell) {
    const Cursor *cursor = &reader->frame->cursors[step->cursor];
    const Array *array = &reader->program->arrays[cursor->array];
    *cell = cursor_position(reader->frame, cursor, round) + step->at[lane];
    if (0 <= *cell && *cell < array->length)
        return array;
    reader->transcript->fault =
        pool_format("element %d is out of bounds in array %d", *cell, cursor->array);
    return NULL;
}

static void check_integer(const LaneReader *reader, const LaneStep *step, int integer,
                          Number number) {
    int point = step->amount + reader->program->element_bits - 1;
    if (step->op != LANE_SIGN)
        transcript_check_integer(reader->transcript, integer,
                                 ldexp(number_to_double(number), point));
    else if (integer != number_sign(number))
        reader->transcript->fault = pool_format("the sign %d is wrong", integer);
}

static void check_integers(const LaneReader *reader, const LaneStep *step, int lane) {
    const LaneProgram *program = reader->program;
    if (step->cursor == LITERAL) {
        check_integer(reader, step, lanes_integer(step, step->constant, program->element_bits),
                      step->constant);
        return;
    }
    for (int round = 0, cell; round < stage_rounds(reader->frame); round++) {
        const Array *table = locate(reader, step, round, lane, &cell);
        if (table && table->numbers)
            check_integer(reader, step, program->integers[table - program->arrays][cell],
                          table->numbers[cell]);
    }
}

/* The operand times one lane of the step's constant. */
static int product(const LaneReader *reader, const LaneStep *step, int a, int lane) {
    Factor factor = {step->constant, 0, LITERAL, false};
    if (step->cursor != LITERAL)
        factor = (Factor){NUMBER_ONE, step->at[lane], (int16_t)step->cursor, false};
    if (reader->program->element_bits)
        check_integers(reader, step, lane);
    int places = step->amount;
    if (step->op == LANE_SIGN) {
        (void)frexp(number_to_double(constant_at(step->constant, 0, 0)), &places);
        places = 1 - places;
    }
    return transcript_shift(reader->transcript, transcript_product(reader->transcript, a, factor),
                            places);
}

static int operand(const LaneReader *reader, int step, int lane) {
    return step == NO_VARIABLE ? NO_VARIABLE : reader->variables[step][lane];
}

/* Marks the cells that a lane of a value was loaded from. */
static void mark(const LaneReader *reader, int index, int lane, uint8_t flag) {
    LaneSource source = lanes_trace(reader->part, reader->frame->lanes, (LaneSource){index, lane});
    const LaneStep *load = &reader->part->steps[source.step];
    if (load->op != LANE_LOAD || !(load->mask >> source.lane & 1))
        return;
    for (int round = 0, cell; round < stage_rounds(reader->frame); round++) {
        const Array *array = locate(reader, load, round, source.lane, &cell);
        if (array)
            reader->marks[array - reader->program->arrays][cell] |= flag;
    }
}

static int sum(const LaneReader *reader, const LaneStep *step, int lane) {
    bool crosses = step->turn % 2, minus = (step->turn >= 2) != (crosses && lane % 2 == 0);
    int value = transcript_operation(reader->transcript, minus ? OP_SUB : OP_ADD,
                                     operand(reader, step->a, lane),
                                     operand(reader, step->b, lane ^ crosses));
    return transcript_shift(reader->transcript, value, step->halving ? -1 : 0);
}

static int compute(const LaneReader *reader, const LaneStep *step, int lane) {
    Transcript *transcript = reader->transcript;
    int lanes = reader->frame->lanes, from = step->pattern.from[lane];
    int a = operand(reader, step->a, lane);
    switch (step->op) {
    case LANE_LOAD:
    case LANE_ZERO:
        return step->op == LANE_LOAD && step->mask >> lane & 1
                   ? transcript_transfer(transcript, OP_LOAD, a, step->cursor, step->at[lane])
                   : transcript_operation(transcript, OP_ZERO, NO_VARIABLE, NO_VARIABLE);
    case LANE_STORE:
        if (step->squares)
            a = transcript_power(transcript, a, operand(reader, step->b, lane ^ step->turn));
        return transcript_transfer(transcript, OP_STORE, a, step->cursor, step->at[lane]);
    case LANE_SHUFFLE:
        return operand(reader, from < lanes ? step->a : step->b, from % lanes);
    case LANE_ADD:
        return sum(reader, step, lane);
    case LANE_ROTATE:
        a = product(reader, step, a, lane & ~1);
        return transcript_operation(
            transcript, lane % 2 ? OP_ADD : OP_SUB, a,
            product(reader, step, operand(reader, step->a, lane ^ 1), lane | 1));
    case LANE_SHIFT:
        return transcript_shift(transcript, a, step->amount);
    case LANE_PEAK:
        mark(reader, step->a, lane, SCANNED);
        return NO_VARIABLE;
    case LANE_ENTER:
        mark(reader, step->a, lane, SHIFTED);
        return transcript_shift(transcript, a, reader->shift);
    case LANE_LEAVE:
        return transcript_shift(transcript, a, step->amount + reader->gain);
    default:
        return product(reader, step, a, lane);
    }
}

/* A load reads the lanes of its mask even where nothing uses them. */
static void read_part(LaneReader *reader, const LanePart *part) {
    transcript_part(reader->transcript);
    reader->part = part;
    reader->variables =
        pool_reserve(reader->variables, (size_t)part->step_count, sizeof *reader->variables);
    for (int i = 0; i < part->step_count; i++) {
        const LaneStep *step = &part->steps[i];
        unsigned lanes = step->op == LANE_STORE  ? step->mask
                         : step->op == LANE_LOAD ? step->mask | step->live
                                                 : step->live;
        for (int lane = 0; lane < reader->frame->lanes; lane++)
            reader->variables[i][lane] =
                lanes >> lane & 1 ? compute(reader, step, lane) : NO_VARIABLE;
    }
}

static void close_tier(const LaneReader *reader) {
    for (int i = 0; i < reader->program->array_count; i++)
        for (int cell = 0; cell < reader->program->arrays[i].length; cell++) {
            uint8_t marks = reader->marks[i][cell];
            if (marks == SHIFTED)
                reader->transcript->fault =
                    pool_format("the peak leaves out element %d of array %d", cell, i);
            reader->marks[i][cell] = 0;
        }
}

void transcribe_lanes(Transcript *transcript, const LaneProgram *program) {
    transcript->program.arrays = program->arrays;
    transcript->program.array_count = program->array_count;
    LaneReader reader = {transcript, program, .marks = NEW(uint8_t *, program->array_count)};
    for (int i = 0; i < program->array_count; i++)
        reader.marks[i] = NEW(uint8_t, program->arrays[i].length);
    for (int i = 0; i < program->stage_count; i++) {
        const LaneStage *stage = &program->stages[i];
        if (stage->scans && i > 0 && !stage[-1].scans)
            close_tier(&reader);
        if (stage->opens_tier)
            reader.gain += stage->rise - ++reader.shift;
        reader.frame = &stage->frame;
        transcript_stage(transcript, &stage->frame);
        for (int j = 0; j < stage->frame.part_count; j++)
            read_part(&reader, &stage->parts[j]);
    }
    close_tier(&reader);
    transcript->exponent = program->block ? program->exponent + reader.gain : 0;
}
