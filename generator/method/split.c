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

static Point locate_column(const View *view, int item, int row) {
    const Split *split = view->context;
    Point point = view_point(view->inner, item / split->b, row * split->b + item % split->b);
    if (split->real && 2 * row % split->a == 0)
        point.im.count = 0;
    return point;
}

/* Views of rows number their items by `count` rows, `step` apart from `first`. */
static int row_of(const View *view, int item) {
    return view->numbers[1] + item % view->numbers[0] * view->numbers[2];
}

static Point locate_row(const View *view, int item, int column) {
    const Split *split = view->context;
    int row = row_of(view, item);
    Point point = locate_column(view, item / view->numbers[0] * split->b + column, row);
    int angle = split->twiddled ? row * column : 0;
    return point_turned(point, split->inverse ? -angle : angle, split->a * split->b);
}

static Point locate_bin(const View *view, int item, int index) {
    const Split *split = view->context;
    int size = split->a * split->b;
    int k = modulo((long long)row_of(view, item) * split->a_unit + (long long)index * split->b_unit,
                   size);
    item /= view->numbers[0];
    return split->real ? view_bin(view->inner, item, k, size) : view_point(view->inner, item, k);
}

static View *view_of(const Split *split, const View *inner, Locate *locate, int count, int first,
                     int step) {
    View *view = view_over(inner, locate, count, first, step);
    view->context = split;
    return view;
}

static void solve_rows(Schedule *schedule, const Task *task, const Split *split, const View *middle,
                       Transform transform) {
    bool real = transform == RDFT;
    int count = real ? split->real_rows : split->rows - split->real_rows;
    int first = split->real && !real;
    int step = real ? split->a / 2 : 1;
    View *rows = view_of(split, middle, locate_row, count, first, step);
    rows->twiddled = split->twiddled && !real;
    Task child = task_child(task, transform, split->b, rows,
                            view_of(split, task->frequency, locate_bin, count, first, step));
    child.items *= count;
    child.aside = child.aside || split->real;
    if (count > 0)
        schedule_solve(schedule, child);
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
    Task columns =
        task_child(task, task->transform, a, view_of(split, task->time, locate_sample, 0, 0, 0),
                   view_of(split, middle, locate_column, 0, 0, 0));
    columns.items *= b;
    if (!task->inverse)
        schedule_solve(schedule, columns);
    solve_rows(schedule, task, split, middle, RDFT);
    solve_rows(schedule, task, split, middle, CDFT);
    if (task->inverse)
        schedule_solve(schedule, columns);
}

const Method split_method = {"split", "a factor of", offer, applies, expand, false};
