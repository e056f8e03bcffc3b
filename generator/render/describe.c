#include "render/describe.h"

#include "base/bits.h"
#include "base/buffer.h"
#include "base/pool.h"
#include "render/describe_arrays.h"
#include "render/describe_convolution.h"
#include "render/describe_problem.h"
#include "render/describe_window.h"
#include "render/words.h"

Number describe_scale(const Function *function) {
    return scale_beyond_none(&function->spec.problem);
}

/* All versions of fixed point come from one plan. */
static int planned_versions(const Function *function) {
    return problem_is_fixed(&function->spec.problem) ? 1 : function->version_count;
}

static const char *method(const Function *function) {
    const Spec *spec = &function->spec;
    Buffer text = {0};
    if (spec->settings.algorithm == AMQFT)
        buffer_printf(&text, "AM-QFT, variant %d", spec->settings.variant);
    else
        buffer_printf(&text, "%s", algorithm_words[spec->settings.algorithm]);
    for (int i = 0; i < planned_versions(function); i++) {
        const Version *version = &function->versions[i];
        if (!version->programs[0].method)
            continue;
        buffer_printf(&text, "\n");
        if (planned_versions(function) > 1)
            buffer_printf(&text, "%s: ", version_name(version));
        buffer_printf(&text, "%s", version->programs[0].method);
    }
    return buffer_text(&text);
}

/* As --factors takes it. Nothing for a transform that is all one kernel in every version. */
static const char *plans(const Function *function) {
    Buffer text = {0};
    bool factored = false;
    for (int i = 0; i < planned_versions(function); i++) {
        const Version *version = &function->versions[i];
        const Program *program = version->programs; /* it decides the one for leftovers */
        if (!program->plan)
            continue;
        factored |= program->method != NULL;
        if (planned_versions(function) > 1)
            buffer_printf(&text, "%s%s=", text.length ? ",\n" : "", version_word(version));
        buffer_printf(&text, "%s", program->plan);
    }
    return factored ? buffer_text(&text) : NULL;
}

static const char *cost(const Function *function, const Counts *counts) {
    const struct {
        long long count;
        const char *noun;
    } kinds[] = {{counts->additions, "addition"},
                 {counts->multiplications, "multiplication"},
                 {counts->halvings, "halving"},
                 {counts->fmas, "fused multiply-add"},
                 {counts->negations, "negation"}};
    const char *terms[COUNT_OF(kinds) + 1] = {0};
    int count = 0;
    for (int i = 0; i < COUNT_OF(kinds); i++)
        if (kinds[i].count)
            terms[count++] = count_in_words(kinds[i].count, kinds[i].noun);
    int bits = function->versions[0].bits;
    return pool_format("%s%s%s", count ? words_join(terms, ", ", " and ") : "no arithmetic",
                       function->spec.problem.batch ? " for each transform" : "",
                       !bits ? ""
                       : problem_is_fixed(&function->spec.problem)
                           ? ", counting every lane"
                           : pool_format(", counting every lane at %d bits", bits));
}

/* The most elements that any program needs. Fixed point has wider words too, and reports those. */
static int work_length(const Function *function) {
    bool fixed = problem_is_fixed(&function->spec.problem);
    int most = 0;
    for (int i = 0; i < function->version_count; i++) {
        for (int j = 0; j < function->versions[i].program_count; j++) {
            const Program *program = &function->versions[i].programs[j];
            int length = 0;
            for (const Array *array = program->arrays;
                 array < program->arrays + program->array_count; array++)
                length +=
                    array->kind == ARRAY_WORK && (!fixed || array->buffer) ? array->length : 0;
            most = max_of(most, length);
        }
    }
    return most;
}

static const char *work_area(const Function *function) {
    const Problem *problem = &function->spec.problem;
    int length = work_length(function);
    const Function *other = function_partner(function);
    if (function->spec.settings.work && other)
        length = max_of(length, work_length(other));
    if (function->spec.settings.work)
        return pool_format(
            "work holds %s; it need not be initialized, and must not overlap another array",
            elements_in_words(problem, max_of(length, 1)));
    return length ? pool_format("%s on the stack", elements_in_words(problem, length)) : NULL;
}

static const char *stack(const Function *function) {
    if (!function->versions[0].bits)
        return NULL;
    return pool_format("%sa few KiB when compiled with -O1 or higher; tens of KiB with -O0",
                       work_length(function) && !function->spec.settings.work ? "the work area and "
                                                                              : "");
}

static const char *shift(const Problem *problem) {
    if (!problem->shift)
        return NULL;
    if (problem_rank(problem) > 1)
        return "as with fftshift, bin k of an axis of length L moves to position (k + floor(L/2)) "
               "mod L";
    return pool_format("as with fftshift, bin k moves to position (k + %d) mod %d",
                       problem->size / 2, problem->size);
}

static const char *results(const Problem *problem) {
    CellType type = problem_cell_type(problem, true);
    if (type == CELL_INT8 || type == CELL_INT16 || type == CELL_INT32)
        return pool_format("each is rounded to nearest, with 0 for NaN, and %s with saturation",
                           problem->accumulate ? "added to the output" : "stored");
    if (!problem->accumulate)
        return NULL;
    return pool_format("each is added to the output%s",
                       problem_is_fixed(problem) ? ", with saturation" : "");
}

static Description description_of(const char *summary, const Fact *facts, int count) {
    Description description = {.summary = summary};
    for (int i = 0; i < count; i++)
        if (facts[i].text)
            *APPEND(description.facts, description.fact_count) = facts[i];
    return description;
}

static Description describe_preparation(const Function *function, const Counts *counts) {
    const Fact facts[] = {{"Arrays", preparation_in_words(function)},
                          {"Cost", cost(function, counts)},
                          {"Work area", work_area(function)}};
    return description_of(convolution_summary(&function->spec.problem), facts, COUNT_OF(facts));
}

Description describe(const Function *function, const Counts *counts) {
    const Problem *problem = &function->spec.problem;
    if (problem->preparing)
        return describe_preparation(function, counts);
    bool convolves = transform_convolves(problem->transform);
    const Fact facts[] = {
        {"Definition", (convolves ? convolution_in_words : definition_in_words)(problem)},
        {"Taps", convolves ? taps_in_words(problem) : NULL},
        {"Window", window_in_words(problem)},
        {"Scaling", convolves ? NULL : scaling_in_words(problem)},
        {problem->out_of_place ? "Arrays" : "Array", arrays_in_words(function)},
        {"State", state_in_words(problem)},
        {"Stride", stride_in_words(function, true)},
        {"Out stride", stride_in_words(function, false)},
        {"Samples", samples_in_words(problem)},
        {"On entry", layout_in_words(problem, true)},
        {"On return", layout_in_words(problem, false)},
        {"Shift", shift(problem)},
        {"Results", results(problem)},
        {"Reads", pruning_in_words(problem, true)},
        {"Computes", pruning_in_words(problem, false)},
        {"Method", method(function)},
        {"Plan", plans(function)},
        {"Cost", cost(function, counts)},
        {"Work area", work_area(function)},
        {"Stack", stack(function)},
    };
    return description_of((convolves ? convolution_summary : summary_in_words)(problem), facts,
                          COUNT_OF(facts));
}
