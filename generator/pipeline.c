/* options -> problem -> plan -> sweeps -> graph -> program

   The table at the end is the list of passes. Each runs on all programs of a function in turn. */
#include "pipeline.h"

#include <limits.h>
#include <string.h>

#include "audit/preparation.h"
#include "base/bits.h"
#include "base/pool.h"
#include "dump.h"
#include "dump/steps.h"
#include "fixed/lower.h"
#include "graph/fuse.h"
#include "graph/rescale.h"
#include "lanes/lower.h"
#include "lower/lower.h"
#include "lower/recipe.h"
#include "plan/text.h"
#include "problem/convolution.h"
#include "sweep/looped.h"
#include "sweep/scale.h"
#include "sweep/unrolled.h"

/* One program in the making. */
typedef struct {
    Function *function;
    const Target *target;
    Solution solution;
    Drafts drafts;
    Program *program;
    const Program *preparation; /* of its kernel, if it has one; that comes first */
} Unit;

typedef struct {
    Function *function;
    Unit *units;
    int count;
    long long most_stack, stack; /* bytes of work area: allowed, and in the plans */
} Build;

static bool in_integer_lanes(const Spec *spec) {
    return problem_is_fixed(&spec->problem) && spec->settings.simd;
}

/* Its loops are listed round by round, which is too slow for data that no microcontroller holds.
   Its steps have no product with a kernel. */
static bool has_helium_version(const Spec *spec) {
    enum { LARGEST = 65537 };
    const char *factors = spec->settings.factors;
    return spec->settings.helium && !transform_convolves(spec->problem.transform) &&
           spec->problem.type == TYPE_FLOAT &&
           (spec->problem.size <= LARGEST || (factors && strstr(factors, "helium=")));
}

/* Fixed point in vectors makes all its versions from that for Helium, which gives equal bits. */
static bool has_version(const Spec *spec, const Target *target) {
    static const int widths[] = {[SIMD_128] = 128, [SIMD_256] = 256, [SIMD_512] = 512};
    Simd simd = spec->settings.simd;
    if (in_integer_lanes(spec))
        return target->helium;
    if (target->aarch64 || simd == SIMD_AARCH64)
        return target->aarch64 && (simd == SIMD_AARCH64 || spec->settings.aarch64);
    if (simd == SIMD_AUTO || simd == SIMD_DISPATCH)
        return !target->helium || has_helium_version(spec);
    return !target->helium && target->bits == widths[simd];
}

static int list_versions(const Spec *spec, const Target **versions) {
    int count = 0;
    for (int i = 0; i < target_count; i++)
        if (has_version(spec, &targets[i]))
            versions[count++] = &targets[i];
    return count;
}

static void check_proportion(const Spec *spec, const Solution *solution) {
    enum { ALWAYS = 1000000, FOR_EACH_POINT = 70 }; /* the paper's algorithm stays within these */
    const Form *form = &solution->plan.form;
    Operations operations = schedule_operations(solution->schedule);
    double flops = operations.additions + operations.multiplications;
    if (!form->looped && solution->schedule->order & (solution->schedule->order - 1) &&
        flops > ALWAYS && flops > (double)FOR_EACH_POINT * spec->problem.size)
        refuse("%d points would unroll to %.1f million operations; %s", spec->problem.size,
               flops / 1e6, spec_way_to_loops(spec));
}

static void note_stack(Build *build, const Solution *solution) {
    const Form *form = &solution->plan.form;
    long long bytes = (long long)solution->schedule->most_work * form->element;
    if (form->looped && !build->function->spec.settings.work && bytes > build->stack)
        build->stack = bytes;
}

/* Chirps and the like have a factor for each point, in a table for each version. That for AArch64
   is not counted, so that the limit on N does not depend on whether a template has it. */
static void check_tables(const Build *build) {
    enum { MOST_FACTORS = 1 << 23 }; /* some 250 MB of source */
    double factors = 0;
    for (const Unit *unit = build->units; unit < build->units + build->count; unit++)
        if (!unit->target->aarch64 || build->function->version_count == 1)
            factors += schedule_view_factors(unit->solution.schedule);
    double each = factors / build->count;
    if (factors > MOST_FACTORS)
        refuse("%d points would need tables of %.0f million complex factors with these options; %s",
               build->function->spec.problem.size, factors / 1e6,
               each > MOST_FACTORS       ? "take a size whose prime factors are small"
               : 2 * each > MOST_FACTORS ? "give --loop, and neither -O speed nor --simd"
                                         : "name one width, as with --simd=256");
}

