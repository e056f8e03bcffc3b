#include "method/intake.h"

#include "base/pool.h"
#include "method/copy.h"

const View *intake_samples(Schedule *schedule, const Task *task, int length) {
    bool real = task->transform == RFIR;
    int unit = real ? 1 : 2;
    int old = length - task->size;
    ENSURE(!schedule->state_cells);
    schedule->state_cells = unit * length;
    const View *samples = view_plain(task->response->state, 0, unit, unit - 1);
    schedule_sweep(schedule, task,
                   copy_sweep("move the past samples along", view_from(samples, task->size),
                              samples, old, real));
    Sweep fresh = copy_sweep("take the new samples in", task->time, view_from(samples, old),
                             task->size, real);
    fresh.fence = true;
    schedule_sweep(schedule, task, fresh);
    return samples;
}
