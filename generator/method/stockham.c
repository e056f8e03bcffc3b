/* Passes in a work area, out of which the last one sorts the bins, as in Stockham's algorithm.
   Rows are padded to whole vectors, so it takes any factors and any views. A real signal goes
   through a real first kernel, and only half of the harmonics go on. */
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
    Passes *passes = passes_new(schedule, task, choice);
    if (task->transform == RDFT) {
        passes->backward = task->inverse;
        passes->first = task->time;
        passes->last = task->frequency;
    }
    passes_work_in_buffer(schedule, passes, harmonics_of(task, choice->numbers[0]));
    Sweep first = passes_first(schedule, passes, 1);
    passes_run(schedule, passes, &first, 1);
}

const Method stockham_method = {"stockham", "passes of", passes_offer, applies, expand, TRANSFORMS};
