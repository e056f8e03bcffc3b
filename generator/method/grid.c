/* Several dimensions, one axis at a time. The columns run along the first axis, and neighbouring
   ones share a vector. A row is all the other axes, and so may be a plane. The two methods differ
   in which come first; rows with fewer samples than bins are always on the side of the samples. */
#include "method/grid.h"

#include "base/pool.h"
#include "method/dimension.h"

typedef struct {
    int rows, length;
} Grid;

static Point locate_in_row(const View *view, int item, int index) {
    const Grid *grid = view->context;
    return view_point(view->inner, item / grid->rows, item % grid->rows * grid->length + index);
}

static Point locate_in_column(const View *view, int item, int index) {
    const Grid *grid = view->context;
    return view_point(view->inner, item / grid->length, index * grid->length + item % grid->length);
}

/* In nested loops each axis applies its own weights. Elsewhere one product of them costs less. */
static const Dimension *dimensions_of(const Form *form, const View *view) {
    return form->nests ? view->dimensions : NULL;
}

const View *grid_cells(const Form *form, const View *view) {
    return dimensions_of(form, view) ? view->inner : view;
}

/* The points of a row on one side, or with `stored` those of them that have cells. */
static int row_length(const Form *form, const Task *task, bool frequency, bool stored) {
    const Dimension *dimensions = dimensions_of(form, frequency ? task->frequency : task->time);
    int length = 1;
    for (int d = 1; d < task->rank; d++)
        length *= stored && dimensions ? dimensions[d].stored
                  : d < task->rank - 1 ? task->outer[d]
                                       : task_points(task, frequency);
    return length;
}

static bool has_short_rows(const Form *form, const Task *task) {
    const Dimension *samples = dimensions_of(form, task->time);
    for (int d = 1; samples && d < task->rank; d++)
        if (samples[d].last < samples[d].points - 1)
            return true;
    return task->transform == RDFT;
}

static const View *with(const View *cells, const Dimension *dimensions, int first, int count) {
    return dimensions ? view_along(cells, dimensions + first, count) : cells;
}

Task grid_rows(const Form *form, const Task *task, const View *time, const View *frequency) {
    const Dimension *samples = dimensions_of(form, task->time);
    bool at_time = time == grid_cells(form, task->time);
    int rows = samples && at_time ? samples->last + 1 : task->outer[0];
    Task child = *task;
    child.rank--;
    for (int d = 0; d < child.rank - 1; d++)
        child.outer[d] = task->outer[d + 1];
    task_repeat(&child, rows, false);
    const Grid *grids[] = {KEPT(Grid, rows, row_length(form, task, false, true)),
                           KEPT(Grid, rows, row_length(form, task, true, false))};
    child.time = with(view_within(time, locate_in_row, grids[0]), samples, 1, child.rank);
    child.frequency = with(view_within(frequency, locate_in_row, grids[1]),
                           dimensions_of(form, task->frequency), 1, child.rank);
    return child;
}

static const View *column_view(const View *cells, const Grid *grid, const Dimension *dimensions) {
    View *view = view_within(cells, locate_in_column, grid);
    view->spacing = grid->length;
    return with(view, dimensions, 0, 1);
}

Task grid_columns(const Form *form, const Task *task, const View *time, const View *frequency) {
    const Grid *grid = KEPT(Grid, task->outer[0], row_length(form, task, true, false));
    Task child = task_child(task, task->transform == RDFT ? CDFT : task->transform, grid->rows,
                            column_view(time, grid, dimensions_of(form, task->time)),
                            column_view(frequency, grid, dimensions_of(form, task->frequency)));
    task_repeat(&child, grid->length, false);
    child.across = grid->length;
    child.apart = child.transform != CDFT && form->nests;
    return child;
}

void grid_solve_rows(Schedule *schedule, Task rows) {
    int first = schedule->sweep_count;
    schedule_solve(schedule, rows);
    /* Each row is finished while it is in the cache. */
    for (Sweep *sweep = schedule->sweeps + first; sweep < schedule->sweeps + schedule->sweep_count;
         sweep++)
        if (sweep->nest.enclosing == rows.nest.enclosing)
            sweep->blocks = sweep->across || rows.rank > 1 ? 0 : rows.items;
}

/* Short rows have too few cells for the bins, unless they share those of the bins. */
static const View *middle_of(Schedule *schedule, const Task *task) {
    const Form *form = &schedule->form;
    const View *own =
        grid_cells(form, has_short_rows(form, task) ? task->frequency : task_target(task));
    bool real = task->transform != CDFT && task->transform != RDFT;
    /* Rows that --shift has moved would be overwritten before they are read. */
    const View *source = grid_cells(form, task->inverse ? task->frequency : task->time);
    bool moved = source->home == own->home && !source->natural;
    if (own->room && own->natural && form->looped && !moved)
        return own->room;
    return schedule_buffer(schedule, task, task->outer[0] * row_length(form, task, true, false),
                           real);
}

static void expand_in_order(Schedule *schedule, const Task *task, bool rows_first) {
    const Form *form = &schedule->form;
    const View *middle = middle_of(schedule, task);
    bool rows_at_time = rows_first != task->inverse;
    for (int turn = 0; turn < 2; turn++) {
        bool rows = rows_first == (turn == 0);
        bool at_time = rows == rows_at_time;
        const View *time = at_time ? grid_cells(form, task->time) : middle;
        const View *frequency = at_time ? middle : grid_cells(form, task->frequency);
        if (rows)
            grid_solve_rows(schedule, grid_rows(form, task, time, frequency));
        else
            schedule_solve(schedule, grid_columns(form, task, time, frequency));
    }
}

static bool rows_apply(const Form *form, const Task *task, const Choice *choice) {
    (void)choice;
    return task->rank > 1 && (!has_short_rows(form, task) || !task->inverse);
}

static bool columns_apply(const Form *form, const Task *task, const Choice *choice) {
    (void)choice;
    return task->rank > 1 && (!has_short_rows(form, task) || task->inverse);
}

static void expand_rows(Schedule *schedule, const Task *task, const Choice *choice) {
    (void)choice;
    expand_in_order(schedule, task, true);
}

static void expand_columns(Schedule *schedule, const Task *task, const Choice *choice) {
    (void)choice;
    expand_in_order(schedule, task, false);
}

const Method rows_method = {"rows",     "rows, then columns", NULL,
                            rows_apply, expand_rows,          TRANSFORMS | ANY_RANK};
const Method columns_method = {"columns",     "columns, then rows", NULL,
                               columns_apply, expand_columns,       TRANSFORMS | ANY_RANK};
