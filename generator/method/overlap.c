/* Filters by overlap-save: the latest samples are convolved with the taps in a circle, and the
   results that reach round it are dropped.

   Those may as well come round negated. A real convolution of 2M points of that kind is a complex
   one of M: sample n + M is the imaginary part of sample n, which is then turned by e^(i pi n /
   2M). So real filters need no real DFT.

   Many taps are cut into partitions of one call's length. The state keeps the spectra of past
   calls, and each meets the spectrum of the partition that lies as far back. */
#include "base/bits.h"
#include "base/pool.h"
#include "method/intake.h"
#include "method/sum.h"

/* In complex points. */
static int least_length(const Task *task, int taps) {
    return has_real_samples(task) ? (task->size + taps) / 2 : task->size + taps - 1;
}

/* The places of the circle from `first` on hold `count` samples of a view, from sample `start` on.
   Each item starts `count` further. */
typedef struct {
    int length; /* of the complex convolution */
    bool real, inverse;
    int first, count, start;
} Circle;

static Point place_of(const View *view, int item, int place) {
    const Circle *circle = view->context;
    place -= circle->first;
    return place >= 0 && place < circle->count
               ? view_point(view->inner, 0, circle->start + item * circle->count + place)
               : point_nowhere();
}

static Point locate_in_circle(const View *view, int item, int index) {
    const Circle *circle = view->context;
    Point point = place_of(view, item, index);
    if (!circle->real)
        return point;
    point.im = place_of(view, item, index + circle->length).re;
    return point_turned(point, circle->inverse ? index : -index, 4 * circle->length);
}

static const View *circle_of(const View *samples, Circle circle) {
    View *view = view_over(samples, locate_in_circle, COPY_OF(Circle, &circle));
    view->twiddled = circle.real;
    view->apart = circle.real;
    view->even = !circle.real && circle.count == circle.length ? samples->even : UNEVEN;
    return view;
}

static const View *taps_of(const Task *task, int length, int start, int count) {
    return circle_of(task->time, (Circle){length, has_real_samples(task), false, 0, count, start});
}

static const View *samples_of(Schedule *schedule, const Task *task, int length) {
    int places = length * (has_real_samples(task) ? 2 : 1);
    return circle_of(intake_samples(schedule, task, places),
                     (Circle){length, has_real_samples(task), false, 0, places, 0});
}

static const View *results_of(const Task *task, int length) {
    int first = length * (has_real_samples(task) ? 2 : 1) - task->size;
    return circle_of(task->frequency,
                     (Circle){length, has_real_samples(task), true, first, task->size, 0});
}

static bool save_suits(const Task *task) {
    enum { MOST_CALLS = 4 }; /* that the taps span */
    return transform_filters(task->transform) && task->response->taps / MOST_CALLS <= task->size;
}

static void offer_save(const Form *form, const Task *task, Offers *offers) {
    (void)form;
    if (save_suits(task))
        method_offer_lengths(offers, least_length(task, task->response->taps));
}

static bool save_applies(const Form *form, const Task *task, const Choice *choice) {
    (void)form;
    return save_suits(task) && choice->count == 1 &&
           method_is_length(choice->numbers[0], least_length(task, task->response->taps));
}

static void expand_save(Schedule *schedule, const Task *task, const Choice *choice) {
    int length = choice->numbers[0];
    schedule_need_roots(schedule, 4 * length);
    const View *source = task->response->preparing ? taps_of(task, length, 0, task->response->taps)
                                                   : samples_of(schedule, task, length);
    Response *response = NULL;
    schedule_solve(
        schedule, response_child(task, CCONV, length, source, results_of(task, length), &response));
}

static bool partitions_suit(const Task *task) {
    return transform_filters(task->transform) && task->response->taps > task->size;
}

static void offer_partitions(const Form *form, const Task *task, Offers *offers) {
    (void)form;
    if (partitions_suit(task))
        method_offer_lengths(offers, least_length(task, task->size));
}

static bool partitions_apply(const Form *form, const Task *task, const Choice *choice) {
    return partitions_suit(task) && choice->count == 1 && choice->numbers[0] % form->lanes == 0 &&
           method_is_length(choice->numbers[0], least_length(task, task->size));
}

/* The items of the kernel and the state are vectors of bins, and their slots are partitions, the
   furthest back first. So the sum for one vector runs straight through both. */
