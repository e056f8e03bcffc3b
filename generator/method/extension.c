/* Type I: the cosines are the real parts of a real DFT over the whole period, and the sines are its
   imaginary parts, if the second half of the samples is zero. */
#include "method/method.h"

/* View.numbers: the index of the first cell, and how many there are. */
enum { FIRST, COUNT };

static Point locate_sample(const View *view, int item, int n) {
    n -= view->numbers[FIRST];
    return n >= 0 && n < view->numbers[COUNT] ? view_point(view->inner, item, n) : point_nowhere();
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
    View *bins =
        view_over(task_target(task), sine ? locate_sine : locate_sample, sine, task->size, 0);
    bins->apart = true;
    Task child = task_child(task, RDFT, task_signal(task).period,
                            view_over(task_source(task), locate_sample, sine, task->size, 0), bins);
    child.inverse = false;
    schedule_solve(schedule, child);
}

const Method extension_method = {
    "extension", "a real DFT of the whole period", NULL, applies, expand, false};
