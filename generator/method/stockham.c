/* Passes in a work area, out of which the last one sorts the bins, as in Stockham's algorithm.
   Rows are padded to whole vectors, so it takes any factors and any views. A real signal goes
   through a real first kernel, and only half of the harmonics go on. */
#include "base/bits.h"
#include "method/passes.h"

static int harmonics_of(const Task *task, int radix) {
    return task->transform == RDFT ? radix / 2 + 1 : radix;
}

/* Short rows share a vector, at a price in shuffles that only unrolled code can afford. */
static bool applies(const Form *form, const Task *task, const Choice *choice) {
    return passes_fit(form, task, choice) && (task->transform == CDFT || task->transform == RDFT) &&
           (!form->looped || harmonics_of(task, choice->numbers[0]) >= passes_width(form, task));
}

static void expand(Schedule *schedule, const Task *task, const Choice *choice) {
    const Form *form = &schedule->form;
    Passes *passes = passes_new(schedule, task, choice);
    passes->harmonics = passes->pitch = harmonics_of(task, choice->numbers[0]);
    if (passes->harmonics > passes->width)
        passes->pitch = round_up(passes->harmonics, passes->width);
    if (task->transform == RDFT) {
        passes->backward = task->inverse;
        passes->first = task->time;
        passes->last = task->frequency;
    }
    /* A kernel's points must not all fall into one set of the cache. */
    int way = form->target->way_bytes / (2 * form->element);
    int points = passes->pitch;
    for (int i = passes->count - 1; i > 0; i--) {
        bool crowded = (long long)points * (task->across ? task->items : 1) % (way / 2) == 0;
        passes->steps[i] = points + (crowded ? passes->width : 0);
        points = passes->steps[i] * passes->radices[i];
    }
    points = round_up(points, passes->width);
    passes_work_in(passes, form, schedule_buffer(schedule, task, points, false));
    Sweep first = passes_first(schedule, passes, 1);
    passes_run(schedule, passes, &first, 1);
}

const Method stockham_method = {"stockham", "passes of", passes_offer, applies, expand, false};
