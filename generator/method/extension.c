/* Type I: the cosines are the real parts of a real DFT over the whole period, and the sines are its
   imaginary parts, if the second half of the samples is zero. */
#include "base/pool.h"
#include "method/method.h"

/* The index of the first cell, and how many there are. */
typedef struct {
    int first, count;
} Cells;

static Point locate_sample(const View *view, int item, int n) {
    const Cells *cells = view->context;
    n -= cells->first;
    return n >= 0 && n < cells->count ? view_point(view->inner, item, n) : point_nowhere();
}

static Point locate_sine(const View *view, int item, int k) {
    Point point = point_nowhere();
    point.im = terms_negated(locate_sample(view, item, k).re);
    return point;
}

static bool applies(const Form *form, const Task *task, const Choice *choice) {
    (void)form;
    (void)choice;
    return task->transform == DCT1 || task->transform == DST1;
}

/* The matrix is symmetric. */
static void expand(Schedule *schedule, const Task *task, const Choice *choice) {
    (void)choice;
    bool sine = task->transform == DST1;
    const Cells *cells = KEPT(Cells, sine, task->size);
    View *bins = view_over(task_target(task), sine ? locate_sine : locate_sample, cells);
    bins->apart = true;
    Task child = task_child(task, RDFT, task_signal(task).period,
                            view_over(task_source(task), locate_sample, cells), bins);
    child.inverse = false;
    schedule_solve(schedule, child);
}

const Method extension_method = {
    "extension", "a real DFT of the whole period", NULL, applies, expand, TRANSFORMS};
