/* A real DFT of N points from a complex one of M = N/2, whose spectrum Z is then untangled. With
   B = (1 + i e^(-2 pi i k / N)) / 2:

       d = Z(k) - conj Z(M-k),   X(k) = Z(k) - B d,   X(M-k) = Z(M-k) + conj(B d).

   The real part of B is at least 1/2, so it all fuses: five operations for two vectors.
   Where conjugation is free, the smaller weight B - 1 rounds better:

       X(k) = conj Z(M-k) - (B - 1) d,   X(M-k) = conj Z(k) + conj((B - 1) d).

   Z lies in the cells of the result, or for the buffered method in the work area. */
#include "base/pool.h"
#include "method/method.h"
#include "method/permute.h"

typedef struct {
    int size;
    bool smaller; /* the weights are B - 1 */
    int fine;     /* if not 0, a weight is made of two twiddles, of which one repeats so often */
} Half;

static Point locate_pair(const Sweep *sweep, int end, int item, int job, int slot) {
    const Half *half = sweep->context;
    int k = sweep->jobs - job;
    return view_point(sweep->views[end], item, slot ? half->size / 2 - k : k);
}

static Number weight(const Sweep *sweep, int job, int which) {
    const Half *half = sweep->context;
    bool imaginary = which % 2;
    int k = sweep->jobs - job;
    if (which >= 2) {
        k += job % half->fine;
        return imaginary ? number_sin(sweep->inverse ? k : -k, half->size)
                         : number_cos(k, half->size);
    }
    k = half->fine ? -(job % half->fine) : k;
    if (imaginary)
        return number_multiply(sweep->inverse ? number_negate(NUMBER_HALF) : NUMBER_HALF,
                               number_cos(k, half->size));
    Number base = half->fine ? NUMBER_ZERO : half->smaller ? NUMBER_MINUS_ONE : NUMBER_ONE;
    return number_multiply(NUMBER_HALF, number_add(base, number_sin(k, half->size)));
}

static Complex weighted(Graph *graph, const Half *half, const Constant *weights, Complex d) {
    if (!half->fine)
        return complex_multiply(graph, weights[0], weights[1], d);
    Complex turned = complex_turn(graph, weights, complex_turn(graph, weights + 2, d));
    Number base = half->smaller ? number_negate(NUMBER_HALF) : NUMBER_HALF;
    return complex_add(graph, turned, complex_scale(graph, base, d));
}

static void untangle_pair(Graph *graph, const Sweep *sweep, Complex *x, const Constant *weights) {
    const Half *half = sweep->context;
    graph_step(graph, "untangle", "", half->size, PHASE_NONE);
    Complex mirrored = complex_conjugate(graph, x[1]);
    Complex difference = complex_subtract(graph, x[0], mirrored);
    if (half->smaller) {
        x[1] = complex_conjugate(graph, x[0]);
        x[0] = mirrored;
    }
    Complex change = weighted(graph, half, weights, difference);
    x[0] = complex_subtract(graph, x[0], change);
    x[1] = complex_add(graph, x[1], complex_conjugate(graph, change));
}

static Terms scaled(Terms terms, Number factor) {
    terms.weights[0] = number_multiply(terms.weights[0], factor);
    return terms;
}

/* The terms of a bin that is real, with its factor among their weights. */
static Terms real_terms(Point bin, bool read) {
    if (read && bin.factor.im == NUMBER_ZERO)
        bin.im.count = 0;
    return terms_joined(scaled(bin.re, bin.factor.re),
                        scaled(bin.im, read ? number_negate(bin.factor.im) : bin.factor.im));
}

/* X(0) and X(M) are the parts of one point, as Z(0) is. Bin M/2 may be a second. */
static Point locate_ends(const Sweep *sweep, int end, int item, int job, int slot) {
    (void)job;
    int half = ((const Half *)sweep->context)->size / 2;
    if (slot == 1 || end == 0)
        return view_point(sweep->views[end], item, slot * half / 2);
    Point point = point_nowhere();
    point.re = real_terms(view_point(sweep->views[1], item, 0), sweep->inverse);
    point.im = real_terms(view_point(sweep->views[1], item, half), sweep->inverse);
    return point;
}

static void untangle_ends(Graph *graph, const Sweep *sweep, Complex *x, const Constant *none) {
    (void)none;
    graph_step(graph, "untangle", "", ((const Half *)sweep->context)->size, PHASE_NONE);
    Complex swapped = complex_swap_parts(graph, x[0]);
    x[0] = complex_add(graph, complex_conjugate(graph, x[0]), swapped);
    if (sweep->slots[0] == 2)
        x[1] = complex_conjugate(graph, x[1]);
}

/* After how many jobs the fine twiddles repeat, or 0 where one table is short enough. */
static int fine_period(const Form *form, int size, int jobs) {
    if (!form->nests || !form->tabled || size <= LARGEST_WITH_ONE_TABLE)
        return 0;
    for (int period = LONGEST_TABLE / 4; period >= MAX_LANES; period -= MAX_LANES)
        if (jobs % period == 0)
            return period;
    return 0;
}

