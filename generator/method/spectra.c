/* A convolution as the textbook has it: a DFT, a product and the inverse DFT, each by a plan of its
   own. Constants are factors of the view that the inverse reads. In several dimensions the DFTs
   run along the rows, and a convolution along each column takes the product's place. */
#include "base/pool.h"
#include "method/dimension.h"
#include "method/grid.h"
#include "method/storage.h"

static bool applies(const Form *form, const Task *task, const Choice *choice) {
    (void)form;
    (void)choice;
    return task->transform == RCONV || task->transform == CCONV;
}

static Task transform_of(const Task *task, const View *bins, bool inverse) {
    Task child = *task;
    child.transform = has_real_samples(task) ? RDFT : CDFT;
    child.inverse = inverse;
    child.time = inverse ? task->frequency : task->time;
    child.frequency = bins;
    return child;
}

static int row_bins(const Task *task) {
    return has_real_samples(task) ? task->size / 2 + 1 : task->size;
}

static const View *bins_of(Schedule *schedule, const Task *task) {
    const View *own = grid_cells(&schedule->form, task->frequency);
    if (own->room && own->natural && schedule->form.looped && !has_real_samples(task) &&
        !task->response->preparing && !task->response->bin)
        return own->room;
    int points = row_bins(task);
    for (int d = 0; d < task->rank - 1; d++)
        points *= task->outer[d];
    return schedule_buffer(schedule, task, points, false);
}

/* The inverse of a real DFT is twice its transpose, but for the bins that are real. */
static const View *with_halved_ends(const Schedule *schedule, const Task *task, const View *bins) {
    if (!has_real_samples(task) || !task->response->preparing)
        return bins;
    Dimension *dimensions = NEW(Dimension, task->rank);
    for (int d = 0; d < task->rank; d++) {
        int points = d < task->rank - 1 ? task->outer[d] : row_bins(task);
        dimensions[d] = (Dimension){points, points, .last = points - 1, .even = EVEN};
    }
    Dimension *row = &dimensions[task->rank - 1];
    row->even = EVEN_BETWEEN_ENDS;
    row->weights = schedule->costing ? NULL : NEW(Number, row->points);
    for (int k = 0; row->weights && k < row->points; k++)
        row->weights[k] = 2 * k % task->size ? NUMBER_TWO : NUMBER_ONE;
    return view_along(bins, dimensions, task->rank);
}

static void convolve_columns(Schedule *schedule, const Task *task, const View *bins) {
    const Form *form = &schedule->form;
    Task forward = transform_of(task, with_halved_ends(schedule, task, bins), false);
    Task inverse = transform_of(task, bins, true);
    grid_solve_rows(schedule, grid_rows(form, &forward, grid_cells(form, forward.time),
                                        grid_cells(form, forward.frequency)));
    Task across = grid_columns(form, &forward, bins, bins);
    Response *response = NULL;
    Task columns = response_child(&across, CCONV, across.size, across.time,
                                  grid_columns(form, &inverse, bins, bins).time, &response);
    response->given_size = true;
    response->over *= task->size;
    for (int d = 1; d < task->rank - 1; d++)
        response->over *= task->outer[d];
    schedule_solve(schedule, columns);
    if (!response->preparing)
        grid_solve_rows(schedule, grid_rows(form, &inverse, grid_cells(form, inverse.time), bins));
}

/* The context of the views and the sweep between the two DFTs. */
typedef struct {
    const Response *response;
    int real_size; /* of a real convolution; else 0 */
    Storage *kernel;
    int size;
} Middle;

static Point locate_bin(const View *view, int item, int k) {
    const Middle *middle = view->context;
    Point point = view_point(view->inner, item, k);
    if (view->twiddled && (k > 0 || !middle->response->addend))
        point.factor = middle->response->bin(middle->response->context, k);
    if (middle->real_size && 2 * k % middle->real_size == 0)
        point.im.count = 0;
    return point;
}

static const View *bin_view(const Middle *middle, const View *bins, bool weighted) {
    View *view = view_over(bins, locate_bin, middle);
    view->twiddled = weighted;
    view->room = bins;
    view->natural = true;
    return view;
}