static Function *preparation_of(Function *function) {
    const Problem *problem = &function->spec.problem;
    if (!transform_convolves(problem->transform))
        return NULL;
    Function *preparation =
        KEPT(Function, {convolution_preparation(problem), function->spec.settings},
             .version_count = function->version_count, .prepared = function);
    function->preparation = problem->fixed_taps ? NULL : preparation;
    return preparation;
}

/* Returns the program that it will have. */
static const Program *add_preparation(Build *build, Function *preparation, int version,
                                      const Target *target, const Solution *solution) {
    Version *own = &preparation->versions[version];
    *own = build->function->versions[version];
    Unit *unit = APPEND(build->units, build->count);
    *unit = (Unit){preparation, target, plan_preparation(&preparation->spec, solution),
                   .program = own->programs};
    if (build->function->preparation)
        note_stack(build, &unit->solution);
    return own->programs;
}

/* No Number is made before this, for the plans decide which roots of unity there must be. */
static void plan(Build *build) {
    Function *function = build->function;
    const Spec *spec = &function->spec;
    const Target *versions[COUNT_OF(function->versions)];
    function->version_count = list_versions(spec, versions);
    plan_check_factors(spec, versions, function->version_count);
    Function *preparation = preparation_of(function);
    for (int i = 0; i < function->version_count; i++) {
        Solution solutions[MAX_PROGRAMS];
        Version *version = &function->versions[i];
        *version = (Version){.bits = versions[i]->bits,
                             .helium = versions[i]->helium,
                             .aarch64 = versions[i]->aarch64,
                             .program_count = plan_version(spec, versions[i], solutions)};
        const Program *prepares =
            preparation ? add_preparation(build, preparation, i, versions[i], solutions) : NULL;
        for (int j = 0; j < version->program_count; j++) {
            check_proportion(spec, &solutions[j]);
            note_stack(build, &solutions[j]);
            *APPEND(build->units, build->count) =
                (Unit){function, versions[i], solutions[j], .program = &version->programs[j],
                       .preparation = prepares};
        }
    }
    if (build->stack > build->most_stack)
        return;
    check_tables(build);
    uint64_t order = problem_root_order(&spec->problem);
    for (int i = 0; i < build->count; i++)
        order = lcm_of(order, build->units[i].solution.schedule->order);
    function->field = number_field(order);
    if (function->field < 0)
        refuse("no prime below 2^62 has all the roots of unity of %d points with this plan; give "
               "another with --factors",
               spec->problem.size);
    number_use_field(function->field);
    function->shape = transform_shape(spec);
    if (preparation) {
        preparation->field = function->field;
        preparation->shape = transform_shape(&preparation->spec);
    }
}

/* Scalar fixed point makes the scale a matter of exponents, and a convolution puts it in its
 * kernel. */
static Number folded_scale(const Function *function) {
    const Spec *spec = &function->spec;
    if (transform_convolves(spec->problem.transform))
        return NUMBER_ONE;
    return problem_is_fixed(&spec->problem) && !spec->settings.simd ? NUMBER_ONE
                                                                    : function->shape.scale;
}

static void build_graphs(Unit *unit) {
    const Schedule *schedule = unit->solution.schedule;
    Caller *caller = unit->solution.caller;
    caller_bind(caller, &unit->function->shape,
                scale_has_cut(schedule) ? NUMBER_ONE : folded_scale(unit->function));
    unit->drafts = (schedule->form.looped ? looped_drafts : unrolled_drafts)(
        schedule, caller, !unit->function->spec.settings.no_simplify);
}

static void remove_halvings(Unit *unit) {
    for (int i = 0; i < unit->drafts.count && !unit->function->spec.settings.no_simplify; i++)
        unit->drafts.drafts[i].graph = graph_remove_halvings(unit->drafts.drafts[i].graph);
}

static void fold_scale(Unit *unit) {
    Number scale = folded_scale(unit->function);
    if (scale != NUMBER_ONE && scale_has_cut(unit->solution.schedule))
        scale_drafts(&unit->drafts, scale);
}

/* Helium has its own products of complex numbers, which fusing would hide. */
static void fuse(Unit *unit) {
    for (int i = 0; i < unit->drafts.count && !unit->target->helium; i++) {
        Graph **graph = &unit->drafts.drafts[i].graph;
        if (unit->function->spec.settings.fma || ((*graph)->lanes > 1 && !(*graph)->paired))
            *graph = graph_fuse(*graph);
        else if ((*graph)->paired)
            *graph = graph_fuse_signs(*graph);
    }
}

