/* Passes in place for any factors, after swaps that sort the samples. It needs no work area, and
   suits code whose jobs do not share vectors. */
#include "base/bits.h"
#include "base/pool.h"
#include "method/passes.h"
#include "method/permute.h"

static bool applies(const Form *form, const Task *task, const Choice *choice) {
    return task->transform == CDFT && form->looped && (form->lanes == 1 || task->across) &&
           task->time->home == task->frequency->home && task->time->room &&
           passes_fit(form, task, choice) &&
           passes_keep_cells(task_source(task), choice->numbers[0]) &&
           passes_keep_cells(task_target(task), choice->numbers[choice->count - 1]);
}

typedef struct {
    int *samples; /* that each place stands for */
    int *cells;   /* where the swaps have put those */
} Sorted;

/* Each sample keeps its weights in its new place. */
static Point locate_sorted(const View *view, int item, int place) {
    const Sorted *sorted = view->context;
    return point_moved(view_point(view->inner, item, sorted->samples[place]),
                       view_point(view->inner->room, item, sorted->cells[place]));
}

static void expand(Schedule *schedule, const Task *task, const Choice *choice) {
    Passes *passes = passes_new(schedule, task, choice);
    passes->reversed = is_power_of_two(task->size);
    passes->presorted = true;
    /* A short table of twiddles is worth the operations that it saves. */
    passes->early = passes->early && task->size > LONGEST_TABLE;
    passes_work_in(passes, &schedule->form, task->time->room);
    int count = schedule->costing ? 0 : task->size;
    int *places = NEW(int, count);
    int *samples = NEW(int, count);
    int *cells = NEW(int, count);
    int shift = passes->first->shifted ? count / 2 : 0;
    for (int n = 0; n < count; n++) {
        places[n] = passes_place(passes, n);
        samples[places[n]] = n;
        cells[places[n]] = passes_place(passes, (n + shift) % count);
    }
    bool mutual = true;
    for (int i = 0; i < choice->count && !passes->reversed; i++)
        mutual = mutual && choice->numbers[i] == choice->numbers[choice->count - 1 - i];
    permute_points(schedule, task, passes->middle, places, task->size, mutual);
    View *sorted = view_over(passes->first, locate_sorted, KEPT(Sorted, samples, cells));
    sorted->even = passes->first->even == EVEN ? EVEN : UNEVEN;
    passes->first = sorted;
    passes_run(schedule, passes, NULL, 0);
}

const Method swap_method = {"swap", "passes of", passes_offer, applies, expand, TRANSFORMS};
