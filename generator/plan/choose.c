#include "plan/choose.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "base/bits.h"
#include "base/pool.h"
#include "plan/form.h"
#include "plan/text.h"
#include "problem/ends.h"

/* Whether --stack leaves no room for the plan's work area. Unrolled code keeps that in variables,
   which the compiler spills; that counts where loops could avoid it. */
static bool overflows(const Spec *spec, const Plan *plan) {
    const Form *form = &plan->form;
    int in_registers = form->looped ? 0 : form->target->registers * form->lanes;
    return spec->settings.stack_given &&
           (form->looped ? !spec->settings.work : spec->settings.may_loop) &&
           plan->work - in_registers > spec->settings.stack / form->element;
}

static bool is_better(const Spec *spec, const Plan *a, const Plan *b) {
    if (overflows(spec, a) != overflows(spec, b))
        return overflows(spec, b);
    return overflows(spec, a) && a->work != b->work ? a->work < b->work
                                                    : a->cost.cycles < b->cost.cycles;
}

static void add_plan(Plans *all, const Spec *spec, Plan plan) {
    int at = all->count;
    for ((void)APPEND(all->plans, all->count);
         at > 0 && is_better(spec, &plan, &all->plans[at - 1]); at--)
        all->plans[at] = all->plans[at - 1];
    all->plans[at] = plan;
}

/* A single column of a wide image uses one point of each line of the cache that it touches. */
static double lonely_accesses(const Problem *problem) {
    enum { LINE = 64 };
    bool columns = problem->batch && problem_rank(problem) == 1 && problem->distance == 1;
    return columns && data_bytes(problem, problem->stride) >= (double)LINE * problem->size
               ? 2.0 * problem->size
               : 0;
}

/* A plan for a strip of columns starts by saying how many they are. Its cost is that of one. */
static void add_plans(Plans *all, const Spec *spec, Form form, Caller *caller, int kept) {
    double bytes = data_bytes(&spec->problem, caller->transforms);
    Search search = form_search(spec, form, caller->transforms, kept);
    Task task = caller_task(caller);
    /* A search leaves megabytes behind, which add up over a list of sizes. */
    PoolMark mark = pool_mark();
    Plans found = plan_search(&search, &task);
    for (int i = 0; i < found.count; i++)
        pool_keep(found.plans[i].choices);
    if (found.count)
        pool_keep(found.plans);
    pool_release(mark);
    for (int i = 0; i < found.count; i++) {
        Plan plan = found.plans[i];
        plan.count += caller->columns;
        plan.choices = NEW(Choice, plan.count);
        plan.choices[0] = (Choice){&each_method, {caller->transforms}, 1};
        memcpy(plan.choices + caller->columns, found.plans[i].choices,
               (size_t)found.plans[i].count * sizeof *plan.choices);
        pool_free(found.plans[i].choices);
        /* The ends cost every plan the same time, but they lengthen unrolled code. */
        if (!form.looped)
            cost_charge(&plan.cost, &form, COST_CODE,
                        caller->transforms * ends_operations(&spec->problem) / form.lanes);
        plan.cost = cost_of_function(plan.cost, &form, bytes);
        if (caller->columns)
            plan.cost = cost_shared(plan.cost, caller->transforms);
        else if (caller->transforms == 1)
            cost_charge(&plan.cost, &form, COST_THRASH, lonely_accesses(&spec->problem));
        add_plan(all, spec, plan);
    }
    pool_free(found.plans);
}

static Caller *caller_of(const Spec *spec, const Target *target, int transforms, bool columns) {
    return KEPT(Caller, .problem = &spec->problem, .transforms = transforms, .columns = columns,
                .squares_pairs = target->helium);
}

/* Whether several transforms of the batch may share a program. Each channel of a filter has a
   state, and the layout of a kernel is that of one plan. */
static bool has_groups(const Problem *problem) {
    return problem->batch && !transform_convolves(problem->transform);
}

/* Whether loops in vectors can take the transforms of the batch as the columns of an image. */
static bool has_columns(const Problem *problem, const Form *form) {
    return form->nests && form->lanes > 1 && has_groups(problem) && problem_rank(problem) == 1 &&
           problem->distance == 1 && problem->stride > 1;
}

static int group_size(const Spec *spec, const Form *form) {
    return spec->problem.transform == CDFT ? form_width(form) : form->lanes;
}

/* The most transforms of a batch that one program may take: their results must not overlap, and
   their cells must have numbers. */
static int most_at_once(const Problem *problem) {
    int distance =
        max_of(transform_side(problem, false).distance, transform_side(problem, true).distance);
    return min_of(problem_most_transforms(problem), INT_MAX / 8 / distance);
}

