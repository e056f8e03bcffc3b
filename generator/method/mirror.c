#include "method/mirror.h"

#include "base/pool.h"

typedef struct {
    int points;
    int first; /* the point of job 0 */
} Mirror;

static Point locate(const Sweep *sweep, int end, int item, int job, int slot) {
    const Mirror *mirror = sweep->context;
    int index = mirror->first + job;
    return view_point(sweep->views[end], item, slot ? mirror->points - 1 - index : index);
}

void mirror_solve(Schedule *schedule, Task child, int points, bool real) {
    const View *target = task_target(&child);
    if (!schedule->form.looped || schedule->form.lanes == 1 || child.across) {
        schedule_solve(schedule, child);
        return;
    }
    const View *plain = schedule_buffer(schedule, &child, points, real);
    *(child.inverse ? &child.time : &child.frequency) = plain;
    schedule_solve(schedule, child);
    Sweep sweep = {.purpose = "interleave the results with their mirror images",
                   .jobs = points / 2,
                   .real = real,
                   .slots = {2, 2},
                   .locate = locate,
                   .views = {plain, target},
                   .context = KEPT(Mirror, points, 0)};
    schedule_sweep(schedule, &child, sweep);
    sweep.purpose = "the result in the middle";
    sweep.jobs = points % 2;
    sweep.slots[0] = sweep.slots[1] = 1;
    sweep.context = KEPT(Mirror, points, points / 2);
    sweep.scalar = sweep.joins = true;
    schedule_sweep(schedule, &child, sweep);
}
