#include "render/needs.h"

#include <string.h>

#include "base/pool.h"

typedef struct {
    const char **words;
    int count;
} Needs;

static void need(Needs *needs, bool needed, const char *word) {
    for (int i = 0; i < needs->count && needed; i++)
        needed = strcmp(needs->words[i], word) != 0;
    if (needed)
        *APPEND(needs->words, needs->count) = word;
}

static const char *const *ended(Needs *needs) {
    *APPEND(needs->words, needs->count) = NULL;
    return needs->words;
}

static void add_spec(Needs *needs, const Problem *problem, const Settings *settings) {
    need(needs, true, type_words[problem->type]);
    need(needs, problem->layout == LAYOUT_SPLIT, "split");
    need(needs, settings->simd != SIMD_OFF, "simd");
    need(needs, settings->simd == SIMD_AARCH64, "aarch64");
    need(needs, settings->loop, "loop");
    need(needs, settings->kernel != 0, "kernel");
    need(needs, problem->batch, "batch");
    need(needs, settings->fma, "fma");
    need(needs, settings->constants != CONSTANTS_LITERAL, constants_words[settings->constants]);
    need(needs, problem->out_of_place, "out-of-place");
    need(needs, settings->work, "work");
    need(needs, problem->stride > 1 || problem->distance > 0, "stride");
    need(needs, problem_rank(problem) > 1, "2d");
    need(needs, problem_rank(problem) > 2, "4d");
    need(needs, problem->transform == MDCT, "mdct");
    need(needs, transform_convolves(problem->transform), "convolution");
    need(needs, problem->norm == NORM_BLOCK, "block");
    need(needs, settings->simd != SIMD_OFF && problem_is_fixed(problem), "fixed-simd");
    need(needs, problem->samples[0], "samples");
    need(needs, problem->input_type, "input-type");
    need(needs, problem->output_type, "output-type");
    need(needs, problem->scale, "scale");
    need(needs, problem->shift, "shift");
    need(needs, problem->power, "power");
    need(needs, problem->accumulate, "accumulate");
    need(needs, problem->out_stride || problem->has_out_distance, "out-stride");
}

const char *const *needs_of_options(const Spec *specs, int count, bool header) {
    Needs needs = {0};
    for (int i = 0; i < count; i++)
        add_spec(&needs, &specs[i].problem, &specs[i].settings);
    need(&needs, count > 1, "sizes");
    need(&needs, header, "header");
    return ended(&needs);
}

static void add_instructions(Needs *needs, const Part *part, bool fixed) {
    for (int i = 0; i < part->instruction_count; i++) {
        const Instruction *instruction = &part->instructions[i];
        bool product = instruction_has_multiplier(instruction);
        bool multiplies = product || instruction_has_factor(instruction);
        need(needs, !fixed && multiplies && instruction->b != NO_VARIABLE, "fused");
        need(needs, product, "product");
    }
}

static void add_program(Needs *needs, const Program *program, bool fixed) {
    need(needs, program->stage_count > 1, "stages");
    for (int i = 0; i < program->array_count; i++) {
        need(needs, program->arrays[i].kind == ARRAY_TABLE && !fixed, "stages");
        need(needs, program->arrays[i].buffer && fixed, "buffer");
        Role role = program->arrays[i].argument.role;
        need(needs, role == ROLE_KERNEL || role == ROLE_STATE, "roles");
    }
    for (int i = 0; i < program->stage_count; i++) {
        need(needs, program->stages[i].loop_count > 0, "stages");
        need(needs, program->stages[i].lanes > 1, "simd");
        for (int part = 0; part < program->stages[i].part_count; part++)
            add_instructions(needs, &program->stages[i].parts[part], fixed);
    }
}

const char *const *needs_of_programs(const Function *const *functions, int count) {
    Needs needs = {0};
    for (int i = 0; i < count; i++) {
        bool fixed = problem_is_fixed(&functions[i]->spec.problem);
        for (int j = 0; j < functions[i]->version_count; j++) {
            const Version *version = &functions[i]->versions[j];
            need(&needs, version->bits > 0, fixed ? "fixed-simd" : "simd");
            need(&needs, version->helium, "helium");
            for (int k = 0; k < version->program_count; k++)
                add_program(&needs, &version->programs[k], fixed);
        }
    }
    return ended(&needs);
}
