/* A convolution by passes in a work area, forward and then backward. The last kernel of the DFT,
   the product and the first kernel of the inverse are one job, so the bins are never stored and
   never sorted.

   A real signal goes through a real first kernel of r points. Its harmonics 1 to r/2 go on as
   complex rows. Harmonic 0 is real, and makes a real convolution r times shorter. So the extra
   pass of a real DFT is not needed either. */
#include "base/bits.h"
#include "base/pool.h"
#include "method/passes.h"
#include "method/storage.h"

static Task as_complex(const Task *task) {
    return task_child(task, CDFT, task->size, task->time, task->frequency);
}

static int harmonics_of(const Task *task, int radix) {
    return has_real_samples(task) ? radix / 2 : radix;
}

/* The back ends for fixed point and Helium, and older templates, keep to the plain DFTs. */
static bool suits(const Form *form, const Task *task) {
    return (form->looped ? form->nests : form->lanes > 1 && !form->target->helium) &&
           (task->transform == CCONV || (task->transform == RCONV && !task->response->bin)) &&
           task->size <= LARGEST_WITH_ONE_TABLE;
}

static void offer(const Form *form, const Task *task, Offers *offers) {
    Task complex = as_complex(task);
    if (suits(form, task))
        passes_offer(form, &complex, offers);
}

static bool applies(const Form *form, const Task *task, const Choice *choice) {
    return suits(form, task) && passes_fit(form, task, choice) &&
           (!form->looped || harmonics_of(task, choice->numbers[0]) >= passes_width(form, task));
}

/* The context of the sweep in the middle. After the points of its kernels it reads those of the
   response that are no constants. */
typedef struct {
    Sweep last; /* the forward transform's last pass */
    const Passes *passes;
    const Response *response;
    Storage *kernel; /* or NULL */
} Middle;

static Point locate(const Sweep *sweep, int end, int item, int job, int slot) {
    const Middle *middle = sweep->context;
    int beyond = slot - sweep->points;
    if (beyond >= 0 && middle->kernel) {
        int reads = storage_reads(middle->kernel);
        return storage_read(middle->kernel, item, job, beyond / reads, beyond % reads);
    }
    if (beyond >= 0) {
        const Addend *addend = middle->response->addend;
        return job ? point_nowhere() : view_point(end ? addend->total : addend->from, item, 0);
    }
    Point point = middle->last.locate(&middle->last, 0, item, job, slot);
    point.factor.im = end ? number_negate(point.factor.im) : point.factor.im;
    return point;
}

static void multiply(Graph *graph, const Sweep *sweep, Complex *x, const Constant *none) {
    (void)none;
    const Storage *kernel = ((const Middle *)sweep->context)->kernel;
    const Complex *factor = x + sweep->points;
    for (int slot = 0; slot < sweep->points; slot++, factor += storage_reads(kernel)) {
        Products product = {0};
        products_add(graph, kernel, &product, x[slot], factor);
        x[slot] = products_total(graph, product);
    }
}

static Number weight(const Sweep *sweep, int job, int which) {
    const Middle *middle = sweep->context;
    Phasor bin = middle->response->bin(middle->response->context,
                                       passes_bin(middle->passes, job, which / 2));
    return which % 2 ? bin.im : bin.re;
}

/* Only the first job has an addend and a place for the total. */
static void weigh(Graph *graph, const Sweep *sweep, Complex *x, const Constant *weights) {
    Complex first = x[0];
    graph_step(graph, "twiddle", "", 0, PHASE_NONE);
    for (int slot = 0; slot < sweep->points; slot++, weights += 2)
        x[slot] = complex_turn(graph, weights, x[slot]);
    Complex *addend = &x[sweep->points];
    if (!((const Middle *)sweep->context)->response->addend)
        return;
    graph_step(graph, "Rader", "", 0, PHASE_NONE);
    x[0] = complex_add(graph, x[0], *addend);
    *addend = complex_add(graph, *addend, first);
}

/* Of a real signal, each row stands for its mirror image too, unless it is its own. */
static Point locate_prepared(const Sweep *sweep, int end, int item, int job, int slot) {
    const Middle *middle = sweep->context;
    const Passes *passes = middle->passes;
    if (!end)
        return middle->last.locate(&middle->last, 0, item, job, slot);
    Point point = storage_prepared(middle->kernel, item, job, slot, passes->task.size);
    if (passes->mean && 2 * passes_bin(passes, job, 0) % passes->radices[0])
        point.factor.re = NUMBER_TWO;
    return point;
}

