/* Types II and III by a real DFT of the same size, after Makhoul. It takes the even samples rising
   and then the odd ones falling. Its bin k, turned by a quarter of the sample's angle, has results
   k and N - k as its parts. The sine transform negates the odd samples, and reverses the results.
   Type III is the transpose. */
#include "base/pool.h"
#include "method/method.h"
#include "method/mirror.h"

typedef struct {
    int size;
    bool sine, inverse;
} Cosine;

static Point locate_sample(const View *view, int item, int m) {
    const Cosine *cosine = view->context;
    int size = cosine->size;
    bool odd = 2 * m >= size;
    Point point = view_point(view->inner, item, odd ? 2 * (size - m) - 1 : 2 * m);
    if (odd && cosine->sine)
        point.re = terms_negated(point.re);
    return point;
}

static Point locate_bin(const View *view, int item, int k) {
    const Cosine *cosine = view->context;
    int size = cosine->size;
    bool sine = cosine->sine;
    Point point = view_point(view->inner, item, sine ? size - 1 - k : k);
    if (k > 0 && 2 * k < size)
        point.im = terms_negated(view_point(view->inner, item, sine ? k - 1 : size - k).re);
    return point_turned(point, cosine->inverse ? -k : k, 4 * size);
}

static bool applies(const Form *form, const Task *task, const Choice *choice) {
    (void)form;
    (void)choice;
    return task->transform == DCT2 || task->transform == DST2 || task->transform == DCT3 ||
           task->transform == DST3;
}

static void expand(Schedule *schedule, const Task *task, const Choice *choice) {
    (void)choice;
    SignalType signal = task_signal(task);
    bool third = signal.parities == TO;
    bool sine = signal.context == CONTEXT_DS;
    bool inverse = task->inverse != third;
    const Cosine *cosine = KEPT(Cosine, task->size, sine, inverse);
    View *samples = view_over(third ? task->frequency : task->time, locate_sample, cosine);
    View *bins = view_over(third ? task->time : task->frequency, locate_bin, cosine);
    samples->shuffles++;
    bins->twiddled = bins->apart = true;
    schedule_need_roots(schedule, signal.period);
    Task child = task_child(task, RDFT, task->size, samples, bins);
    child.inverse = inverse;
    if (inverse)
        mirror_solve(schedule, child, task->size, true);
    else
        schedule_solve(schedule, child);
}

const Method cosine_method = {"cosine",  "a real DFT of the same size", NULL, applies, expand,
                              TRANSFORMS};
