/* A few items at a time, from their first sweep to their last, so that they stay in the cache and
   one small work area serves them all: each row or plane, or each strip of so many columns. */
#include "base/bits.h"
#include "base/pool.h"
#include "method/response.h"

/* Some of the columns of every plane. */
typedef struct {
    int first, count, all;
} Columns;

static Point locate(const View *view, int item, int index) {
    const Columns *columns = view->context;
    return view_point(view->inner,
                      item / columns->count * columns->all + columns->first + item % columns->count,
                      index);
}

static bool applies(const Form *form, const Task *task, const Choice *choice) {
    for (int i = 0; i < task->nest.count; i++)
        if (task->nest.loops[i].listed)
            return false;
    if (transform_convolves(task->transform) && task->response->bin)
        return false;
    return form->nests && choice->count == 1 && choice->numbers[0] <= max_of(task->across, 1) &&
           task->nest.count + MAX_RANK < MAX_ITEM_LOOPS + task->rank - 1;
}

/* A strip is some whole lines of the cache wide. */
static void offer(const Form *form, const Task *task, Offers *offers) {
    enum { NARROWEST = 64, WIDEST = 2048 }; /* bytes */
    if (task->items > max_of(task->across, 1))
        method_offer(offers, max_of(task->across, 1));
    if (task->strip)
        return;
    int column = form->element * (task->apart || form->apart ? 1 : 2);
    for (int bytes = NARROWEST; bytes <= WIDEST && bytes / column < task->across; bytes *= 2)
        method_offer(offers, bytes / column);
}

static void solve_strips(Schedule *schedule, const Task *task, Columns columns, int width) {
    Task child = *task;
    child.nest.count -= task->across > 1;
    task_repeat(&child, columns.count / width, false);
    task_enclose(&child);
    task_repeat(&child, width, false);
    child.across = task->across ? width : 0;
    child.strip = task->across > 0;
    if (columns.count < columns.all) {
        const Columns *kept = KEPT(Columns, columns.first, columns.count, columns.all);
        child.time = view_within(task->time, locate, kept);
        child.frequency = view_within(task->frequency, locate, kept);
        child.aside = true;
    }
    schedule_solve(schedule, child);
    schedule->open_loops = min_of(schedule->open_loops, task->nest.enclosing);
}

static void expand(Schedule *schedule, const Task *task, const Choice *choice) {
    int width = choice->numbers[0];
    int all = max_of(task->across, 1);
    int rest = all % width;
    solve_strips(schedule, task, (Columns){0, all - rest, all}, width);
    if (rest)
        solve_strips(schedule, task, (Columns){all - rest, rest, all}, rest);
}

const Method each_method = {"each",  NULL,   offer,
                            applies, expand, TRANSFORMS | CONVOLUTIONS | ANY_RANK};