/* Bin M/2 is its own mirror image. As a pair it fills the first vector, and aligns the rest. */
static void untangle(Schedule *schedule, const Task *task, const View *tangled, const View *bins) {
    int half = task->size / 2;
    bool vectors = schedule_width(schedule, task) > 1;
    /* Such a size has a whole number of fine periods only with that bin. */
    int fine = task->across ? 0 : fine_period(&schedule->form, task->size, half / 2);
    bool middle = half % 2 == 0 && !vectors && !fine;
    Sweep sweep = {.purpose = "untangle the bins at the ends",
                   .jobs = 1,
                   .backward = task->inverse,
                   .scalar = true,
                   .slots = {1 + middle, 1 + middle},
                   .locate = locate_ends,
                   .views = {tangled, bins},
                   .context = KEPT(Half, task->size, schedule->form.lanes == 1, fine),
                   .kernel = untangle_ends,
                   .load.operations.additions = 2};
    schedule_sweep(schedule, task, sweep);
    sweep.purpose = "untangle each bin and its mirror image";
    sweep.jobs = half / 2 - middle;
    sweep.real = bins->apart;
    sweep.apart = vectors && !fine && schedule->form.split && schedule->form.target->aarch64;
    sweep.scalar = false;
    sweep.joins = true;
    sweep.slots[0] = sweep.slots[1] = 2;
    sweep.locate = locate_pair;
    sweep.kernel = untangle_pair;
    sweep.coarse_count = fine ? 2 : 0;
    sweep.constant_count = 2 + sweep.coarse_count;
    sweep.constant = weight;
    Loop *loops = NEW(Loop, 2);
    loops[0] = (Loop){fine ? fine : sweep.jobs, .tables = FINE_TABLE};
    loops[1] = (Loop){fine ? sweep.jobs / fine : 1, .tables = COARSE_TABLE};
    sweep.job_loops = loops;
    bool even = tangled->even == EVEN && bins->even >= EVEN_BETWEEN_ENDS;
    sweep.job_loop_count = even && !(vectors && bins->apart) && !sweep.apart ? 2 : 0;
    sweep.load = (Load){.operations = {6, 0, 0},
                        .twiddles = fine ? 2 : 1,
                        .table = (fine ? 0.5 * fine / sweep.jobs : 1.0) / task->items};
    sweep.load.shuffles = vectors ? 2 + 2 * bins->apart : 0;
    sweep.load.misaligned = vectors ? 2 : 0;
    schedule_sweep(schedule, task, sweep);
}

/* The bins with their own weights, but in the packed order. */
static Point locate_packed(const View *view, int item, int k) {
    int half = *(const int *)view->context;
    Point cells = view_point(view->inner->room, item, k % half);
    if (k == half)
        cells.re = cells.im;
    return point_moved(view_point(view->inner, item, k), cells);
}

static Point locate_cell(const View *view, int item, int cell) {
    Point point = view_point(view->inner, item, cell / 2);
    point.re = cell % 2 ? point.im : point.re;
    point.im.count = 0;
    return point;
}

/* From the packed order to the halfcomplex one, or back. */
static void unpack(Schedule *schedule, const Task *task) {
    int size = task->size;
    int *places = NEW(int, schedule->costing ? 0 : size);
    for (int cell = 0; cell < size && !schedule->costing; cell++) {
        int place = cell == 1 ? size / 2 : cell % 2 ? size - cell / 2 : cell / 2;
        places[task->inverse ? place : cell] = task->inverse ? cell : place;
    }
    permute_points(schedule, task, view_over(task->frequency->room, locate_cell, NULL), places,
                   size, false);
}

static void run(Schedule *schedule, const Task *task, const View *tangled, const View *bins) {
    schedule_need_roots(schedule, task->size);
    if (task->inverse)
        untangle(schedule, task, tangled, bins);
    schedule_solve(schedule,
                   task_child(task, CDFT, task->size / 2, view_pairs(task->time), tangled));
    if (!task->inverse)
        untangle(schedule, task, tangled, bins);
}

/* Flat code does better with a real kernel for the power of two, if it may have one. */
static bool applies_buffered(const Form *form, const Task *task, const Choice *choice) {
    (void)choice;
    return task->transform == RDFT && task->size % 2 == 0 && task->size >= 4 &&
           (!form_is_flat(form) || (task->size & (task->size - 1)) == 0);
}

static void expand_buffered(Schedule *schedule, const Task *task, const Choice *choice) {
    (void)choice;
    run(schedule, task, schedule_buffer(schedule, task, task->size / 2, false), task->frequency);
}

/* An inverse may untangle into the cells of its result. */
static bool goes_to_target(const Task *task) {
    return task->inverse && task->time->room && task->time->natural &&
           task->time->home != task->frequency->home;
}

static bool applies(const Form *form, const Task *task, const Choice *choice) {
    const View *bins = task->frequency;
    return form->looped && applies_buffered(form, task, choice) &&
           (goes_to_target(task) || (bins->room && (bins->natural || bins->halfcomplex)));
}

static void expand(Schedule *schedule, const Task *task, const Choice *choice) {
    (void)choice;
    const View *bins = task->frequency;
    if (bins->room && bins->natural) {
        run(schedule, task, bins->room, bins);
    } else if (goes_to_target(task)) {
        run(schedule, task, view_pairs(task->time->room), bins);
    } else {
        View *packed = view_over(bins, locate_packed, KEPT(int, task->size / 2));
        packed->apart = false;
        if (task->inverse)
            unpack(schedule, task);
        run(schedule, task, bins->room, packed);
        if (!task->inverse)
            unpack(schedule, task);
    }
}

#define PHRASE "a real signal as a complex one of half the size"
const Method half_method = {"half", PHRASE, NULL, applies, expand, TRANSFORMS};
const Method buffered_half_method = {"halfwork",       PHRASE,          NULL,
                                     applies_buffered, expand_buffered, TRANSFORMS};
