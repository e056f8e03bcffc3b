/* The real and the imaginary parts go through the same operations. Ordered and placed as pairs,
   they stay side by side in the code and in the array, where a compiler can join them again.
   Shuffles and changes of sign turn into mere names.

   Every other pair goes through a second cursor at the same place. A compiler that cannot tell
   that two pairs are neighbours does not try to join them, at which it would fail. */
#include "lower/unpair.h"

#include "base/pool.h"

typedef SignedVariable Name;

static Name flipped(Name name, bool flip) {
    return (Name){name.variable, name.negated != flip};
}

static Instruction *emit(Part *part, const Instruction *paired, Opcode op, int a, int b) {
    Instruction *instruction = part_append(part, op, a, b);
    instruction->origin = paired->origin;
    return instruction;
}

static Name result_of(const Instruction *instruction, bool negated) {
    return (Name){instruction->result, negated};
}

static Name add(Part *part, const Instruction *paired, Name a, Name b) {
    if (a.negated == b.negated)
        return result_of(emit(part, paired, OP_ADD, a.variable, b.variable), a.negated);
    Name plus = a.negated ? b : a;
    Name minus = a.negated ? a : b;
    return result_of(emit(part, paired, OP_SUB, plus.variable, minus.variable), false);
}

/* OP_MUL, OP_FMA and OP_FMS. */
static Name multiply(Part *part, const Instruction *paired, int lane, Name a, Name b) {
    Number number = constant_at(paired->factor.constant, 0, lane);
    Number magnitude = number_abs(number);
    a = flipped(a, paired->factor.negated != (number != magnitude));
    bool alone = paired->op == OP_MUL;
    b = flipped(b, paired->op == OP_FMS);
    if (magnitude == NUMBER_ONE)
        return alone ? a : add(part, paired, a, b);
    Opcode op = alone ? OP_MUL : b.negated ? OP_FMS : OP_FMA;
    Instruction *product = emit(part, paired, op, a.variable, b.variable);
    product->factor = (Factor){magnitude, 0, LITERAL, a.negated};
    return result_of(product, false);
}

/* OP_PRODUCT_ADD and OP_PRODUCT_SUB. */
static Name add_product(Part *part, const Instruction *paired, Name a, Name multiplier, Name b) {
    Opcode op = b.negated != (paired->op == OP_PRODUCT_SUB) ? OP_PRODUCT_SUB : OP_PRODUCT_ADD;
    Instruction *sum = emit(part, paired, op, a.variable, b.variable);
    sum->multiplier = flipped(multiplier, a.negated != paired->multiplier.negated);
    return result_of(sum, false);
}

static Place lane_of(const Stage *stage, Place place, int lane) {
    int cursor = place.cursor == 0 && place.offset / 2 % 2 ? stage->cursor_count - 1 : place.cursor;
    return (Place){place.offset + lane * place.stride, 1, 1, (uint16_t)cursor};
}

static Name name_of(const Name *names, int variable, int lane) {
    return variable == NO_VARIABLE ? (Name){NO_VARIABLE, false} : names[2 * variable + lane];
}

static Name unpair(Part *part, const Stage *stage, const Instruction *paired, const Name *names,
                   int lane) {
    Name a = name_of(names, paired->a, lane);
    Name b = name_of(names, paired->b, lane);
    if (instruction_has_factor(paired))
        return multiply(part, paired, lane, a, b);
    if (paired->op == OP_PRODUCT) {
        Name multiplier = name_of(names, paired->multiplier.variable, lane);
        Instruction *product = emit(part, paired, OP_PRODUCT, a.variable, NO_VARIABLE);
        product->multiplier = (SignedVariable){multiplier.variable, false};
        return result_of(product, a.negated != multiplier.negated);
    }
    if (instruction_has_multiplier(paired))
        return add_product(part, paired, a, name_of(names, paired->multiplier.variable, lane), b);
    if (paired->op == OP_ADD || paired->op == OP_SUB)
        return add(part, paired, a, flipped(b, paired->op == OP_SUB));
    if (paired->op == OP_NEG)
        return flipped(a, true);
    if (paired->op == OP_SHUFFLE) {
        int from = stage->patterns[paired->pattern].from[lane];
        return name_of(names, from < 2 ? paired->a : paired->b, from % 2);
    }
    if (a.negated)
        a = result_of(emit(part, paired, OP_NEG, a.variable, NO_VARIABLE), false);
    Instruction *instruction = emit(part, paired, paired->op, a.variable, NO_VARIABLE);
    instruction->place = lane_of(stage, paired->place, lane);
    return result_of(instruction, false);
}

void unpair_stage(Stage *stage) {
    *APPEND(stage->cursors, stage->cursor_count) = (Cursor){.array = 0};
    for (int p = 0; p < stage->part_count; p++) {
        Part paired = stage->parts[p];
        Part part = {0};
        Name *names = NEW(Name, 2 * paired.variable_count);
        for (int i = 0; i < paired.instruction_count; i++)
            for (int lane = 0; lane < 2; lane++) {
                const Instruction *instruction = &paired.instructions[i];
                Name name = unpair(&part, stage, instruction, names, lane);
                if (instruction->result != NO_VARIABLE)
                    names[2 * instruction->result + lane] = name;
            }
        pool_free(names);
        pool_free(paired.instructions);
        stage->parts[p] = part;
    }
    stage->lanes = 1;
    stage->paired = true;
}
