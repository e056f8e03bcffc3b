/* A choice is costed by expanding it: its sweeps go to the cost model, and its children come back
   here. Tasks that look alike to every method share their plans. */
#include "plan/search.h"

#include <string.h>

#include "base/bits.h"
#include "base/pool.h"
#include "method/response.h"

enum { MAX_CHILDREN = 4 };

typedef struct {
    uint64_t key;
    Plans plans;
    const Schedule *kernel;
} Known;

/* What a search has found so far, and for the kernels of its sweeps another such. */
typedef struct Memory {
    Search search;
    Known *known;
    int count;
    struct Memory *kernels;
} Memory;

/* Schedule.planner, for one choice that is costed or one plan that is expanded. */
typedef struct {
    Memory *memory;
    int held;      /* cells of the work area that the task's ancestors use, in the same loops */
    int enclosing; /* the task's loops of that kind */
    Plans children[MAX_CHILDREN];
    int child_count;
    const Plan *plan;
    int next; /* of its choices */
    bool failed;
    Plan outline; /* those of its choices so far that decide the layout of the kernel */
} Planner;

static Plans search_task(Memory *memory, const Task *task, int held);

static uint64_t key_of(const Task *task, bool with_views) {
    uint64_t key = 1;
    const int facts[] = {(int)task->transform, task->size,
                         task->rank,           task->items,
                         task->across,         task->inverse,
                         task->apart,          task->strip,
                         task->nest.count,     nest_repeats(&task->nest)};
    for (int i = 0; i < COUNT_OF(facts); i++)
        key = hash_mix(key, (uint64_t)facts[i]);
    for (int i = 0; i < task->rank - 1; i++)
        key = hash_mix(key, (uint64_t)task->outer[i]);
    for (const Loop *loop = task->nest.loops; loop < task->nest.loops + task->nest.count; loop++)
        key = hash_mix(key, loop->listed ? 0 : (uint64_t)loop->count);
    if (transform_convolves(task->transform)) {
        key = hash_mix(key, (uint64_t)task->response->taps);
        key = hash_mix(hash_mix(key, task->response->given_size), !task->response->addend);
    }
    for (int end = 0; end < 2 && with_views; end++) {
        const View *view = end ? task->frequency : task->time;
        const int traits[] = {
            view->room != NULL, view->natural,     view->shifted,
            view->apart,        view->halfcomplex, view->twiddled,
            view->shuffles,     view->spacing,     view->home == task->time->home};
        for (int i = 0; i < COUNT_OF(traits); i++)
            key = hash_mix(key, (uint64_t)traits[i]);
    }
    return key;
}

static Known *recall(const Memory *memory, uint64_t key) {
    for (int i = 0; i < memory->count; i++)
        if (memory->known[i].key == key)
            return &memory->known[i];
    return NULL;
}

static Memory *memory_of_kernels(Memory *memory) {
    if (!memory->kernels) {
        const Form *form = &memory->search.form;
        memory->kernels = NEW(Memory, 1);
        memory->kernels->search = (Search){.form = {.target = target_of_width(0),
                                                    .lanes = 1,
                                                    .element = form->element,
                                                    .largest = form->largest,
                                                    .more_axes = form->more_axes,
                                                    .kernels = form->kernels},
                                           .kept = 1};
    }
    return memory->kernels;
}

static const Schedule *plan_kernel(Schedule *schedule, const Task *outer) {
    Memory *memory = memory_of_kernels(((Planner *)schedule->planner)->memory);
    Task task = *outer;
    task.nest = (Nest){.count = 0};
    task.items = 1;
    task.across = 0;
    task.apart = task.strip = task.aside = false;
    uint64_t key = key_of(&task, false);
    const Known *known = recall(memory, key);
    if (known)
        return known->kernel;
    task.time = view_plain(task.inverse, 0, 2, 1);
    task.frequency = view_plain(!task.inverse, 0, 2, 1);
    Plans plans = search_task(memory, &task, 0);
    ENSURE(plans.count > 0);
    int misfit = 0;
    const Schedule *kernel = plan_expand(plans.plans, &task, 2, &misfit);
    ENSURE(kernel);
    *APPEND(memory->known, memory->count) = (Known){.key = key, .kernel = kernel};
    return kernel;
}