static void add_strips(Plans *all, const Spec *spec, Form form, int kept) {
    enum { MOST_VECTORS = 32 };
    int most = min_of(MOST_VECTORS * group_size(spec, &form), spec->problem.stride);
    most = min_of(most, most_at_once(&spec->problem));
    for (int width = group_size(spec, &form); width <= most; width *= 2)
        if (has_columns(&spec->problem, &form) && (long long)width * spec->problem.size <= MAX_SIZE)
            add_plans(all, spec, form, caller_of(spec, form.target, width, true), kept);
}

Plans plan_candidates(const Spec *spec, const Target *target, int kept) {
    Caller *caller = caller_of(spec, target, 1, false);
    const Settings *settings = &spec->settings;
    bool loops = settings->loop || settings->may_loop ||
                 (problem_is_fixed(&spec->problem) && settings->simd);
    Plans all = {0};
    for (int bits = target->bits;; bits = bits > BLOCK_BITS ? bits / 2 : 0) {
        /* Narrower code is for sizes that cannot fill the vectors, and for a small stack: only
           scalar code can sort any size in place. */
        if (all.count && (!overflows(spec, all.plans) || problem_is_fixed(&spec->problem)) &&
            (target->helium || data_bytes(&spec->problem, 1) > 32.0 * max_of(2 * bits, BLOCK_BITS)))
            break;
        /* Data that the registers hold gains nothing by parting. */
        bool splits = bits && !target->helium && spec->problem.layout != LAYOUT_SPLIT &&
                      8 * data_bytes(&spec->problem, 1) >= bits * target->registers;
        for (int split = 0; split <= splits; split++) {
            Form flat = form_of(spec, target, bits, false, split);
            bool unrolls = form_may_unroll(spec, &flat);
            if (unrolls)
                add_plans(&all, spec, flat, caller, kept);
            if (loops && !(unrolls && settings->loop))
                add_plans(&all, spec, form_of(spec, target, bits, true, split), caller, kept);
        }
        if (loops)
            add_strips(&all, spec, form_of(spec, target, bits, true, false), kept);
        if (!bits)
            break;
    }
    ENSURE(all.count > 0);
    all.count = min_of(all.count, kept);
    return all;
}

static bool is_for_columns(const Spec *spec, const Plan *plan) {
    return has_columns(&spec->problem, &plan->form) && plan->choices->method == &each_method;
}

static Solution solution_of(const Spec *spec, Plan plan, int transforms) {
    Solution solution = {plan,
                         caller_of(spec, plan.form.target, transforms, is_for_columns(spec, &plan)),
                         NULL, NULL};
    Task task = caller_task(solution.caller);
    int misfit = 0;
    solution.schedule = plan_expand(&plan, &task, caller_arrays(&spec->problem), &misfit);
    if (solution.schedule) {
        solution.caller->schedule = solution.schedule;
        return solution;
    }
    ENSURE(spec->settings.factors);
    refuse("--factors %s does not fit %d points with these options: %s; --dump candidates lists "
           "plans that do",
           plan_text(&plan), spec->problem.size,
           misfit == plan.count ? "it ends too soon"
                                : pool_format("%s cannot stand as choice %d",
                                              choice_text(&plan.choices[misfit]), misfit + 1));
}

/* Transforms that are too small to fill the vectors share them. Returns whether that is cheaper. */
static bool find_group(const Spec *spec, const Target *target, Plan *plan) {
    enum { FURTHEST = 1 << 16 };
    const Problem *problem = &spec->problem;
    if (!has_groups(problem) || problem_is_fixed(problem) || problem->distance > FURTHEST ||
        (double)problem->size * problem->stride > FURTHEST)
        return false;
    for (int bits = target->bits; bits >= BLOCK_BITS; bits /= 2) {
        Form form = form_side_by_side(spec, target, bits);
        int transforms = group_size(spec, &form);
        if (transforms > most_at_once(problem))
            continue;
        Plans found = {0};
        if (transforms > 1)
            add_plans(&found, spec, form, caller_of(spec, target, transforms, false), 1);
        if (!found.count || found.plans->cost.cycles >= transforms * plan->cost.cycles)
            return false;
        *plan = *found.plans;
        return true;
    }
    return false;
}

/* Without a plan of its own, AArch64 takes that for 128 bits. */
static const Entry *entry_for(Entries list, const Target *target) {
    const Entry *found = target->aarch64 ? entry_for(list, target_of_width(BLOCK_BITS)) : NULL;
    for (const Entry *entry = list.entries; entry < list.entries + list.count; entry++)
        if (entry->plan.form.target->bits <= target->bits &&
            (entry->version == target || (!entry->version && !found)))
            found = entry;
    return found;
}

