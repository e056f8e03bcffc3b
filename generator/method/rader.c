/* A prime size p as a convolution. With the samples 1..p-1 in the order of a generator's powers,
   and the bins in the reverse order, the rest of the matrix is cyclic. The convolution runs through
   two DFTs of p - 1 points, or of a length that suits after padding.

   A real signal is convolved with the sum of the cosines and sines, which keeps it real. Results
   half a period apart then have the parts of a bin as their sum and difference. */
#include "base/bits.h"
#include "base/pool.h"
#include "method/method.h"

typedef struct {
    Task task;
    int length;
    int *powers;      /* of the generator; these two are made when they are first needed */
    Phasor *spectrum; /* of the other factor of the convolution */
} Rader;

static bool is_prime_task(const Task *task) {
    return (task->transform == CDFT || task->transform == RDFT) && task->size > 13 &&
           least_factor(task->size) == task->size;
}

/* Its orders would be a scalar pass in vector code. */
static bool applies(const Form *form, const Task *task, const Choice *choice) {
    int length = choice->numbers[0];
    return form->lanes == 1 && choice->count == 1 && is_prime_task(task) && length % 2 == 0 &&
           method_is_length(length, length == task->size - 1 ? length : 2 * task->size - 3);
}

/* Padded, a complex one is no shorter than Bluestein's. */
static void offer(const Form *form, const Task *task, Offers *offers) {
    (void)form;
    method_offer(offers, task->size - 1);
    if (task->transform == RDFT && largest_factor(max_of(task->size - 1, 1)) > 13)
        method_offer_lengths(offers, 2 * task->size - 3);
}

static Rader *prepared(const void *context) {
    Rader *rader = *(Rader *const *)context;
    if (rader->powers)
        return rader;
    int p = rader->task.size;
    int generator = primitive_root(p);
    int *powers = rader->powers = NEW(int, p);
    for (int q = 0; q < p; q++)
        powers[q] = q ? modulo((long long)powers[q - 1] * generator, p) : 1;
    bool real = rader->task.transform == RDFT;
    Phasor *wave = rader->spectrum = NEW(Phasor, rader->length);
    for (int j = 2 - p; j < p - 1; j++) {
        Phasor root = phasor_of(powers[modulo(-j, p - 1)], p);
        if (real)
            root = (Phasor){number_add(root.re, root.im), NUMBER_ZERO};
        else if (rader->task.inverse)
            root.im = number_negate(root.im);
        wave[modulo(j, rader->length)] = root;
    }
    spectrum_transform(wave, rader->length);
    return rader;
}

typedef struct {
    const void *rader;
    int number;
} Side;

static Point locate_power(const View *view, int item, int q) {
    const Side *side = view->context;
    const Rader *rader = prepared(side->rader);
    int order = rader->task.size - 1;
    return q < order ? view_point(view->inner, item, rader->powers[modulo(side->number * q, order)])
                     : point_nowhere();
}

/* A real result comes out halved, as the sums and differences want it. The bins between the ends
   stand for their mirror images too, so only the ends show that. */
static Phasor weight_of(const Rader *rader, int k) {
    Phasor weight = rader->spectrum[k];
    if (rader->task.transform == CDFT)
        return weight;
    if (2 * k % rader->length == 0)
        weight.re = number_multiply(NUMBER_HALF, weight.re);
    if (rader->task.inverse)
        weight.im = number_negate(weight.im);
    return weight;
}

static Point locate_weighted(const View *view, int item, int k) {
    const Side *side = view->context;
    const Rader *rader = prepared(side->rader);
    Point point = view_point(view->inner, item, k);
    if (k > 0 && side->number)
        point.factor = weight_of(rader, k);
    if (rader->task.transform == RDFT && 2 * k % rader->length == 0)
        point.im.count = 0;
    return point;
}

static Point locate_first(const Sweep *sweep, int end, int item, int job, int slot) {
    (void)job;
    const Rader *rader = prepared(sweep->context);
    Point point = view_point(slot  ? sweep->views[0]
                             : end ? rader->task.frequency
                                   : rader->task.time,
                             item, 0);
    return point;
}

