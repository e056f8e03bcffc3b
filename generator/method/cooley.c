/* Passes in the target's own cells, which the first one sorts the rows into. Failing that, passes
   backward in the cells of a source that may be overwritten. */
#include "method/passes.h"

static bool has_room(const View *view, const Choice *choice) {
    return view->room && passes_keep_cells(view, choice->numbers[choice->count - 1]);
}

static bool applies(const Form *form, const Task *task, const Choice *choice) {
    return task->transform == CDFT && form->looped && task->time->home != task->frequency->home &&
           passes_fit(form, task, choice) &&
           (has_room(task->time, choice) || has_room(task->frequency, choice)) &&
           choice->numbers[0] % passes_width(form, task) == 0;
}

static void expand(Schedule *schedule, const Task *task, const Choice *choice) {
    Passes *passes = passes_new(schedule, task, choice);
    if (!has_room(passes->last, choice)) {
        passes->backward = true;
        passes->first = task_target(task);
        passes->last = task_source(task);
    }
    passes_work_in(passes, &schedule->form, passes->last->room);
    Sweep first = passes_first(schedule, passes, 1);
    passes_run(schedule, passes, &first, 1);
}

const Method cooley_method = {"cooley", "passes of", passes_offer, applies, expand, TRANSFORMS};