void plan_check_factors(const Spec *spec, const Target *const *versions, int count) {
    if (!spec->settings.factors)
        return;
    Entries list = plan_parse(spec->settings.factors);
    for (const Entry *entry = list.entries; entry < list.entries + list.count; entry++) {
        bool taken = false;
        bool looped = entry->plan.form.looped;
        for (int i = 0; i < count; i++)
            taken = taken || entry_for(list, versions[i]) == entry;
        if (!taken)
            refuse("--factors %s has a plan for vectors that no version has; give --simd, or a "
                   "plan of another width",
                   spec->settings.factors);
        if (looped && !spec->settings.loop && !spec->settings.may_loop)
            refuse("--factors %s has loops, which this template cannot print",
                   spec->settings.factors);
    }
}

static Plan given_plan(const Spec *spec, const Target *target, Plan plan) {
    int bits = plan.form.target->bits;
    bool group = has_groups(&spec->problem) && bits && !plan.form.looped && plan.count == 1 &&
                 plan.choices->method == methods[0];
    plan.form = group ? form_side_by_side(spec, target, bits)
                      : form_of(spec, target, bits, plan.form.looped, plan.form.split);
    bool columns = is_for_columns(spec, &plan);
    int transforms = columns ? plan.choices->numbers[0] : group ? group_size(spec, &plan.form) : 1;
    if (transforms > problem_most_transforms(&spec->problem) ||
        (columns && transforms > spec->problem.stride))
        refuse("--factors %s takes more transforms at once than fit between %s",
               spec->settings.factors,
               spec->problem.has_out_distance ? "--out-stride and --out-distance"
                                              : "--stride and --distance");
    if (transforms > 1 && transforms > most_at_once(&spec->problem))
        refuse("--factors %s takes several transforms at once, which lie too far apart for that; "
               "leave it out",
               spec->settings.factors);
    plan.form.paired = plan.form.paired && plan.count == 1;
    plan.form.lanes = bits || plan.form.paired ? plan.form.lanes : 1;
    return plan;
}

/* Whole strips, then single vectors, then single columns, all by the very same operations. */
static int solve_columns(const Spec *spec, Plan plan, Solution solutions[MAX_PROGRAMS]) {
    const int widths[MAX_PROGRAMS] = {plan.choices->numbers[0], group_size(spec, &plan.form), 1};
    int count = 0;
    for (int i = 0; i < MAX_PROGRAMS; i++) {
        if (count && widths[i] >= plan.choices->numbers[0])
            continue;
        plan.choices =
            memcpy(NEW(Choice, plan.count), plan.choices, (size_t)plan.count * sizeof(Choice));
        plan.choices->numbers[0] = widths[i];
        solutions[count++] = solution_of(spec, plan, widths[i]);
    }
    return count;
}

/* A short transform is one long chain of dependent operations, which leaves the pipes half idle.
   Two can be interleaved if the registers hold both, with as much again to spare. */
static bool runs_in_twos(const Spec *spec, const Form *form) {
    double vectors = data_bytes(&spec->problem, 1) / form->element / form->lanes;
    return has_groups(&spec->problem) && spec->settings.goal == GOAL_SPEED && !form->looped &&
           form->target->reach && 4 * vectors <= form->target->registers &&
           most_at_once(&spec->problem) >= 2;
}

int plan_version(const Spec *spec, const Target *target, Solution solutions[MAX_PROGRAMS]) {
    const Entry *given =
        spec->settings.factors ? entry_for(plan_parse(spec->settings.factors), target) : NULL;
    Plan plan =
        given ? given_plan(spec, target, given->plan) : *plan_candidates(spec, target, 1).plans;
    if (is_for_columns(spec, &plan))
        return solve_columns(spec, plan, solutions);
    int count = 0;
    if (given ? plan.form.side_by_side : find_group(spec, target, &plan)) {
        solutions[count++] = solution_of(spec, plan, group_size(spec, &plan.form));
        /* Those left over meet the very same operations, so that equal rows give equal bits. */
        plan.form = form_side_by_side(spec, target, BLOCK_BITS);
    } else if (runs_in_twos(spec, &plan.form)) {
        solutions[count++] = solution_of(spec, plan, 2);
    }
    solutions[count++] = solution_of(spec, plan, 1);
    return count;
}

Solution plan_preparation(const Spec *spec, const Solution *solution) {
    Form form = solution->plan.form;
    Caller *caller = caller_of(spec, form.target, 1, false);
    Search search = form_search(spec, form, 1, 1);
    const Task tasks[] = {caller_task(solution->caller), caller_task(caller)};
    const int arrays[] = {solution->schedule->arrays, caller_arrays(&spec->problem)};
    Schedule *schedule = plan_expand_preparation(&search, &solution->plan, tasks, arrays);
    ENSURE(schedule->kernel_cells == solution->schedule->kernel_cells);
    caller->schedule = schedule;
    return (Solution){{.form = form}, caller, schedule, NULL};
}
