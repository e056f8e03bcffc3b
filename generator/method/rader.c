/* A prime size p as a convolution. With the samples 1..p-1 in the order of a generator's powers,
   and the bins in the reverse order, the rest of the matrix is cyclic. The convolution has p - 1
   points, or a length that suits after padding. Sample 0 is its addend, and bin 0 the total.

   A real signal is convolved with the sum of the cosines and sines, which keeps it real. Results
   half a period apart then have the parts of a bin as their sum and difference. */
#include "base/bits.h"
#include "base/pool.h"
#include "method/copy.h"
#include "method/response.h"

/* Made when they are first needed. */
typedef struct {
    int *powers, *logarithms; /* to the base of the generator */
    Phasor *spectrum;         /* of the other factor of the convolution */
} Tables;

typedef struct {
    int prime, length;
    bool real, inverse;
    int shuffles; /* that gather one vector, in unrolled code */
    Tables *tables;
} Rader;

static bool is_prime_task(const Task *task) {
    return (task->transform == CDFT || task->transform == RDFT) && task->size > 13 &&
           least_factor(task->size) == task->size;
}

static bool applies(const Form *form, const Task *task, const Choice *choice) {
    int length = choice->numbers[0];
    return (form->lanes == 1 || !form->target->helium) && choice->count == 1 &&
           is_prime_task(task) && length % 2 == 0 &&
           method_is_length(length, length == task->size - 1 ? length : 2 * task->size - 3);
}

/* Padded, a complex one is no shorter than Bluestein's. */
static void offer(const Form *form, const Task *task, Offers *offers) {
    method_offer(offers, task->size - 1);
    if (task->transform == RDFT && form->lanes == 1 &&
        largest_factor(max_of(task->size - 1, 1)) > 13)
        method_offer_lengths(offers, 2 * task->size - 3);
}

static const Tables *tables_of(const Rader *rader) {
    Tables *tables = rader->tables;
    if (tables->powers)
        return tables;
    int p = rader->prime;
    int generator = primitive_root(p);
    int *powers = tables->powers = NEW(int, p);
    tables->logarithms = NEW(int, p);
    for (int q = 0; q < p; q++) {
        powers[q] = q ? modulo((long long)powers[q - 1] * generator, p) : 1;
        tables->logarithms[powers[q]] = q;
    }
    Phasor *wave = tables->spectrum = NEW(Phasor, rader->length);
    for (int j = 2 - p; j < p - 1; j++) {
        Phasor root = phasor_of(powers[modulo(-j, p - 1)], p);
        if (rader->real)
            root = (Phasor){number_add(root.re, root.im), NUMBER_ZERO};
        else if (rader->inverse)
            root.im = number_negate(root.im);
        wave[modulo(j, rader->length)] = root;
    }
    spectrum_transform(wave, rader->length);
    return tables;
}

/* A real result comes out halved, as the sums and differences want it. The bins between the ends
   stand for their mirror images too, so only the ends show that. The real inverse is the transpose,
   which correlates. */
static Phasor weight_of(const void *context, int k) {
    const Rader *rader = context;
    Phasor weight = tables_of(rader)->spectrum[k];
    if (rader->real && 2 * k % rader->length == 0)
        weight.re = number_multiply(NUMBER_HALF, weight.re);
    if (rader->real && rader->inverse)
        weight.im = number_negate(weight.im);
    return weight;
}

/* The context of a view in the order of rising or falling powers. */
typedef struct {
    const Rader *rader;
    int way;
} Order;

static Point locate_power(const View *view, int item, int q) {
    const Order *order = view->context;
    int count = order->rader->prime - 1;
    if (q >= count)
        return point_nowhere();
    return view_point(view->inner, item,
                      tables_of(order->rader)->powers[modulo(order->way * q, count)]);
}

/* The other way round, for points 1..p-1. */
static Point locate_logarithm(const View *view, int item, int index) {
    const Order *order = view->context;
    int logarithm = tables_of(order->rader)->logarithms[index + 1];
    return view_point(view->inner, item, modulo(order->way * logarithm, order->rader->prime - 1));
}

