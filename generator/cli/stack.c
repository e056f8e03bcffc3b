/* The planner aims at the limit, but knows only the buffers between passes. What rests between the
   parts of a stage shows after lowering, so a function that comes out too large is made again with
   a smaller aim. Without --stack only the buffers count. */
#include "cli/stack.h"

#include "base/pool.h"
#include "fixed/fixed.h"
#include "pipeline.h"

/* `passed` is --work, whose argument cannot hold the wide words of fixed point. */
static long long program_bytes(const Problem *problem, const Program *program, bool passed) {
    long long bytes = 0;
    for (int i = 0; i < program->array_count; i++) {
        const Array *array = &program->arrays[i];
        int bits = program->fixed ? fixed_array_bits(program, i) : problem_element_bits(problem);
        if (array->kind == ARRAY_WORK && !(passed && (array->buffer || !problem_is_fixed(problem))))
            bytes += (long long)array->length * (bits / 8);
    }
    return bytes;
}

static long long function_bytes(const Function *function, bool passed) {
    long long most = function->preparation ? function_bytes(function->preparation, passed) : 0;
    for (int i = 0; i < function->version_count; i++) {
        const Version *version = &function->versions[i];
        for (int j = 0; j < version->program_count; j++) {
            long long bytes = program_bytes(&function->spec.problem, &version->programs[j], passed);
            most = bytes > most ? bytes : most;
        }
    }
    return most;
}

long long stack_bytes(const Function *function) {
    return function_bytes(function, function->spec.settings.work);
}

const char *stack_text(long long bytes) {
    return bytes && bytes % 1024 == 0 ? pool_format("%lldk", bytes / 1024)
                                      : pool_format("%lld", bytes);
}

/* An aim of 0 gives the smallest work area, which takes loops where they are allowed. */
static Spec aimed_at(const Spec *spec, int bytes) {
    Spec aimed = *spec;
    aimed.settings.stack = bytes;
    aimed.settings.stack_given = true;
    aimed.settings.loop |= !bytes && spec->settings.may_loop && !spec->settings.factors;
    return aimed;
}

/* The bytes of the smallest work area, as it is and with --work. */
static long long least_bytes(const Spec *spec, long long *with_work) {
    PoolMark mark = pool_mark();
    Spec aimed = aimed_at(spec, 0);
    const Function *function = pipeline_run(&aimed);
    long long bytes = stack_bytes(function);
    *with_work = function_bytes(function, true);
    pool_release(mark);
    return bytes;
}

/* The callers of a library pass no work area, and one limit must do for all its functions. */
static _Noreturn void refuse_library(const Request *request, int index) {
    long long most = 0;
    long long with_work = 0;
    for (int i = index; i < request->count; i++) {
        long long bytes = least_bytes(&request->specs[i], &with_work);
        most = bytes > most ? bytes : most;
    }
    const Spec *spec = &request->specs[index];
    refuse("the work area of -N %s does not fit in %s bytes of stack, and this --api does not "
           "allocate; give --stack %s",
           problem_size_text(&spec->problem), stack_text(spec->settings.stack), stack_text(most));
}

static _Noreturn void refuse_function(const Spec *spec) {
    long long with_work = 0;
    const char *least = stack_text(least_bytes(spec, &with_work));
    const char *start =
        pool_format("--stack %s is too small for -N %s with these options",
                    stack_text(spec->settings.stack), problem_size_text(&spec->problem));
    if (with_work <= spec->settings.stack)
        refuse("%s; add --work, to pass the work area as an argument, or give --stack %s", start,
               least);
    Spec looped = *spec;
    looped.settings.loop = true;
    bool loops_help = !spec_bar_to_loops(spec) && !spec->settings.factors &&
                      least_bytes(&looped, &with_work) <= spec->settings.stack;
    refuse("%s, and --work cannot hold the wide sums of fixed point; %sgive --stack %s", start,
           loops_help ? "add --loop, or " : "", least);
}

/* NULL if it comes out too large. `aimed` receives the options that made it. */
static Function *build_within(const Spec *spec, int aim, Spec *aimed) {
    PoolMark mark = pool_mark();
    *aimed = aimed_at(spec, aim);
    long long planned = 0;
    Function *function = pipeline_run_within(aimed, spec->settings.stack, &planned);
    if (function && stack_bytes(function) <= spec->settings.stack) {
        function->spec.settings.stack = spec->settings.stack;
        function->spec.settings.stack_given = spec->settings.stack_given;
        return function;
    }
    pool_release(mark);
    return NULL;
}

const Function *stack_build(const Request *request, int index, Spec *aimed) {
    const Spec *spec = &request->specs[index];
    int limit = spec->settings.stack;
    *aimed = *spec;
    long long planned = 0;
    Function *function = spec->settings.stack_given ? build_within(spec, limit, aimed)
                                                    : pipeline_run_within(spec, limit, &planned);
    if (!function && !spec->settings.stack_given && !request->api)
        refuse("these options need a work area of %lld KiB at %d points, and the stack may hold "
               "%d; add --work, to pass it as an argument, or raise the limit with --stack",
               (planned + 1023) / 1024, spec->problem.size, limit / 1024);
    if (!function && limit / 2)
        function = build_within(spec, limit / 2, aimed);
    if (!function && limit)
        function = build_within(spec, 0, aimed);
    if (!function && request->api)
        refuse_library(request, index);
    if (!function)
        refuse_function(spec);
    return function;
}
