#include "lower/program.h"

#include "base/pool.h"

Instruction *part_append(Part *part, Opcode op, int a, int b) {
    Instruction *instruction = APPEND(part->instructions, part->instruction_count);
    instruction->op = op;
    instruction->result = op == OP_STORE ? NO_VARIABLE : part->variable_count++;
    instruction->a = a;
    instruction->b = b;
    return instruction;
}