static Point locate_unpadded(const View *view, int item, int index) {
    const Rader *rader = view->context;
    return index < rader->prime - 1 ? view_point(view->inner, item, index) : point_nowhere();
}

/* One end of the convolution, and the sweep between it and the task's view, which may be empty. */
typedef struct {
    const View *view;
    Sweep sweep;
} End;

static const View *unpadded(const Rader *rader, const View *cells) {
    return rader->length == rader->prime - 1 ? cells : view_over(cells, locate_unpadded, rader);
}

/* Loops cannot give each vector shuffles of its own, so they move the points one by one, to or from
   `cells`. Other code, for which that is NULL, takes them where they are. */
static End ordered(const Rader *rader, const View *view, const View *cells, bool read) {
    const Order *order = KEPT(Order, rader, read || rader->real ? 1 : -1);
    if (!cells) {
        View *powers = view_over(view, locate_power, order);
        powers->shuffles += rader->shuffles;
        return (End){.view = powers};
    }
    End end = {unpadded(rader, cells),
               copy_sweep("reorder by the powers of a generator", view_from(view, 1),
                          view_over(cells, locate_logarithm, order), rader->prime - 1,
                          rader->real)};
    end.sweep.backward = !read;
    end.sweep.scalar = rader->real || cells->apart;
    end.sweep.narrow = true;
    end.sweep.load.offsets = 2;
    return end;
}

static Point locate_parts(const Sweep *sweep, int end, int item, int m, int slot) {
    (void)slot;
    const Rader *rader = sweep->context;
    int p = rader->prime;
    if (end == 1)
        return view_bin(sweep->views[1], item, tables_of(rader)->powers[p - 1 - m], p);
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

static End real_bins(Schedule *schedule, const Task *task, const Rader *rader) {
    const View *cells = schedule_buffer(schedule, task, rader->prime - 1, true);
    return (End){view_over(cells, locate_unpadded, rader),
                 {.purpose = "the parts of each bin, as a sum and a difference",
                  .jobs = rader->prime / 2,
                  .backward = task->inverse,
                  .real = schedule->form.lanes > 1,
                  .scalar = schedule->form.lanes > 1,
                  .aside = true,
                  .slots = {1, 1},
                  .locate = locate_parts,
                  .views = {cells, task->frequency},
                  .context = rader,
                  .kernel = separate_parts,
                  .load.operations.additions = 2}};
}

static void expand(Schedule *schedule, const Task *task, const Choice *choice) {
    bool real = task->transform == RDFT;
    int width = schedule_width(schedule, task);
    const Rader *rader = KEPT(Rader, task->size, choice->numbers[0], real, task->inverse,
                              min_of(width, task->size / width) - 1, NEW(Tables, 1));
    schedule_need_roots(schedule, rader->prime);
    schedule_need_roots(schedule, rader->length);
    const View *cells = schedule->form.looped && width > 1
                            ? schedule_buffer(schedule, task, rader->prime - 1, real)
                            : NULL;
    End ends[2];
    for (int i = 0; i < 2; i++) {
        const View *view = i ? task_target(task) : task_source(task);
        ends[i] = real && i != task->inverse ? real_bins(schedule, task, rader)
                                             : ordered(rader, view, cells, !i);
    }
    const Addend *addend = KEPT(Addend, task_source(task), task_target(task),
                                real && !task->inverse ? NUMBER_HALF : NUMBER_ONE,
                                real && task->inverse ? NUMBER_HALF : NUMBER_ONE);
    Task child = task_child(task, real ? RCONV : CCONV, rader->length, ends[0].view, ends[1].view);
    child.inverse = false;
    child.aside = true;
    child.response = KEPT(Response, .bin = weight_of, .context = rader, .addend = addend);
    schedule_sweep(schedule, task, ends[0].sweep);
    schedule_solve(schedule, child);
    schedule_sweep(schedule, task, ends[1].sweep);
}

const Method rader_method = {"rader",   "Rader's convolution of length", offer, applies, expand,
                             TRANSFORMS};
