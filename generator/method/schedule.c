#include "method/schedule.h"

#include "base/bits.h"
#include "base/pool.h"

void task_repeat(Task *task, int count, bool listed) {
    Nest *nest = &task->nest;
    task->items *= count;
    if (listed && nest->count > nest->enclosing && nest->loops[nest->count - 1].listed) {
        nest->loops[nest->count - 1].count *= count;
    } else if (count > 1) {
        ENSURE(nest->count < MAX_ITEM_LOOPS);
        nest->loops[nest->count++] = (Loop){.count = count, .listed = listed};
    }
}

void task_enclose(Task *task) {
    task->nest.enclosing = task->nest.count;
    task->items = 1;
}

static Point locate_unzipped(const View *view, int item, int index) {
    const Form *form = view->context;
    int job = index % form->lanes;
    int lane = unzipped_lane(job, form->lanes, form_block(form));
    Point point = view_point(view->inner, item, index - job + lane / 2);
    Point later = view_point(view->inner, item, index - job + (form->lanes + lane) / 2);
    point.re = lane % 2 ? point.im : point.re;
    point.im = lane % 2 ? later.im : later.re;
    return point;
}

const View *view_unzipped(const View *cells, const Form *form) {
    View *view = view_over(cells, locate_unzipped, form);
    view->even = cells->even; /* from one pair of vectors to the next */
    view->apart = true;
    return view;
}

void schedule_sweep(Schedule *schedule, const Task *task, Sweep sweep) {
    if (sweep.jobs <= 0)
        return;
    sweep.nest = task->nest;
    sweep.shared_loops = min_of(schedule->open_loops, task->nest.enclosing);
    schedule->open_loops = task->nest.enclosing;
    sweep.apart = sweep.apart || task->apart;
    sweep.items = task->items;
    sweep.across = task->across ? task->across : sweep.across;
    sweep.scalar = sweep.scalar && !sweep.across;
    sweep.inverse = task->inverse;
    sweep.aside = sweep.aside || task->aside;
    sweep.copies = max_of(sweep.copies, 1);
    sweep.kernels = &schedule->form.kernels;
    for (int end = 0; end < 2; end++) {
        sweep.load.shuffles += sweep.slots[end] * sweep.views[end]->shuffles;
        sweep.load.twiddles += sweep.views[end]->twiddled ? sweep.slots[end] : 0;
    }
    *APPEND(schedule->sweeps, schedule->sweep_count) = sweep;
}

static void add_operations(Operations *sum, Operations each, double times) {
    sum->additions += times * each.additions;
    sum->multiplications += times * each.multiplications;
    sum->turns += times * each.turns;
}

void schedule_kernel(Schedule *schedule, Sweep *sweep, Task task) {
    sweep->inner = schedule->plan_kernel(schedule, &task);
    sweep->real = sweep->real || task.transform != CDFT;
    schedule->order = lcm_of(schedule->order, sweep->inner->order);
    add_operations(&sweep->load.operations, schedule_operations(sweep->inner),
                   max_of(sweep->copies, 1));
}

static Point locate_in_block(const View *view, int item, int index) {
    return view_point(view->inner, item % *(const int *)view->context, index);
}

const View *schedule_buffer(Schedule *schedule, const Task *task, int points, bool real) {
    enum { ALIGNMENT = 16 }; /* cells in the widest vector */
    const Form *form = &schedule->form;
    long long all = (long long)points * task->items;
    int room = MOST_WORK - schedule->work;
    int part = 2 * all < room ? round_up((int)all, form->lanes > 1 ? ALIGNMENT : 1) : 0;
    int length = !part ? room : real ? part : 2 * part;
    *APPEND(schedule->regions, schedule->region_count) = (Region){schedule->work, length};
    schedule->work += length;
    schedule->most_work = max_of(schedule->most_work, schedule->work);

    bool apart = form->apart || task->apart;
    int unit = real || apart ? 1 : 2;
    int gap = real ? 0 : apart ? part : 1;
    int array = schedule->arrays + schedule->region_count - 1;
    View *view = task->across ? view_plain(array, unit, unit * task->items, gap)
                              : view_plain(array, unit * points, unit, gap);
    view->spacing = task->across ? task->items : 0;
    return task->nest.enclosing ? view_within(view, locate_in_block, KEPT(int, task->items)) : view;
}

void schedule_need_roots(Schedule *schedule, int period) {
    schedule->order = lcm_of(schedule->order, lcm_of(4, (uint64_t)period));
}

int sweep_shares(const Sweep *sweep, const Form *form, Share shares[MAX_SHARES]) {
    int row = sweep->across ? sweep->across : sweep->jobs;
    bool apart = form->apart || sweep->real || sweep->apart || sweep->unzipped;
    int item = apart || form->lanes == 1 ? 1 : 2;
    /* Unrolled code keeps one width, and reads all of a sweep before it writes any. */
    if (!form->looped) {
        shares[0] = (Share){form->lanes, form->lanes / item, 0, row};
        return 1;
    }
    bool in_place = sweep->views[0]->home == sweep->views[1]->home;
    int count = 0;
    int widest = sweep->scalar ? 1 : sweep->narrow ? form_block(form) : form->lanes;
    for (int first = 0, lanes = widest; first < row; lanes /= 2) {
        lanes = 8 * lanes * form->element < BLOCK_BITS ? 1 : lanes;
        int width = max_of(lanes / item, 1);
        /* The last columns leave some lanes idle, and so meet the very same operations. */
        bool idles = form->nests && sweep->across && 8 * lanes * form->element == BLOCK_BITS;
        if (row - first >= width) {
            shares[count++] =
                (Share){lanes, width, first, in_place ? row - (row - first) % width : row};
            first = shares[count - 1].end;
        }
        if (idles && first < row) {
            shares[count++] = (Share){lanes, width, first, row};
            break;
        }
    }
    return count;
}

Point sweep_locate_in_order(const Sweep *sweep, int end, int item, int job, int slot) {
    (void)job;
    return view_point(sweep->views[end], item, slot);
}

Operations schedule_operations(const Schedule *schedule) {
    static const Operations twiddle = {2, 4, 1};
    Operations sum = {0};
    for (const Sweep *sweep = schedule->sweeps; sweep < schedule->sweeps + schedule->sweep_count;
         sweep++) {
        double jobs = (double)nest_repeats(&sweep->nest) * sweep->items * sweep->jobs;
        add_operations(&sum, sweep->load.operations, jobs);
        add_operations(&sum, twiddle, jobs * sweep->load.twiddles);
    }
    return sum;
}

double schedule_view_factors(const Schedule *schedule) {
    double sum = 0;
    for (const Sweep *sweep = schedule->sweeps; sweep < schedule->sweeps + schedule->sweep_count;
         sweep++)
        for (int end = 0; end < 2; end++)
            sum += sweep->views[end]->twiddled ? (double)sweep->jobs * sweep->slots[end] : 0;
    return sum;
}