static void cost_child(Schedule *schedule, const Task *task) {
    Planner *planner = schedule->planner;
    ENSURE(planner->child_count < MAX_CHILDREN);
    /* Scalar loops nest too deep to tell each depth apart, and hardly feel the caches. */
    bool counts = schedule->form.looped && schedule->form.lanes > 1;
    counts = counts && task->nest.enclosing == planner->enclosing;
    Plans plans = search_task(planner->memory, task, counts ? planner->held + schedule->work : 0);
    planner->children[planner->child_count++] = plans;
    if (plans.count)
        schedule->most_work =
            max_of(schedule->most_work,
                   schedule->work + min_of(plans.plans->work, MOST_WORK - schedule->work));
    else
        planner->failed = true;
}

/* Rounding must not decide between equal plans. */
static bool is_cheaper(const Plan *a, const Plan *b) {
    return cost_with_fetching(a->cost, &a->form).cycles <
           cost_with_fetching(b->cost, &b->form).cycles * (1 - 1e-9);
}

/* With the best plan of each child, but for one child's plan number `other`. */
static void consider(Plans *best, const Planner *planner, Plan plan, const Choice *choice,
                     int child, int other) {
    for (int i = 0; i < planner->child_count; i++) {
        const Plan *part = &planner->children[i].plans[i == child ? other : 0];
        cost_add(&plan.cost, &part->cost);
        plan.count += part->count;
    }
    int kept = planner->memory->search.kept;
    ENSURE(kept > 0);
    if (best->count == kept && !is_cheaper(&plan, &best->plans[kept - 1]))
        return;
    Choice *next = plan.choices = NEW(Choice, plan.count);
    *next++ = *choice;
    for (int i = 0; i < planner->child_count; i++) {
        const Plan *part = &planner->children[i].plans[i == child ? other : 0];
        memcpy(next, part->choices, (size_t)part->count * sizeof *next);
        next += part->count;
    }
    if (best->count < kept)
        (void)APPEND(best->plans, best->count);
    int at = best->count - 1;
    for (; at > 0 && is_cheaper(&plan, &best->plans[at - 1]); at--)
        best->plans[at] = best->plans[at - 1];
    best->plans[at] = plan;
}

/* What one round of the enclosing loops works on. */
static double bytes_of(const Task *task, const Form *form) {
    double cells = (double)task->items * task->size * (task->transform == CDFT ? 2 : 1);
    for (int i = 0; i < task->rank - 1; i++)
        cells *= task->outer[i];
    return cells * form->element * (task->time->home == task->frequency->home ? 1 : 2);
}

static void try_choice(Memory *memory, const Task *task, int held, const Choice *choice,
                       Plans *best) {
    enum { HIGHEST_ARRAY = 1000 }; /* beyond those of any task, so that homes stay apart */

    const Search *search = &memory->search;
    Planner planner = {.memory = memory, .held = held, .enclosing = task->nest.enclosing};
    Schedule schedule = {.form = search->form,
                         .arrays = max_of(task->time->home, task->frequency->home) + HIGHEST_ARRAY,
                         .order = 1,
                         .costing = true,
                         .solve = cost_child,
                         .plan_kernel = plan_kernel,
                         .planner = &planner};
    choice->method->expand(&schedule, task, choice);
    Plan plan = {.form = search->form, .count = 1, .work = schedule.most_work};
    double bytes = (task->nest.enclosing ? bytes_of(task, &search->form) : search->bytes) +
                   (search->form.looped ? ((double)held + plan.work) * search->form.element : 0);
    for (int i = 0; i < schedule.sweep_count; i++) {
        Cost cost = cost_of_sweep(&schedule.sweeps[i], &search->form, bytes);
        cost_add(&plan.cost, &cost);
    }
    if (search->form.looped)
        cost_charge(&plan.cost, &search->form, COST_WORK, (double)plan.work / search->form.lanes);
    if (search->form.looped && plan.work > search->most_work)
        cost_charge(&plan.cost, &search->form, COST_UNWANTED, schedule.work);
    pool_free(schedule.sweeps);
    pool_free(schedule.regions);
    if (planner.failed)
        return;
    consider(best, &planner, plan, choice, -1, 0);
    for (int child = 0; child < planner.child_count; child++)
        for (int other = 1; other < planner.children[child].count; other++)
            consider(best, &planner, plan, choice, child, other);
}

static bool takes(const Method *method, const Task *task) {
    return method->takes & (transform_convolves(task->transform) ? CONVOLUTIONS : TRANSFORMS) &&
           (task->rank == 1 || method->takes & ANY_RANK);
}

