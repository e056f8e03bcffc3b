/* Types II and III where one vector holds all N points, so that the rows of a block need no
   transposition. Even bins see only the sums of mirrored samples, and odd bins the differences.
   With those in the two halves of a vector, the rest is two square matrices side by side. They are
   applied diagonal by diagonal, each after one shuffle within the halves. Type III is the same
   steps in the opposite order. */
#include "base/bits.h"
#include "base/pool.h"
#include "method/method.h"

typedef struct {
    bool sine, backward;
} Diagonals;

/* What a lane stands for between the steps. */
static int sample_of(const Sweep *sweep, int lane) {
    return min_of(lane, sweep->jobs - 1 - lane);
}

static int bin_of(const Sweep *sweep, int lane) {
    return 2 * lane % sweep->jobs + 2 * lane / sweep->jobs;
}

/* The kernel of every step. */
static void weighted_sum(Graph *graph, const Sweep *sweep, Complex *x, const Constant *weights) {
    graph_step(graph, "matrix", "", 4 * sweep->jobs, PHASE_NONE);
    x[0] = complex_scale(graph, weights[0], x[0]);
    for (int i = 1; i < sweep->slots[0]; i++)
        x[0] = complex_add(graph, x[0], complex_scale(graph, weights[i], x[i]));
}

static Point locate_mirrored(const Sweep *sweep, int end, int item, int job, int slot) {
    return view_point(sweep->views[end], item, slot ? sweep->jobs - 1 - job : job);
}

static Number sign(const Sweep *sweep, int job, int which) {
    return which == 1 || 2 * job < sweep->jobs ? NUMBER_ONE : NUMBER_MINUS_ONE;
}

static Point locate_diagonal(const Sweep *sweep, int end, int item, int job, int slot) {
    return view_point(sweep->views[end], item, job ^ slot);
}

static Number entry(const Sweep *sweep, int job, int which) {
    const Diagonals *diagonals = sweep->context;
    int n = sample_of(sweep, diagonals->backward ? job : job ^ which);
    int k = bin_of(sweep, diagonals->backward ? job ^ which : job) + diagonals->sine;
    return (diagonals->sine ? number_sin : number_cos)((2LL * n + 1) * k, 4 * sweep->jobs);
}

static Point locate_sorted(const Sweep *sweep, int end, int item, int job, int slot) {
    (void)slot;
    bool bins = end != ((const Diagonals *)sweep->context)->backward;
    return view_point(sweep->views[end], item, bins ? bin_of(sweep, job) : job);
}

static bool applies(const Form *form, const Task *task, const Choice *choice) {
    (void)choice;
    return !form->looped && !form_is_flat(form) && !form->target->helium && !task->across &&
           task->size == form->lanes && task->size >= 4 && task->size <= form->longest &&
           (task->transform == DCT2 || task->transform == DST2 || task->transform == DCT3 ||
            task->transform == DST3);
}

static void expand(Schedule *schedule, const Task *task, const Choice *choice) {
    (void)choice;
    SignalType signal = task_signal(task);
    const Diagonals *diagonals =
        KEPT(Diagonals, signal.context == CONTEXT_DS, task->inverse != (signal.parities == TO));
    int half = task->size / 2;
    /* The rows of a block leave their first product to the columns, where it is free. */
    const Operations products = {.additions = half - (task->items > 1), .multiplications = half};
    const Sweep steps[] = {{.purpose = "sums and differences of mirrored points",
                            .slots = {2, 1},
                            .locate = locate_mirrored,
                            .constant = sign,
                            .load = {.operations.additions = 1, .shuffles = 1}},
                           {.purpose = "products with the diagonals",
                            .slots = {half, 1},
                            .locate = locate_diagonal,
                            .constant = entry,
                            .load = {.operations = products, .shuffles = half - 1}},
                           {.purpose = "the order of the bins",
                            .slots = {1, 1},
                            .locate = locate_sorted,
                            .load.shuffles = 1}};
    schedule_need_roots(schedule, signal.period);
    const View *source = task_source(task);
    for (int i = 0; i < COUNT_OF(steps); i++) {
        Sweep sweep = steps[diagonals->backward ? COUNT_OF(steps) - 1 - i : i];
        sweep.jobs = task->size;
        sweep.real = sweep.load.real = true;
        sweep.context = diagonals;
        sweep.kernel = sweep.constant ? weighted_sum : NULL;
        sweep.constant_count = sweep.constant ? sweep.slots[0] : 0;
        sweep.views[0] = source;
        sweep.views[1] = source = i + 1 < COUNT_OF(steps)
                                      ? schedule_buffer(schedule, task, task->size, true)
                                      : task_target(task);
        schedule_sweep(schedule, task, sweep);
    }
}

const Method diagonals_method = {"diagonals", "a product with the matrix", NULL, applies, expand,
                                 TRANSFORMS};