static void lower(Unit *unit) {
    const Taps *taps = unit->function->spec.problem.fixed_taps;
    if (taps)
        unit->solution.kernel = preparation_table(unit->preparation, taps);
    *unit->program = lower_drafts(&unit->function->spec, &unit->solution, &unit->drafts);
}

static void retype(Unit *unit) {
    const Spec *spec = &unit->function->spec;
    const Shape *shape = &unit->function->shape;
    if (spec->settings.constants == CONSTANTS_ON_THE_FLY)
        recipe_lower(spec, shape, unit->program);
    if (in_integer_lanes(spec))
        lanes_lower_fixed(spec, shape, unit->function);
    else if (problem_is_fixed(&spec->problem))
        fixed_lower(spec, shape, unit->program);
    else if (unit->target->helium)
        lanes_lower_helium(unit->program);
}

static void show_plan(Buffer *out, const Unit *unit) {
    buffer_printf(out, "%s\n", plan_text(&unit->solution.plan));
}

static void show_sweeps(Buffer *out, const Unit *unit) {
    dump_sweeps(out, unit->solution.schedule);
}

static void show_graphs(Buffer *out, const Unit *unit) {
    dump_drafts(out, &unit->drafts);
}

static void show_program(Buffer *out, const Unit *unit) {
    dump_program(out, unit->program);
}

static const struct {
    const char *name;
    void (*run)(Unit *unit);                     /* NULL: planning has done it */
    void (*show)(Buffer *out, const Unit *unit); /* NULL: it shows the whole function */
} passes[] = {
    {"plan", NULL, show_plan},
    {"sweeps", NULL, show_sweeps},
    {"graph", build_graphs, show_graphs},
    {"halvings", remove_halvings, show_graphs},
    {"scale", fold_scale, show_graphs},
    {"fuse", fuse, show_graphs},
    {"lower", lower, show_program},
    {"retype", retype, NULL},
};

static Build run_passes(const Spec *spec, int count, long long most_stack) {
    Build build = {.function = NEW(Function, 1), .most_stack = most_stack};
    build.function->spec = *spec;
    plan(&build);
    if (build.stack > most_stack)
        return (Build){.stack = build.stack};
    for (Unit *unit = build.units; unit < build.units + build.count; unit++)
        for (int i = 0; i < count; i++)
            if (passes[i].run)
                passes[i].run(unit);
    return build;
}

Function *pipeline_run(const Spec *spec) {
    return run_passes(spec, COUNT_OF(passes), LLONG_MAX).function;
}

Function *pipeline_run_within(const Spec *spec, long long most_stack, long long *planned) {
    Build build = run_passes(spec, COUNT_OF(passes), most_stack);
    *planned = build.stack;
    return build.function;
}

long long pipeline_planned_stack(const Spec *spec) {
    return run_passes(spec, 0, -1).stack;
}

const char *const *pipeline_pass_words(void) {
    static const char *words[PLAN_LISTS + COUNT_OF(passes) + 1] = {"candidates", "costs"};
    for (int i = 0; i < COUNT_OF(passes); i++)
        words[PLAN_LISTS + i] = passes[i].name;
    return words;
}

const char *pipeline_dump(const Spec *spec, const char *pass) {
    enum { CANDIDATES = 300 };
    Buffer out = {0};
    int index = COUNT_OF(passes) - 1;
    while (index >= 0 && strcmp(passes[index].name, pass) != 0)
        index--;
    if (index < 0) {
        const Target *versions[COUNT_OF(((Function *)NULL)->versions)];
        ENSURE(list_versions(spec, versions) > 0);
        dump_plans(&out, plan_candidates(spec, versions[0], CANDIDATES),
                   strcmp(pass, "costs") == 0);
        return buffer_text(&out);
    }
    Build build = run_passes(spec, index + 1, LLONG_MAX);
    if (!passes[index].show) {
        dump_steps(&out, build.function);
        return buffer_text(&out);
    }
    for (const Unit *unit = build.units; unit < build.units + build.count; unit++) {
        if (unit->function->prepared && !index)
            continue;
        buffer_printf(&out, "version %s, %s\n", unit->target->name,
                      unit->function->prepared
                          ? "preparing the kernel"
                          : pool_format("%d at a time", unit->solution.caller->transforms));
        passes[index].show(&out, unit);
    }
    return buffer_text(&out);
}