static Sweep middle_sweep(Schedule *schedule, const Task *task, const Passes *passes) {
    const Form *form = &schedule->form;
    const Response *response = task->response;
    Sweep sweep = passes_later(schedule, passes, passes->count - 1);
    int radix = sweep.points = sweep.slots[0];
    Middle *middle = KEPT(Middle, sweep, passes, response, NULL);
    sweep.context = middle;
    if (!response->bin)
        middle->kernel =
            storage_new(schedule, task, false,
                        (Storage){storage_packing(form, sweep.unzipped, task, sweep.jobs * radix),
                                  sweep.jobs, radix, .width = passes->width});
    if (response->bin || (response->preparing && passes->mean))
        sweep.job_loop_count = 0;
    if (response->preparing) {
        sweep.locate = locate_prepared;
        return sweep;
    }
    if (!schedule->costing)
        sweep.purpose = pool_format("kernels of %d points, the product, and back", radix);
    sweep.locate = locate;
    sweep.before = sweep.inner;
    Task inverse = task_child(task, CDFT, radix, NULL, NULL);
    inverse.inverse = true;
    schedule_kernel(schedule, &sweep, inverse);
    sweep.load.twiddles *= 2;
    sweep.load.table /= 2;
    /* In unrolled code the twiddles stay in registers from one kernel to the other. */
    sweep.load.live = radix + (form->looped ? 0 : radix / 4);
    sweep.load.misaligned = 0;
    sweep.load.steps[1] = sweep.load.steps[0];
    sweep.load.streams = true;
    if (middle->kernel) {
        sweep.kernel = multiply;
        sweep.slots[0] += radix * storage_reads(middle->kernel);
        sweep.load.operations.turns += radix;
        products_charge(&sweep.load, form, middle->kernel, radix);
        return sweep;
    }
    sweep.kernel = weigh;
    sweep.constant = weight;
    sweep.constant_count = 2 * radix;
    sweep.slots[0] = sweep.slots[1] = radix + (response->addend != NULL);
    sweep.load.twiddles += radix;
    sweep.load.table = 1.0 / task->items;
    sweep.load.broadcast = task->across;
    return sweep;
}

/* Returns where its results are. */
static const View *convolve_means(Schedule *schedule, const Task *task, const Passes *passes) {
    int size = task->size / passes->radices[0];
    Response *response = NULL;
    Task child = response_child(task, RCONV, size, passes->mean,
                                schedule_buffer(schedule, task, size, true), &response);
    response->over *= passes->radices[0];
    schedule_solve(schedule, child);
    return child.frequency;
}

static void expand(Schedule *schedule, const Task *task, const Choice *choice) {
    Task complex = as_complex(task);
    Passes *passes = passes_new(schedule, &complex, choice);
    passes_work_in_buffer(schedule, passes, harmonics_of(task, choice->numbers[0]));
    passes->last = passes->middle;
    if (has_real_samples(task))
        passes->mean = schedule_buffer(schedule, task, task->size / passes->radices[0], true);
    schedule_need_roots(schedule, task->size);

    Passes *back = COPY_OF(Passes, passes);
    back->backward = back->task.inverse = true;
    back->first = task->frequency;
    schedule_sweep(schedule, task, passes_first(schedule, passes, 1));
    if (has_real_samples(task))
        back->mean = convolve_means(schedule, task, passes);
    for (int pass = 1; pass < passes->count - 1; pass++)
        schedule_sweep(schedule, task, passes_later(schedule, passes, pass));
    schedule_sweep(schedule, task, middle_sweep(schedule, task, passes));
    if (task->response->preparing)
        return;
    for (int pass = passes->count - 2; pass > 0; pass--)
        schedule_sweep(schedule, &back->task, passes_later(schedule, back, pass));
    schedule_sweep(schedule, &back->task, passes_first(schedule, back, 1));
}

const Method fused_method = {"fused",     "passes there and back of", offer, applies, expand,
                             CONVOLUTIONS};
