#include "method/schedule.h"

#include "base/bits.h"
#include "base/pool.h"

void schedule_sweep(Schedule *schedule, const Task *task, Sweep sweep) {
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
    if (sweep.jobs > 0)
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

const View *schedule_buffer(Schedule *schedule, const Task *task, int points, bool real) {
    enum { ALIGNMENT = 16 }; /* cells in the widest vector */
    const Form *form = &schedule->form;
    int part = round_up(points * task->items, form->lanes > 1 ? ALIGNMENT : 1);
    int length = real ? part : 2 * part;
    *APPEND(schedule->regions, schedule->region_count) = (Region){schedule->work, length};
    schedule->work += length;
    schedule->most_work = max_of(schedule->most_work, schedule->work);

    int unit = real || form->apart ? 1 : 2;
    int gap = real ? 0 : form->apart ? part : 1;
    int array = schedule->arrays + schedule->region_count - 1;
    return task->across ? view_plain(array, unit, unit * task->items, gap)
                        : view_plain(array, unit * points, unit, gap);
}

void schedule_need_roots(Schedule *schedule, int period) {
    schedule->order = lcm_of(schedule->order, lcm_of(4, (uint64_t)period));
}

int sweep_shares(const Sweep *sweep, const Form *form, Share shares[MAX_SHARES]) {
    int row = sweep->across ? sweep->across : sweep->jobs;
    int item = form->apart || sweep->real || sweep->unzipped || form->lanes == 1 ? 1 : 2;
    /* Unrolled code keeps one width, and reads all of a sweep before it writes any. */
    if (!form->looped) {
        shares[0] = (Share){form->lanes, form->lanes / item, 0, row};
        return 1;
    }
    bool in_place = sweep->views[0]->home == sweep->views[1]->home;
    int count = 0;
    for (int first = 0, lanes = sweep->scalar ? 1 : form->lanes; first < row; lanes /= 2) {
        lanes = 8 * lanes * form->element < BLOCK_BITS ? 1 : lanes;
        int width = max_of(lanes / item, 1);
        if (row - first >= width) {
            shares[count++] =
                (Share){lanes, width, first, in_place ? row - (row - first) % width : row};
            first = shares[count - 1].end;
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
        double jobs = (double)sweep->items * sweep->jobs;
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
