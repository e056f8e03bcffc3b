#include "cli/advice.h"

#include <math.h>
#include <stdio.h>

#include "audit/accuracy.h"
#include "base/pool.h"
#include "cli/stack.h"
#include "problem/window.h"
#include "render/expose.h"
#include "render/render.h"

enum {
    LONG_OUTPUT = 15000,     /* in the measure of unrolled_length(): about 1.4 MB of C */
    SLOW_TO_COMPILE = 30000, /* instructions, which are about as much */
    LARGE_STACK = 32 * 1024,
};

static void say(const char *kind, const char *text) {
    (void)fprintf(stderr, "amqft-gen: %s: %s\n", kind, text);
}

/* One message for several functions: that of the worst, and how many others there are. */
typedef struct {
    const char *text;
    double weight;
    int count;
} Finding;

static void find(Finding *finding, double weight, const char *text) {
    if (!finding->count++ || weight >= finding->weight) {
        finding->text = text;
        finding->weight = weight;
    }
}

static void tell(const char *kind, const Finding *finding) {
    int others = finding->count - 1;
    if (others > 0)
        say(kind, pool_format("%s (and likewise for %d other function%s)", finding->text, others,
                              others > 1 ? "s" : ""));
    else if (finding->count)
        say(kind, finding->text);
}

static bool could_loop(const Spec *spec) {
    return !spec->settings.loop && !spec->settings.may_loop && !spec_bar_to_loops(spec);
}

/* Proportional to the text of a transform whose factors are small. */
static double unrolled_length(const Spec *spec) {
    const Problem *problem = &spec->problem;
    bool one_width = spec->settings.simd >= SIMD_128 && spec->settings.simd <= SIMD_AARCH64;
    return problem->size * log2(problem->size) * (problem->transform == CDFT ? 2 : 1) *
           (problem_is_fixed(problem) ? 2 : 1) / (one_width ? 4 : 1);
}

static void hint_at_loops(const Request *request, const char *hint) {
    say("hint", pool_format("%s unrolled, which makes megabytes of output; %s",
                            request->count > 1 ? pool_format("%d functions are", request->count)
                                               : pool_format("%s is", request->names[0]),
                            hint));
}

/* Those who prune the input to a frame want a window of the frame's length. */
static void note_cut_windows(const Request *request) {
    Finding cut = {0};
    for (const Spec *spec = request->specs; spec < request->specs + request->count; spec++) {
        const Problem *problem = &spec->problem;
        Band band = problem->inverse ? problem->bins : problem->inputs;
        if (!problem->window || problem->window->kind == WINDOW_FILE || !band.given)
            continue;
        int length = window_length(problem, 0);
        int kept = band.last - band.first + 1;
        const char *option = problem->inverse ? "--bins" : "--inputs";
        if (kept < length)
            find(&cut, length,
                 pool_format("%s %d..%d cuts off a window of %d points; for a window of %d, give "
                             "--samples %d instead of %s",
                             option, band.first, band.last, length, kept, kept, option));
    }
    tell("note", &cut);
}

/* Vectors would change the bits of fixed point, so -O speed leaves them to the user. */
static void hint_at_vectors(const Spec *spec) {
    if (problem_is_fixed(&spec->problem) && spec->settings.goal == GOAL_SPEED &&
        !spec->settings.simd && render_supports("fixed-simd"))
        say("hint",
            "-O speed keeps fixed point scalar, since vectors round differently; add --simd "
            "for code that is far faster on Helium and other vector units");
}

Advice advise_before(const Request *request) {
    Traits traits = render_traits();
    Advice advice = {request, traits.hint, traits.compiled};
    if (!advice.hint && advice.compiled)
        advice.hint = "add --loop for small code that compiles quickly, or -O speed for fast code";
    double length = 0;
    for (int i = 0; i < request->count; i++)
        length += could_loop(&request->specs[i]) ? unrolled_length(&request->specs[i]) : 0;
    if (advice.hint && length > LONG_OUTPUT) {
        hint_at_loops(request, advice.hint);
        advice.hint = NULL;
    }
    hint_at_vectors(request->specs);
    note_cut_windows(request);
    return advice;
}

static void note_accuracy(const Request *request, const Function *const *functions) {
    Finding losses[2] = {0};
    for (int i = 0; i < request->count; i++) {
        PoolMark mark = pool_mark();
        Loss loss = accuracy_screen(functions[i]);
        if (loss.text)
            find(&losses[loss.grave], functions[i]->spec.problem.size, loss.text);
        else
            pool_release(mark);
    }
    tell("warning", &losses[true]);
    tell("note", &losses[false]);
}

/* The wrapper of a library keeps on its stack what it passes as --work, up to the limit. */
static long long bytes_on_stack(const Request *request, const Function *function) {
    const Spec *spec = &function->spec;
    long long passed =
        (long long)expose_work_length(function) * problem_element_bits(&spec->problem) / 8;
    return stack_bytes(function) + (request->api && passed < spec->settings.stack ? passed : 0);
}

static bool is_all_scalar(const Function *function) {
    const Program *program = function->versions[0].programs;
    for (int i = 0; i < program->stage_count; i++)
        if (program->stages[i].lanes > 1)
            return false;
    return true;
}

static void note_stacks(const Request *request, const Function *const *functions) {
    enum { FILLS_VECTORS = 64 };
    Finding large = {0};
    Finding scalar = {0};
    for (int i = 0; i < request->count; i++) {
        const Spec *spec = &functions[i]->spec;
        const char *size = problem_size_text(&spec->problem);
        long long bytes = bytes_on_stack(request, functions[i]);
        const char *way_out = request->api ? ""
                              : problem_is_fixed(&spec->problem) && could_loop(spec)
                                  ? ", with --loop or --work"
                                  : ", or add --work to pass the area as an argument";
        if (!spec->settings.stack_given && bytes > LARGE_STACK)
            find(&large, (double)bytes,
                 pool_format("N = %s keeps a work area of %lld KiB on the stack, which is too much "
                             "for some threads; give --stack to set a limit%s",
                             size, (bytes + 1023) / 1024, way_out));
        if (spec->settings.stack_given && !spec->settings.work && !spec->settings.factors &&
            spec->settings.simd && !problem_is_fixed(&spec->problem) &&
            spec->problem.size >= FILLS_VECTORS && is_all_scalar(functions[i]))
            find(&scalar, spec->problem.size,
                 pool_format("at N = %s only scalar code fits in --stack %s; for vectors, %s", size,
                             stack_text(spec->settings.stack),
                             request->api ? "raise it" : "add --work"));
    }
    tell("note", &large);
    tell("note", &scalar);
}

void advise_after(const Advice *advice, const Function *const *functions) {
    const Request *request = advice->request;
    note_accuracy(request, functions);
    if (advice->compiled)
        note_stacks(request, functions);
    /* A large prime factor makes more code than the size foretells. */
    long long instructions = 0;
    for (int i = 0; i < request->count; i++)
        if (could_loop(&request->specs[i]))
            instructions += render_instruction_count(functions[i]->versions, false);
    if (advice->hint && instructions > SLOW_TO_COMPILE)
        hint_at_loops(request, advice->hint);
}