static bool fits(const Form *form, const Task *task, const Choice *choice) {
    const Method *method = choice->method;
    return takes(method, task) && (choice->count > 0) == (method->offer != NULL) &&
           method->applies(form, task, choice);
}

static Plans search_task(Memory *memory, const Task *task, int held) {
    const Form *form = &memory->search.form;
    uint64_t key = hash_mix(key_of(task, true), (uint64_t)held);
    const Known *known = recall(memory, key);
    if (known)
        return known->plans;
    Plans best = {0};
    /* The first method is the direct one. Flat code looks no further if it has a kernel. */
    bool settled = form->side_by_side || (form_is_flat(form) && method_is_kernel(form, task));
    for (int i = 0; methods[i] && !(settled && i > 0); i++) {
        Offers offers = {0};
        if (!takes(methods[i], task))
            continue;
        if (methods[i]->offer)
            methods[i]->offer(form, task, &offers);
        else
            (void)APPEND(offers.choices, offers.count);
        for (int j = 0; j < offers.count; j++) {
            Choice *choice = &offers.choices[j];
            choice->method = methods[i];
            if (fits(form, task, choice))
                try_choice(memory, task, held, choice, &best);
        }
        pool_free(offers.choices);
    }
    *APPEND(memory->known, memory->count) = (Known){.key = key, .plans = best};
    return best;
}

Plans plan_search(const Search *search, const Task *task) {
    Memory memory = {.search = *search};
    return search_task(&memory, task, 0);
}

static void expand_choice(Schedule *schedule, const Task *task, const Choice *choice) {
    int work = schedule->work;
    choice->method->expand(schedule, task, choice);
    schedule->work = work;
}

/* Where the factor of a convolution is constant, a plan may leave out `spectra`. */
static void expand_next(Schedule *schedule, const Task *task) {
    Planner *planner = schedule->planner;
    const Plan *plan = planner->plan;
    bool convolves = transform_convolves(task->transform);
    if (planner->failed)
        return;
    if (planner->next < plan->count && fits(&plan->form, task, &plan->choices[planner->next])) {
        const Choice *choice = &plan->choices[planner->next++];
        if (convolves && !task->response->bin)
            *APPEND(planner->outline.choices, planner->outline.count) = *choice;
        expand_choice(schedule, task, choice);
    } else if (convolves && task->response->bin) {
        expand_choice(schedule, task, &(Choice){.method = &spectra_method});
    } else {
        planner->failed = true;
    }
}

static Schedule *expand_with(Planner *planner, void (*solve)(Schedule *, const Task *),
                             const Task *task, int arrays) {
    Schedule *schedule =
        KEPT(Schedule, .form = planner->memory->search.form, .arrays = arrays, .order = 1,
             .solve = solve, .plan_kernel = plan_kernel, .planner = planner);
    solve(schedule, task);
    schedule->planner = NULL;
    return schedule;
}

Schedule *plan_expand(const Plan *plan, const Task *task, int arrays, int *misfit) {
    Memory memory = {.search.form = plan->form};
    Planner planner = {.memory = &memory, .plan = plan};
    Schedule *schedule = expand_with(&planner, expand_next, task, arrays);
    *misfit = planner.next;
    return planner.failed || planner.next < plan->count ? NULL : schedule;
}

/* Convolutions take the outline's choices. DFTs have other views than before, and are planned anew.
 */
static void follow_outline(Schedule *schedule, const Task *task) {
    Planner *planner = schedule->planner;
    if (transform_convolves(task->transform)) {
        ENSURE(planner->next < planner->outline.count);
        expand_choice(schedule, task, &planner->outline.choices[planner->next++]);
        return;
    }
    Planner own = {.memory = planner->memory, .plan = search_task(planner->memory, task, 0).plans};
    ENSURE(own.plan);
    schedule->planner = &own;
    schedule->solve = expand_next;
    expand_next(schedule, task);
    ENSURE(!own.failed);
    schedule->planner = planner;
    schedule->solve = follow_outline;
}

Schedule *plan_expand_preparation(const Search *search, const Plan *plan, const Task tasks[2],
                                  const int arrays[2]) {
    Memory memory = {.search = *search};
    Planner planner = {.memory = &memory, .plan = plan};
    (void)expand_with(&planner, expand_next, &tasks[0], arrays[0]);
    planner.next = 0;
    return expand_with(&planner, follow_outline, &tasks[1], arrays[1]);
}
