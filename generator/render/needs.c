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
    need(needs, settings->loop, "loop");
    need(needs, settings->kernel != 0, "kernel");
    need(needs, problem->batch, "batch");
    need(needs, settings->fma, "fma");
    need(needs, settings->constants != CONSTANTS_LITERAL, constants_words[settings->constants]);
    need(needs, problem->out_of_place, "out-of-place");
    need(needs, settings->work, "work");
    need(needs, problem->stride > 1 || problem->distance > 0, "stride");
    need(needs, problem_rank(problem) > 1, "2d");
    need(needs, problem->transform == MDCT, "mdct");
    need(needs, problem->norm == NORM_BLOCK, "block");
    need(needs, settings->simd != SIMD_OFF && problem_is_fixed(problem), "fixed-simd");
}

const char *const *needs_of_options(const Spec *specs, int count, bool header) {
    Needs needs = {0};
    for (int i = 0; i < count; i++)
        add_spec(&needs, &specs[i].problem, &specs[i].settings);
    need(&needs, count > 1, "sizes");
    need(&needs, header, "header");
    return ended(&needs);
}

static bool fuses(const Stage *stage) {
    for (int part = 0; part < stage->part_count; part++)
        for (int i = 0; i < stage->parts[part].instruction_count; i++) {
            Opcode op = stage->parts[part].instructions[i].op;
            if (op == OP_FMA || op == OP_FMS)
                return true;
        }
    return false;
}

static void add_program(Needs *needs, const Program *program, bool fixed) {
    need(needs, program->stage_count > 1, "stages");
    for (int i = 0; i < program->array_count; i++) {
        need(needs, program->arrays[i].kind == ARRAY_TABLE && !fixed, "stages");
        need(needs, program->arrays[i].buffer && fixed, "buffer");
    }
    for (int i = 0; i < program->stage_count; i++) {
        need(needs, program->stages[i].loop_count > 0, "stages");
        need(needs, program->stages[i].lanes > 1, "simd");
        need(needs, !fixed && fuses(&program->stages[i]), "fused");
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