/* Bin 0 is sample 0 plus the convolution's bin 0. What is added to that reaches every result. */
static void join_first(Graph *graph, const Sweep *sweep, Complex *x, const Constant *none) {
    (void)none;
    const Rader *rader = prepared(sweep->context);
    graph_step(graph, "Rader", "", rader->task.size, PHASE_NONE);
    bool real = rader->task.transform == RDFT;
    Number share = real ? NUMBER_HALF : NUMBER_ONE;
    for (int i = 0; i < 2 && real; i++)
        x[i].im = ZERO;
    Complex sum =
        complex_add(graph, x[0], complex_scale(graph, sweep->inverse ? share : NUMBER_ONE, x[1]));
    x[1] = complex_add(graph, complex_scale(graph, sweep->inverse ? NUMBER_ONE : share, x[0]),
                       complex_scale(graph, weight_of(rader, 0).re, x[1]));
    x[0] = sum;
}

static Point locate_parts(const Sweep *sweep, int end, int item, int m, int slot) {
    (void)slot;
    const Rader *rader = prepared(sweep->context);
    int p = rader->task.size;
    if (end == 1)
        return view_bin(sweep->views[1], item, rader->powers[p - 1 - m], p);
    Point point = view_point(sweep->views[0], item, m);
    point.im = view_point(sweep->views[0], item, m + p / 2).re;
    return point;
}

static void separate_parts(Graph *graph, const Sweep *sweep, Complex *x, const Constant *none) {
    (void)none;
    graph_step(graph, "Rader", "", 2 * sweep->jobs + 1, PHASE_NONE);
    Value sum = graph_add(graph, x->re, x->im);
    *x = (Complex){sum, graph_subtract(graph, x->re, x->im), false};
}

static Point locate_unpadded(const View *view, int item, int index) {
    const Side *side = view->context;
    return index < side->number ? view_point(view->inner, item, index) : point_nowhere();
}

static View *view_of(const void *context, const View *inner, Locate *locate, int number) {
    return view_over(inner, locate, KEPT(Side, context, number));
}

static View *spectrum_view(const void *context, const View *middle, bool weighted) {
    View *view = view_of(context, middle, locate_weighted, weighted);
    view->twiddled = weighted;
    view->room = middle;
    view->natural = true;
    return view;
}

static void expand(Schedule *schedule, const Task *task, const Choice *choice) {
    int p = task->size;
    int length = choice->numbers[0];
    bool real = task->transform == RDFT;
    Rader **rader = pool_allocate(1, sizeof(Rader *));
    *rader = NEW(Rader, 1);
    **rader = (Rader){.task = *task, .length = length};
    schedule_need_roots(schedule, p);
    schedule_need_roots(schedule, length);

    const View *middle = schedule_buffer(schedule, task, real ? length / 2 + 1 : length, false);
    const View *results = real ? schedule_buffer(schedule, task, p - 1, true) : NULL;
    /* The complex matrix is symmetric, so only the real inverse runs backward. */
    bool backward = real && task->inverse;
    Task sides[2];
    sides[0] = task_child(task, task->transform, length,
                          view_of(rader, real ? task->time : task_source(task), locate_power, 1),
                          spectrum_view(rader, middle, false));
    sides[1] = task_child(task, task->transform, length,
                          real ? view_of(rader, results, locate_unpadded, p - 1)
                               : view_of(rader, task_target(task), locate_power, -1),
                          spectrum_view(rader, middle, true));
    for (int i = 0; i < 2; i++) {
        sides[i].inverse = (i == 1) != backward;
        sides[i].aside = true;
    }
    Sweep parts = {.purpose = "the parts of each bin, as a sum and a difference",
                   .jobs = real ? p / 2 : 0,
                   .backward = backward,
                   .aside = true,
                   .slots = {1, 1},
                   .locate = locate_parts,
                   .views = {results ? results : middle, task->frequency},
                   .context = rader,
                   .kernel = separate_parts,
                   .load.operations.additions = 2};
    if (backward)
        schedule_sweep(schedule, task, parts);
    schedule_solve(schedule, sides[backward]);
    schedule_sweep(schedule, task,
                   (Sweep){.purpose = "sample 0 and bin 0",
                           .jobs = 1,
                           .backward = task->inverse,
                           .aside = true,
                           .slots = {2, 2},
                           .locate = locate_first,
                           .views = {sides[0].frequency, sides[0].frequency},
                           .context = rader,
                           .kernel = join_first,
                           .load.operations = {4, 2, 0}});
    schedule_solve(schedule, sides[!backward]);
    if (!backward)
        schedule_sweep(schedule, task, parts);
}

const Method rader_method = {"rader", "Rader's convolution of length", offer, applies, expand,
                             false};
