/* The MDCT is a DCT-IV of its samples folded in two: the quarters a, b, c, d become -c' - d and
   a - b', where ' reverses. The inverse unfolds its results in the same way. */
#include "base/pool.h"
#include "method/method.h"

static Point locate_folded(const View *view, int item, int n) {
    int half = *(const int *)view->context;
    Point point = view_point(view->inner, item, n < half ? 3 * half + n : n - half);
    Terms falling = view_point(view->inner, item, 3 * half - 1 - n).re;
    point.re = terms_joined(n < half ? terms_negated(point.re) : point.re, terms_negated(falling));
    return point;
}

static bool applies(const Form *form, const Task *task, const Choice *choice) {
    (void)form;
    (void)choice;
    return task->transform == MDCT;
}

static void expand(Schedule *schedule, const Task *task, const Choice *choice) {
    (void)choice;
    View *folded = view_over(task->time, locate_folded, KEPT(int, task->size / 2));
    folded->shuffles += 2;
    schedule_solve(schedule, task_child(task, DCT4, task->size, folded, task->frequency));
}

const Method mdct_method = {"fold", "folded to a DCT-IV", NULL, applies, expand, TRANSFORMS};
