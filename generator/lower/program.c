#include "lower/program.h"

#include "base/bits.h"
#include "base/pool.h"

void program_add_argument(Program *program, Argument argument, int length) {
    *APPEND(program->arrays, program->array_count) =
        (Array){.kind = ARRAY_DATA,
                .length = length,
                .read_only = argument.role == ROLE_INPUT || argument.role == ROLE_KERNEL,
                .argument = argument};
}

int function_argument_length(const Function *function, int index) {
    int most = 0;
    for (int i = 0; i < function->version_count; i++) {
        const Version *version = &function->versions[i];
        most = max_of(most, version->programs[version->program_count - 1].arrays[index].length);
    }
    return most;
}

Instruction *part_append(Part *part, Opcode op, int a, int b) {
    Instruction *instruction = APPEND(part->instructions, part->instruction_count);
    instruction->op = op;
    instruction->result = op == OP_STORE ? NO_VARIABLE : part->variable_count++;
    instruction->a = a;
    instruction->b = b;
    return instruction;
}

int part_copy(Part *part, const Instruction *model, int a, int b) {
    Instruction *copy = part_append(part, model->op, a, b), placed = *model;
    placed.result = copy->result;
    placed.a = a;
    placed.b = b;
    if (instruction_has_multiplier(model)) {
        ENSURE(model->multiplier.variable == model->a);
        placed.multiplier.variable = a;
    }
    *copy = placed;
    return copy->result;
}

const char *version_word(const Version *version) {
    return version->helium    ? "helium"
           : version->aarch64 ? "aarch64"
                              : pool_format("%d", version->bits);
}

const char *version_name(const Version *version) {
    return version->helium    ? "Helium"
           : version->aarch64 ? "AArch64"
           : version->bits    ? pool_format("%d bits", version->bits)
                              : "scalar";
}
