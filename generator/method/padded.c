/* A convolution of an awkward size as a longer one. The samples that the taps reach round the end
   stand beside the others a second time, and the further results are dropped. */
#include "base/bits.h"
#include "base/pool.h"
#include "method/response.h"

typedef struct {
    int size, length;
    int before, after; /* so many samples are repeated on each side */
} Padding;

static bool is_awkward(const Task *task) {
    return (task->transform == RCONV || task->transform == CCONV) && task->response->given_size &&
           (largest_factor(task->size) > 13 || task->size % 4);
}

static int least_length(const Task *task) {
    return task->size + task->response->taps - 1;
}

static void offer(const Form *form, const Task *task, Offers *offers) {
    (void)form;
    if (is_awkward(task))
        method_offer_lengths(offers, least_length(task));
}

static bool applies(const Form *form, const Task *task, const Choice *choice) {
    (void)form;
    return is_awkward(task) && choice->count == 1 && choice->numbers[0] % 4 == 0 &&
           method_is_length(choice->numbers[0], least_length(task));
}

static Point locate(const View *view, int item, int index) {
    const Padding *padding = view->context;
    if (index >= padding->length - padding->before)
        return view_point(view->inner, item, index - padding->length + padding->size);
    return index < padding->size + padding->after
               ? view_point(view->inner, item, index % padding->size)
               : point_nowhere();
}

static void expand(Schedule *schedule, const Task *task, const Choice *choice) {
    int length = choice->numbers[0];
    int reach = task->response->preparing ? 0 : task->response->taps - 1;
    bool ahead = task->response->correlate;
    const Padding *source = KEPT(Padding, task->size, length, ahead ? 0 : reach, ahead ? reach : 0);
    const Padding *target = KEPT(Padding, task->size, length, 0, 0);
    Response *response = NULL;
    schedule_solve(schedule, response_child(task, task->transform, length,
                                            view_over(task->time, locate, source),
                                            view_over(task->frequency, locate, target), &response));
}

const Method padded_method = {"padded", "padded to", offer, applies, expand, CONVOLUTIONS};
