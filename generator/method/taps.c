/* A convolution or a filter as the definition's sum, for few taps or few samples. Lanes hold
   neighbouring results, and the kernel has each tap once for each lane. */
#include "base/bits.h"
#include "base/pool.h"
#include "method/copy.h"
#include "method/intake.h"
#include "method/sum.h"

/* Result n takes tap m times sample first + n + way * m, in a circle. */
typedef struct {
    int first, way, period;
} Reach;

/* Beyond these limits it is so slow that not even a small stack should bring it about. */
static bool applies(const Form *form, const Task *task, const Choice *choice) {
    enum { MOST_UNROLLED = 1 << 14, MOST_IN_A_CIRCLE = 64, MOST_TAPS = 256, FEW_SAMPLES = 32 };
    (void)choice;
    int taps = task->response->taps;
    if (task->response->bin || (!form->looped && (double)taps * task->size > MOST_UNROLLED))
        return false;
    if (transform_filters(task->transform))
        return taps <= MOST_TAPS || task->size <= FEW_SAMPLES;
    return taps <= (task->items > 1 || task->across ? sum_longest(form, has_real_samples(task))
                                                    : MOST_IN_A_CIRCLE);
}

static Point locate_tap(const Sweep *sweep, int end, int item, int tap, int lane) {
    Storage *kernel = *(Storage *const *)sweep->context;
    return end ? storage_prepared(kernel, item, lane, tap, 1)
               : view_point(sweep->views[0], item, tap);
}

static void repeat(Graph *graph, const Sweep *sweep, Complex *x, const Constant *none) {
    (void)graph;
    (void)none;
    for (int lane = 1; lane < sweep->slots[1]; lane++)
        x[lane] = x[0];
}

static void prepare(Schedule *schedule, const Task *task, Storage *kernel) {
    Sweep sweep =
        copy_sweep("store the taps", task->time, task->time, kernel->slots, has_real_samples(task));
    sweep.scalar = true;
    sweep.slots[1] = kernel->jobs;
    sweep.locate = locate_tap;
    sweep.context = KEPT(Storage *, kernel);
    sweep.kernel = repeat;
    schedule_sweep(schedule, task, sweep);
}

static Point locate_sample(const Sum *sum, int item, int n, int tap) {
    const Reach *reach = sum->context;
    return view_point(sum->source, item,
                      modulo(reach->first + n + reach->way * tap, reach->period));
}

static Point locate_in_circle(const View *view, int item, int index) {
    const Reach *reach = view->context;
    return view_point(view->inner, item, modulo(index - reach->first, reach->period));
}

/* Loops read a copy of the samples, in which those that the taps reach round the end stand twice.
   Without it, results would overwrite samples, and the runs of a long sum would be uneven. */
static void unroll_circle(Schedule *schedule, const Task *task, Sum *sum, Reach *reach) {
    int length = task->size + sum->kernel->slots - 1;
    bool few = sum->kernel->slots <= sum_longest(&schedule->form, has_real_samples(task));
    if (!schedule->form.looped || (few && task->time->home != task->frequency->home)) {
        sum->source = view_over(task->time, locate_in_circle, reach);
        return;
    }
    reach->first = reach->way < 0 ? length - task->size : 0;
    const View *circle =
        view_over(task->time, locate_in_circle, KEPT(Reach, reach->first, 0, task->size));
    sum->source = schedule_buffer(schedule, task, length, has_real_samples(task));
    schedule_sweep(
        schedule, task,
        copy_sweep("copy the samples", circle, sum->source, length, has_real_samples(task)));
    reach->period = length;
}

static void expand(Schedule *schedule, const Task *task, const Choice *choice) {
    enum { ACROSS_VECTORS = 3 }; /* measured, with the loads of the taps */
    (void)choice;
    const Form *form = &schedule->form;
    const Response *response = task->response;
    int width = task->across ? 1 : has_real_samples(task) ? form->lanes : form_width(form);
    while (width > 1 && width >= 2 * task->size)
        width /= 2;
    Packing packing = has_real_samples(task)
                          ? PACKED_REAL
                          : storage_packing(form, false, task, width * response->taps);
    Storage *kernel = storage_new(schedule, task, false,
                                  (Storage){packing, width, response->taps, .width = width});
    if (response->preparing) {
        prepare(schedule, task, kernel);
        return;
    }
    Reach *reach = KEPT(Reach, 0, response->correlate ? 1 : -1, task->size);
    Sum sum = {.purpose = "samples times taps",
               .jobs = task->size,
               .kernel = kernel,
               .sample = locate_sample,
               .context = reach,
               .target = task->frequency,
               .shuffles = width == 1           ? 0
                           : task->size > width ? ACROSS_VECTORS
                                                : 1};
    if (transform_filters(task->transform)) {
        reach->first = round_up(response->taps - 1, width);
        reach->period += reach->first;
        sum.source = intake_samples(schedule, task, reach->period);
    } else {
        unroll_circle(schedule, task, &sum, reach);
    }
    sum_products(schedule, task, sum);
}

const Method taps_method = {"sum", "the direct sum", NULL, applies, expand, CONVOLUTIONS};
