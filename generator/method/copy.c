#include "method/copy.h"

#include "base/pool.h"

static Point locate(const Sweep *sweep, int end, int item, int job, int slot) {
    (void)slot;
    return view_point(sweep->views[end], item, job);
}

Sweep copy_sweep(const char *purpose, const View *from, const View *to, int count, bool real) {
    return (Sweep){.purpose = purpose,
                   .jobs = count,
                   .job_loops = KEPT(Loop, .count = count),
                   .job_loop_count = from->even == EVEN && to->even == EVEN,
                   .real = real,
                   .aside = true,
                   .slots = {1, 1},
                   .locate = locate,
                   .views = {from, to}};
}
