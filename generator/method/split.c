/* N = a b as b transforms of a points and then a of b, each by a plan of its own. Where a and b are
   coprime, Good's orders of the samples and bins leave no twiddles between them: that is the
   prime-factor algorithm. Otherwise it is Cooley and Tukey's.

   Of a real signal's a rows only half are needed, and those that are their own mirror images are
   real again. */
#include "base/bits.h"
#include "base/pool.h"
#include "method/method.h"

typedef struct {
    int a, b;
    int rows;           /* that are kept */
    int real_rows;      /* row 0, and row a/2 if there is one */
    int a_unit, b_unit; /* the bins that are 1 in one transform and 0 in the other */
    bool real, twiddled, inverse;
} Split;

static bool are_coprime(int a, int b) {
    return gcd_of((uint64_t)a, (uint64_t)b) == 1;
}

static bool applies(const Form *form, const Task *task, const Choice *choice) {
    int a = choice->numbers[0];
    if (choice->count != 1 || a == 1 || a >= task->size || task->size % a)
        return false;
    if (task->transform == RDFT && a % 2 == 0 && !are_coprime(a, task->size / a))
        return false;
    return (task->transform == CDFT || task->transform == RDFT) && form->lanes == 1;
}

/* The power of two stays whole if it can. Loops have better methods, but for a large prime. */
static void offer(const Form *form, const Task *task, Offers *offers) {
    int size = task->size;
    int rest = size;
    while (rest > 1 && rest % least_factor(size) == 0)
        rest /= least_factor(size);
    if (!form_is_flat(form) && (form->lanes > 1 || largest_factor(size) <= LARGEST_ODD_KERNEL))
        return;
    for (int a = 2; a <= size / 2; a++)
        if (size % a == 0 && (rest == 1 || are_coprime(a, size / a)))
            method_offer(offers, a);
}

static Point locate_sample(const View *view, int item, int index) {
    const Split *split = view->context;
    int column = item % split->b * (split->twiddled ? 1 : split->a);
    return view_point(view->inner, item / split->b,
                      (index * split->b + column) % (split->a * split->b));
}

static Point point_between(const Split *split, const View *middle, int item, int row, int column) {
    Point point = view_point(middle, item, row * split->b + column);
    if (split->real && 2 * row % split->a == 0)
        point.im.count = 0;
    return point;
}

static Point locate_column(const View *view, int item, int row) {
    const Split *split = view->context;
    return point_between(split, view->inner, item / split->b, row, item % split->b);
}

/* The items of a child: `count` rows, `step` apart from `first`. */
typedef struct {
    const Split *split;
    int count, first, step;
} Rows;

static int row_of(const Rows *rows, int item) {
    return rows->first + item % rows->count * rows->step;
}

static Point locate_row(const View *view, int item, int column) {
    const Rows *rows = view->context;
    const Split *split = rows->split;
    int row = row_of(rows, item);
    Point point = point_between(split, view->inner, item / rows->count, row, column);
    int angle = split->twiddled ? row * column : 0;
    return point_turned(point, split->inverse ? -angle : angle, split->a * split->b);
}

static Point locate_bin(const View *view, int item, int index) {
    const Rows *rows = view->context;
    const Split *split = rows->split;
    int size = split->a * split->b;
    int k = modulo((long long)row_of(rows, item) * split->a_unit + (long long)index * split->b_unit,
                   size);
    item /= rows->count;
    return split->real ? view_bin(view->inner, item, k, size) : view_point(view->inner, item, k);
}

/* Good's orders wrap round, and twiddles differ, so its items are listed. */
static void solve_many(Schedule *schedule, Task child, int count) {
    child.across = 0;
    task_repeat(&child, count, true);
    schedule_solve(schedule, child);
}

static void solve_rows(Schedule *schedule, const Task *task, const Split *split, const View *middle,
                       Transform transform) {
    bool real = transform == RDFT;
    const Rows *rows = KEPT(Rows, split, real ? split->real_rows : split->rows - split->real_rows,
                            split->real && !real, real ? split->a / 2 : 1);
    View *samples = view_over(middle, locate_row, rows);
    samples->twiddled = split->twiddled && !real;
    Task child = task_child(task, transform, split->b, samples,
                            view_over(task->frequency, locate_bin, rows));
    child.aside = child.aside || split->real;
    if (rows->count > 0)
        solve_many(schedule, child, rows->count);
}

/* The multiple of `step` that is 1 modulo `period`. */
static int unit_of(int step, int period) {
    int unit = step;
    while (unit % period != 1)
        unit += step;
    return unit;
}

static void expand(Schedule *schedule, const Task *task, const Choice *choice) {
    int a = choice->numbers[0];
    int b = task->size / a;
    bool real = task->transform == RDFT;
    bool twiddled = !are_coprime(a, b);
    Split *split = NEW(Split, 1);
    *split = (Split){a,
                     b,
                     real ? a / 2 + 1 : a,
                     real ? 2 - a % 2 : 0,
                     twiddled ? 1 : unit_of(b, a),
                     twiddled ? a : unit_of(a, b),
                     real,
                     twiddled,
                     task->inverse};
    schedule_need_roots(schedule, task->size);
    const View *middle = schedule_buffer(schedule, task, split->rows * b, false);
    Task columns = task_child(task, task->transform, a, view_over(task->time, locate_sample, split),
                              view_over(middle, locate_column, split));
    if (!task->inverse)
        solve_many(schedule, columns, b);
    solve_rows(schedule, task, split, middle, RDFT);
    solve_rows(schedule, task, split, middle, CDFT);
    if (task->inverse)
        solve_many(schedule, columns, b);
}

const Method split_method = {"split", "a factor of", offer, applies, expand, TRANSFORMS};
