/* A cycle is a rotation, and a rotation is two reflections: two sweeps of swaps do any order. */
#include "method/permute.h"

#include "base/pool.h"

static Point locate(const Sweep *sweep, int end, int item, int job, int slot) {
    const int *pairs = sweep->context;
    return view_point(sweep->views[end], item, pairs[2 * job + (slot ^ end)]);
}

static void reflect(const int *places, int count, int *partners[2]) {
    int *cycle = NEW(int, count);
    bool *seen = NEW(bool, count);
    for (int start = 0; start < count; start++) {
        int length = 0;
        for (int at = start; !seen[at]; at = places[at]) {
            seen[at] = true;
            cycle[length++] = at;
        }
        for (int i = 0; i < length; i++)
            for (int mirror = 0; mirror < 2; mirror++)
                partners[mirror][cycle[i]] = cycle[(length + mirror - i) % length];
    }
    pool_free(cycle);
    pool_free(seen);
}

void permute_points(Schedule *schedule, const Task *task, const View *view, const int *places,
                    int count, bool mutual) {
    Sweep sweep = {.purpose = "reorder by swaps",
                   .jobs = count / 2,
                   .scalar = true,
                   .aside = true,
                   .slots = {2, 2},
                   .locate = locate,
                   .views = {view, view}};
    if (schedule->costing) {
        for (int mirror = mutual; mirror < 2; mirror++)
            schedule_sweep(schedule, task, sweep);
        return;
    }
    int *partners[2] = {NEW(int, count), NEW(int, count)};
    reflect(places, count, partners);
    for (int mirror = 0; mirror < 2; mirror++) {
        int *pairs = NEW(int, count);
        int length = 0;
        for (int at = 0; at < count; at++)
            if (at < partners[mirror][at]) {
                pairs[length++] = at;
                pairs[length++] = partners[mirror][at];
            }
        sweep.context = pairs;
        sweep.jobs = length / 2;
        schedule_sweep(schedule, task, sweep);
        pool_free(partners[mirror]);
    }
}
