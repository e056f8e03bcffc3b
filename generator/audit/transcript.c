#include "audit/transcript.h"

#include <math.h>

#include "base/pool.h"

static Stage *last_stage(const Transcript *transcript) {
    return &transcript->program.stages[transcript->program.stage_count - 1];
}

static Instruction *append(const Transcript *transcript, Opcode op, int a, int b) {
    Stage *stage = last_stage(transcript);
    return part_append(&stage->parts[stage->part_count - 1], op, a, b);
}

void transcript_stage(Transcript *transcript, const Stage *frame) {
    Stage *stage = APPEND(transcript->program.stages, transcript->program.stage_count);
    *stage = *frame;
    stage->lanes = 1;
    stage->shared_loops = 0;
    stage->parts = NULL;
    stage->part_count = 0;
}

void transcript_part(Transcript *transcript) {
    Stage *stage = last_stage(transcript);
    (void)APPEND(stage->parts, stage->part_count);
}

int transcript_operation(Transcript *transcript, Opcode op, int a, int b) {
    return append(transcript, op, a, b)->result;
}

int transcript_transfer(Transcript *transcript, Opcode op, int a, int cursor, int offset) {
    Instruction *instruction = append(transcript, op, a, NO_VARIABLE);
    instruction->place = (Place){offset, 1, 1, (uint16_t)cursor};
    return instruction->result;
}

int transcript_product(Transcript *transcript, int a, Factor factor) {
    Instruction *instruction = append(transcript, OP_MUL, a, NO_VARIABLE);
    instruction->factor = factor;
    return instruction->result;
}

int transcript_power(Transcript *transcript, int a, int b) {
    Instruction *square = append(transcript, OP_PRODUCT, a, NO_VARIABLE);
    square->multiplier = (SignedVariable){a, false};
    int first = square->result;
    return b == NO_VARIABLE ? first
                            : transcript_operation(transcript, OP_ADD, first,
                                                   transcript_power(transcript, b, NO_VARIABLE));
}

int transcript_shift(Transcript *transcript, int a, int places) {
    return places ? transcript_product(transcript, a,
                                       (Factor){number_root_two(2 * places), 0, LITERAL, false})
                  : a;
}

void transcript_check_integer(Transcript *transcript, int64_t integer, double number) {
    if (!transcript->fault && fabs((double)integer - number) > 1)
        transcript->fault =
            pool_format("the constant %lld should be %.1f", (long long)integer, number);
}
