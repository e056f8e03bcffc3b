/* Several dimensions: transforms of the rows, along the last dimension, and of the columns, along
   all the others. Neighbouring columns share a vector. The two methods differ in which come first;
   real rows are always on the side of the samples. */
#include "method/method.h"

/* View.numbers */
enum { ROWS, LENGTH };

static Point locate_in_row(const View *view, int item, int index) {
    return view_point(view->inner, item / view->numbers[ROWS],
                      item % view->numbers[ROWS] * view->numbers[LENGTH] + index);
}

static Point locate_in_column(const View *view, int item, int index) {
    int length = view->numbers[LENGTH];
    return view_point(view->inner, item / length, index * length + item % length);
}

static int rows_of(const Task *task) {
    int rows = 1;
    for (int i = 0; i < task->rank - 1; i++)
        rows *= task->outer[i];
    return rows;
}

static void solve_rows(Schedule *schedule, const Task *task, const View *time,
                       const View *frequency) {
    int rows = rows_of(task);
    Task child = task_child(
        task, task->transform, task->size, view_within(time, locate_in_row, rows, task->size, 0),
        view_within(frequency, locate_in_row, rows, task_points(task, true), 0));
    child.items *= rows;
    child.across = 0;
    int first = schedule->sweep_count;
    schedule_solve(schedule, child);
    /* Each row is finished while it is in the cache. */
    for (int i = first; i < schedule->sweep_count; i++)
        schedule->sweeps[i].blocks = schedule->sweeps[i].across ? 0 : child.items;
}

static void solve_columns(Schedule *schedule, const Task *task, const View *time,
                          const View *frequency) {
    int columns = task_points(task, true);
    Task child = *task;
    child.transform = task->transform == RDFT ? CDFT : task->transform;
    child.size = task->outer[--child.rank - 1];
    child.items *= columns;
    child.across = columns;
    child.time = view_within(time, locate_in_column, 0, columns, 0);
    child.frequency = view_within(frequency, locate_in_column, 0, columns, 0);
    schedule_solve(schedule, child);
}

/* Real samples have too few cells for the bins, unless they share those of the bins. */
static const View *middle_of(Schedule *schedule, const Task *task) {
    const View *own = task->transform == RDFT ? task->frequency : task_target(task);
    bool real = task->transform != CDFT && task->transform != RDFT;
    if (own->room && own->natural && schedule->form.looped)
        return own->room;
    return schedule_buffer(schedule, task, rows_of(task) * task_points(task, true), real);
}

static void expand_in_order(Schedule *schedule, const Task *task, bool rows_first) {
    const View *middle = middle_of(schedule, task);
    bool rows_at_time = rows_first != task->inverse;
    for (int turn = 0; turn < 2; turn++) {
        bool rows = rows_first == (turn == 0);
        bool at_time = rows == rows_at_time;
        (rows ? solve_rows : solve_columns)(schedule, task, at_time ? task->time : middle,
                                            at_time ? middle : task->frequency);
    }
}

static bool rows_apply(const Form *form, const Task *task, const Choice *choice) {
    (void)form;
    (void)choice;
    return task->rank > 1 && (task->transform != RDFT || !task->inverse);
}

static bool columns_apply(const Form *form, const Task *task, const Choice *choice) {
    (void)form;
    (void)choice;
    return task->rank > 1 && (task->transform != RDFT || task->inverse);
}

static void expand_rows(Schedule *schedule, const Task *task, const Choice *choice) {
    (void)choice;
    expand_in_order(schedule, task, true);
}

static void expand_columns(Schedule *schedule, const Task *task, const Choice *choice) {
    (void)choice;
    expand_in_order(schedule, task, false);
}

const Method rows_method = {"rows", "rows, then columns", NULL, rows_apply, expand_rows, true};
const Method columns_method = {"columns",     "columns, then rows", NULL,
                               columns_apply, expand_columns,       true};