typedef struct {
    Storage *kernel;
    const Storage *past;
    int length;
    int first; /* the partition of item 0, while they are prepared */
} Spectra;

static Point locate_prepared(const Sweep *sweep, int end, int item, int k, int slot) {
    (void)slot;
    const Spectra *spectra = sweep->context;
    Storage *kernel = spectra->kernel;
    if (!end)
        return view_point(sweep->views[0], item, k);
    return storage_prepared(kernel, k / kernel->jobs, k % kernel->jobs,
                            kernel->slots - 1 - spectra->first - item, spectra->length);
}

static void prepare(Schedule *schedule, const Task *task, Spectra spectra, int count, int taps) {
    if (!count || !taps)
        return;
    Task each = *task;
    task_repeat(&each, count, false);
    if (schedule->form.nests)
        task_enclose(&each);
    int work = schedule->work;
    const View *bins = schedule_buffer(schedule, &each, spectra.length, false);
    schedule_solve(schedule,
                   task_child(&each, CDFT, spectra.length,
                              taps_of(task, spectra.length, spectra.first * task->size, taps),
                              bins));
    schedule_sweep(schedule, &each,
                   (Sweep){.purpose = "store the spectrum",
                           .jobs = spectra.length,
                           .job_loops = KEPT(Loop, .count = spectra.length),
                           .job_loop_count = 1,
                           .unzipped = spectra.kernel->packing == PACKED_UNZIPPED,
                           .slots = {1, 1},
                           .locate = locate_prepared,
                           .views = {bins, bins},
                           .context = COPY_OF(Spectra, &spectra)});
    schedule->work = work;
}

static Point locate_past(const Sum *sum, int item, int job, int slot) {
    const Storage *past = ((const Spectra *)sum->context)->past;
    return slot < past->slots ? storage_point(past, item, job, slot)
                              : view_point(sum->source, item, job);
}

static Point locate_older(const Sum *sum, int item, int job, int slot) {
    return slot ? locate_past(sum, item, job, slot - 1) : point_nowhere();
}

static Point locate_in_vector(const View *view, int item, int job) {
    return view_point(view->inner, 0, item * *(const int *)view->context + job);
}

static void expand_partitions(Schedule *schedule, const Task *task, const Choice *choice) {
    const Form *form = &schedule->form;
    int length = choice->numbers[0];
    int taps = task->response->taps;
    int count = (taps - 1) / task->size + 1;
    schedule_need_roots(schedule, 4 * length);
    Task vectors = *task;
    task_repeat(&vectors, length / form->lanes, false);
    Storage shape = {storage_packing(form, true, task, length), form->lanes, count,
                     .width = form->lanes};
    Spectra spectra = {storage_new(schedule, &vectors, false, shape), .length = length};
    if (task->response->preparing) {
        prepare(schedule, task, spectra, taps / task->size, task->size);
        spectra.first = taps / task->size;
        prepare(schedule, task, spectra, 1, taps % task->size);
        return;
    }
    const View *samples = samples_of(schedule, task, length);
    shape.slots--;
    spectra.past = storage_new(schedule, &vectors, true, shape);
    const View *bins = schedule_buffer(schedule, task, length, false);
    Task transform = task_child(task, CDFT, length, samples, bins);
    schedule_solve(schedule, transform);

    if (form->nests && count > sum_longest(form, false))
        task_enclose(&vectors);
    const View *in_vectors = view_within(bins, locate_in_vector, KEPT(int, form->lanes));
    sum_products(schedule, &vectors,
                 (Sum){.purpose = "past spectra times the kernel's, each moving one call back",
                       .jobs = form->lanes,
                       .kernel = spectra.kernel,
                       .sample = locate_past,
                       .moved = locate_older,
                       .context = COPY_OF(Spectra, &spectra),
                       .source = in_vectors,
                       .target = in_vectors});
    transform.time = results_of(task, length);
    transform.inverse = true;
    schedule_solve(schedule, transform);
}

const Method save_method = {"save",      "overlap-save with a complex DFT of length",
                            offer_save,  save_applies,
                            expand_save, CONVOLUTIONS};
const Method partitions_method = {
    "partitions",      "partitioned overlap-save with a complex DFT of length",
    offer_partitions,  partitions_apply,
    expand_partitions, CONVOLUTIONS};
