/* Any size as a convolution: n k = (n^2 + k^2 - (k - n)^2) / 2. The samples and the bins are
   weighted by a chirp, and convolved with its conjugate at a length that suits. The chirps are
   factors of views. */
#include "base/bits.h"
#include "base/pool.h"
#include "method/response.h"

typedef struct {
    int size, length;
    int inputs, outputs;
    int sign;         /* -1 for an inverse */
    uint64_t field;   /* the order that its numbers belong to */
    Phasor *spectrum; /* made when it is first needed */
} Chirp;

static int least_length(const Task *task) {
    return task_points(task, false) + task_points(task, true) - 1;
}

static bool applies(const Form *form, const Task *task, const Choice *choice) {
    (void)form;
    return (task->transform == CDFT || task->transform == RDFT) && choice->count == 1 &&
           least_factor(task->size) > 1 && largest_factor(task->size) > 13 &&
           method_is_length(choice->numbers[0], least_length(task));
}

/* Scalar code takes the prime out first. */
static void offer(const Form *form, const Task *task, Offers *offers) {
    if (form->lanes > 1 || least_factor(task->size) == task->size)
        method_offer_lengths(offers, least_length(task));
}

typedef struct {
    const Chirp *chirp;
    int count;
} Chirped;

static Point locate_chirped(const View *view, int item, int index) {
    const Chirped *side = view->context;
    if (index >= side->count)
        return point_nowhere();
    return point_turned(view_point(view->inner, item, index),
                        (long long)side->chirp->sign * index * index, 2 * side->chirp->size);
}

/* The versions of a function ask for the same one, which takes long to make. */
static const Phasor *spectrum_of(const Chirp *chirp) {
    static Chirp kept;
    if (kept.size == chirp->size && kept.length == chirp->length && kept.inputs == chirp->inputs &&
        kept.outputs == chirp->outputs && kept.sign == chirp->sign &&
        kept.field == residue_modulus.order)
        return kept.spectrum;
    pool_free(kept.spectrum);
    kept = *chirp;
    kept.field = residue_modulus.order;
    kept.spectrum = pool_keep(NEW(Phasor, chirp->length));
    for (int j = 1 - chirp->inputs; j < chirp->outputs; j++)
        kept.spectrum[modulo(j, chirp->length)] =
            phasor_of(-(long long)chirp->sign * j * j, 2 * chirp->size);
    spectrum_transform(kept.spectrum, chirp->length);
    return kept.spectrum;
}

static Phasor weight_of(const void *chirp, int k) {
    return spectrum_of(chirp)[k];
}

static const View *chirped(const Chirp *chirp, const View *inner, int count) {
    View *view = view_over(inner, locate_chirped, KEPT(Chirped, chirp, count));
    view->twiddled = true;
    return view;
}

static void expand(Schedule *schedule, const Task *task, const Choice *choice) {
    const Chirp *chirp =
        KEPT(Chirp, .size = task->size, .length = choice->numbers[0],
             .inputs = task_points(task, task->inverse),
             .outputs = task_points(task, !task->inverse), .sign = task->inverse ? -1 : 1);
    schedule_need_roots(schedule, 2 * task->size);
    schedule_need_roots(schedule, chirp->length);
    Task child =
        task_child(task, CCONV, chirp->length, chirped(chirp, task_source(task), chirp->inputs),
                   chirped(chirp, task_target(task), chirp->outputs));
    child.inverse = false;
    child.response = KEPT(Response, .bin = weight_of, .context = chirp);
    schedule_solve(schedule, child);
}

const Method bluestein_method = {
    "bluestein", "Bluestein's convolution of length", offer, applies, expand, TRANSFORMS};
