/* The whole task as one job. In flat code that is one of the kernels: with a power of two, the
   paper's algorithm. Elsewhere it is any flat plan, with an item in each lane. */
#include "base/bits.h"
#include "base/pool.h"
#include "method/method.h"

/* Longer straight-line code is slower than passes that fill the vectors of one item. */
enum { LARGEST_SIDE_BY_SIDE = 128 };

static int points_of(const Task *task, bool frequency) {
    int points = task_points(task, frequency);
    for (int i = 0; i < task->rank - 1; i++)
        points *= task->outer[i];
    return points;
}

static bool applies(const Form *form, const Task *task, const Choice *choice) {
    (void)choice;
    if (form_is_flat(form))
        return method_is_kernel(form, task);
    if (form->lanes > 1 && task->items == 1 && !task->strip && !form->side_by_side)
        return false;
    int cells = points_of(task, false) * (task->transform == CDFT ? 2 : 1);
    return method_is_kernel(form, task) ||
           cells <= (form->looped ? 2 * form->largest : LARGEST_SIDE_BY_SIDE);
}

static void run_kernel(Graph *graph, const Sweep *sweep, Complex *x, const Constant *constants) {
    (void)constants;
    const SignalType *signal = sweep->context;
    if (signal->context == CONTEXT_CX)
        kernel_complex(graph, sweep->kernels, x, signal->period, sweep->inverse);
    else
        kernel_signal(graph, sweep->kernels, x, *signal, sweep->inverse);
}

static void expand(Schedule *schedule, const Task *task, const Choice *choice) {
    (void)choice;
    const Nest *nest = &task->nest;
    Sweep sweep = {.jobs = 1,
                   .across = nest->count > nest->enclosing ? nest->loops[nest->count - 1].count : 1,
                   .backward = task->inverse,
                   .real = task->transform != CDFT,
                   .slots = {points_of(task, false), points_of(task, true)},
                   .locate = sweep_locate_in_order,
                   .views = {task->time, task->frequency}};
    if (form_is_flat(&schedule->form)) {
        SignalType *signal = NEW(SignalType, 1);
        *signal = task_signal(task);
        sweep.context = signal;
        sweep.kernel = run_kernel;
        sweep.load.operations = kernel_operations(*signal);
        schedule_need_roots(schedule, signal->period);
    } else {
        sweep.purpose = "whole transforms, side by side";
        sweep.load.transposed = task->across ? 0 : sweep.slots[0] + sweep.slots[1];
        sweep.load.steps[0] = sweep.load.steps[1] = task->across > 0;
        schedule_kernel(schedule, &sweep, *task);
    }
    schedule_sweep(schedule, task, sweep);
}

const Method direct_method = {"direct", NULL, NULL, applies, expand, TRANSFORMS | ANY_RANK};
