#include "sweep/nest.h"

#include "base/bits.h"

/* Deeper nests gain nothing, and a stage has room for few more. */
enum { DEEPEST = 10 };

static void add_loop(ShareNest *nest, Loop loop, int item_step, int job_step) {
    nest->item_steps[nest->count] = item_step;
    nest->job_steps[nest->count] = job_step;
    nest->loops[nest->count++] = loop;
}

/* Returns the loop whose rounds lie in the lanes, if the sweep runs across its items. */
static Loop add_item_loops(ShareNest *nest, const Sweep *sweep) {
    int step = nest_repeats(&sweep->nest) * sweep->items;
    int count = sweep->nest.count - (sweep->across > 1);
    for (const Loop *loop = sweep->nest.loops; loop < sweep->nest.loops + count; loop++)
        add_loop(nest, *loop, step /= loop->count, 0);
    return sweep->across > 1 ? sweep->nest.loops[count] : (Loop){.count = 1};
}

/* Returns the loop whose rounds lie in the lanes, if the sweep does not run across its items: as
   many of the innermost as make whole vectors. */
static Loop add_job_loops(ShareNest *nest, const Sweep *sweep) {
    const Loop all = {sweep->jobs, .listed = true};
    const Loop *loops = sweep->job_loop_count ? sweep->job_loops : &all;
    int count = max_of(sweep->job_loop_count, 1);
    Loop lanes = {.count = 1};
    int inner = 0;
    bool whole = nest->share.end - nest->share.first == sweep->jobs;
    for (; !sweep->across && inner < count && (!whole || lanes.count % nest->share.width); inner++)
        if (loops[inner].count > 1)
            lanes = (Loop){lanes.count * loops[inner].count, lanes.count > 1 || loops[inner].listed,
                           loops[inner].tables};
    for (int i = count - 1, step = sweep->jobs; i >= inner; i--)
        if (loops[i].count > 1)
            add_loop(nest, loops[i], 0, step /= loops[i].count);
    if (!sweep->across && whole)
        nest->share.end = lanes.count;
    return lanes;
}

ShareNest share_nest(const Sweep *sweep, Share share, const Form *form) {
    ShareNest nest = {.share = share};
    Loop items = add_item_loops(&nest, sweep);
    Loop jobs = add_job_loops(&nest, sweep);
    Loop lanes = sweep->across ? items : jobs;
    lanes.count = share_vectors(nest.share);
    lanes.listed =
        lanes.count > 1 && (lanes.listed || (nest.share.end - nest.share.first) % share.width != 0);
    add_loop(&nest, lanes, 0, 0);

    int first = nest.count;
    int end = 0;
    for (int i = 0; i < nest.count; i++)
        if (nest.loops[i].listed || !form->nests || i >= DEEPEST) {
            first = min_of(first, i);
            end = i + 1;
        }
    for (int i = first; i < end; i++)
        nest.listed |= (LoopSet)1 << i;
    return nest;
}

bool counters_advance(Counters *counters, const ShareNest *nest, LoopSet loops) {
    for (int i = nest->count - 1; i >= 0; i--) {
        if (!(loops >> i & 1))
            continue;
        if (++counters->of[i] < nest->loops[i].count)
            return true;
        counters->of[i] = 0;
    }
    return false;
}
