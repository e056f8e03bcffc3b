/* Type IV by a complex DFT between two twiddles. For an even N it has N/2 points, whose parts are
   the even cells rising and the odd ones falling. For an odd N it has N real points, and only the
   real parts of its bins are wanted. The sine transform reverses the samples, and negates the odd
   results. The matrix is symmetric. */
#include "base/pool.h"
#include "method/method.h"
#include "method/mirror.h"

typedef struct {
    int size;
    bool sine;
} Quarter;

static Terms sample_of(const View *view, int item, int n) {
    const Quarter *quarter = view->context;
    return view_point(view->inner, item, quarter->sine ? quarter->size - 1 - n : n).re;
}

static Terms result_of(const View *view, int item, int k) {
    const Quarter *quarter = view->context;
    Terms terms = view_point(view->inner, item, k).re;
    return quarter->sine && k % 2 ? terms_negated(terms) : terms;
}

static Point locate_sample(const View *view, int item, int m) {
    int size = ((const Quarter *)view->context)->size;
    Point point = point_nowhere();
    if (size % 2 == 0) {
        point.re = sample_of(view, item, 2 * m);
        point.im = sample_of(view, item, size - 1 - 2 * m);
        return point_turned(point, m, 2 * size);
    }
    point.re = 2 * m < size ? sample_of(view, item, 2 * m)
                            : terms_negated(sample_of(view, item, 2 * (size - m) - 1));
    return point_turned(point, m, 2 * size);
}

static Point locate_bin(const View *view, int item, int k) {
    int size = ((const Quarter *)view->context)->size;
    Point point = point_nowhere();
    if (size % 2) {
        point.re = result_of(view, item, k);
        return point_turned(point, 2 * k + 1, 8 * size);
    }
    point.re = result_of(view, item, 2 * k);
    point.im = terms_negated(result_of(view, item, size - 1 - 2 * k));
    return point_turned(point, 4 * k + 1, 8 * size);
}

static bool applies(const Form *form, const Task *task, const Choice *choice) {
    (void)form;
    (void)choice;
    return task->transform == DCT4 || task->transform == DST4;
}

static void expand(Schedule *schedule, const Task *task, const Choice *choice) {
    (void)choice;
    int size = task->size;
    const Quarter *quarter = KEPT(Quarter, size, task->transform == DST4);
    View *samples = view_over(task_source(task), locate_sample, quarter);
    View *bins = view_over(task_target(task), locate_bin, quarter);
    samples->twiddled = bins->twiddled = true;
    samples->shuffles++;
    bins->shuffles++;
    schedule_need_roots(schedule, 8 * size);
    Task child = task_child(task, CDFT, size % 2 ? size : size / 2, samples, bins);
    child.inverse = false;
    if (size % 2)
        schedule_solve(schedule, child);
    else
        mirror_solve(schedule, child, child.size, false);
}

const Method quarter_method = {"quarter", "a complex DFT between twiddles", NULL, applies, expand,
                               TRANSFORMS};