static Point locate_addend(const Sweep *sweep, int end, int item, int job, int slot) {
    (void)job;
    const Addend *addend = ((const Middle *)sweep->context)->response->addend;
    return view_point(slot ? sweep->views[0] : end ? addend->total : addend->from, item, 0);
}

static void add_addend(Graph *graph, const Sweep *sweep, Complex *x, const Constant *none) {
    (void)none;
    const Middle *middle = sweep->context;
    graph_step(graph, "Rader", "", middle->size + 1, PHASE_NONE);
    for (int i = 0; i < 2 && middle->real_size; i++)
        x[i].im = ZERO;
    response_add(graph, middle->response, &x[0], &x[1]);
}

static void convolve_with_constants(Schedule *schedule, const Task *task, const View *bins) {
    const Middle *middle =
        KEPT(Middle, task->response, has_real_samples(task) ? task->size : 0, .size = task->size);
    const View *plain =
        has_real_samples(task) || task->response->addend ? bin_view(middle, bins, false) : bins;
    schedule_solve(schedule, transform_of(task, plain, false));
    schedule_sweep(schedule, task,
                   (Sweep){.purpose = "sample 0 and bin 0",
                           .jobs = task->response->addend != NULL,
                           .slots = {2, 2},
                           .locate = locate_addend,
                           .views = {plain, plain},
                           .context = middle,
                           .kernel = add_addend,
                           .load.operations = {4, 2, 0}});
    schedule_solve(schedule, transform_of(task, bin_view(middle, bins, true), true));
}

static Point locate_product(const Sweep *sweep, int end, int item, int k, int slot) {
    const Middle *middle = sweep->context;
    if (end && middle->response->preparing)
        return storage_prepared(middle->kernel, item, k, 0, middle->size);
    return slot ? storage_read(middle->kernel, item, k, 0, slot - 1)
                : view_point(sweep->views[0], item, k);
}

static void multiply(Graph *graph, const Sweep *sweep, Complex *x, const Constant *none) {
    (void)none;
    Products product = {0};
    products_add(graph, ((const Middle *)sweep->context)->kernel, &product, x[0], x + 1);
    x[0] = products_total(graph, product);
}

static void convolve_with_kernel(Schedule *schedule, const Task *task, const View *bins) {
    const Form *form = &schedule->form;
    bool preparing = task->response->preparing;
    int points = row_bins(task);
    Storage *kernel = storage_new(
        schedule, task, false,
        (Storage){storage_packing(form, false, task, points), points, 1, .width = points});
    schedule_solve(schedule, transform_of(task, with_halved_ends(schedule, task, bins), false));
    Sweep sweep = {.purpose = preparing ? "store the spectrum" : "multiply by the kernel",
                   .jobs = points,
                   .job_loops = KEPT(Loop, .count = points),
                   .job_loop_count = bins->even == EVEN,
                   .slots = {1 + (preparing ? 0 : storage_reads(kernel)), 1},
                   .locate = locate_product,
                   .views = {bins, bins},
                   .context = KEPT(Middle, task->response, 0, kernel, task->size),
                   .kernel = preparing ? NULL : multiply,
                   .load.operations.turns = 1};
    products_charge(&sweep.load, form, kernel, 1);
    /* Unrolled code waits for the bin beyond the last whole vector. Measured, that is this dear. */
    enum { SHUFFLES = 12 };
    sweep.load.shuffles = has_real_samples(task) && !form->looped ? SHUFFLES : 0;
    schedule_sweep(schedule, task, sweep);
    if (!preparing)
        schedule_solve(schedule, transform_of(task, bins, true));
}

static void expand(Schedule *schedule, const Task *task, const Choice *choice) {
    (void)choice;
    const View *bins = bins_of(schedule, task);
    if (task->rank > 1)
        convolve_columns(schedule, task, bins);
    else if (task->response->bin)
        convolve_with_constants(schedule, task, bins);
    else
        convolve_with_kernel(schedule, task, bins);
}

const Method spectra_method = {"spectra", NULL, NULL, applies, expand, CONVOLUTIONS | ANY_RANK};
