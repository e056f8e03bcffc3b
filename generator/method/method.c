#include "method/method.h"

#include "base/bits.h"
#include "base/pool.h"

#define METHOD(name) extern const Method name##_method;
#include "method/methods.def"
#undef METHOD

#define METHOD(name) &name##_method,
const Method *const methods[] = {
#include "method/methods.def"
    NULL};

void method_offer(Offers *offers, int number) {
    *APPEND(offers->choices, offers->count) = (Choice){.numbers = {number}, .count = 1};
}

/* A long one has a single choice, so that all versions share its constants. */
void method_offer_lengths(Offers *offers, int least) {
    enum { LONG = 8192 };
    static const int odd_parts[] = {1, 3, 5, 9, 15, 7, 25, 27, 45};
    int shortest = 0;
    for (int i = 0; i < (least > LONG ? 3 : COUNT_OF(odd_parts)); i++) {
        int length = 4 * odd_parts[i];
        while (length < least)
            length *= 2;
        shortest = shortest ? min_of(shortest, length) : length;
        if (least <= LONG && (i == 0 || 2 * length < 3 * least))
            method_offer(offers, length);
    }
    if (least > LONG)
        method_offer(offers, shortest);
}

bool method_is_length(int length, int least) {
    return length >= least && length / 4 <= least && largest_factor(length) <= 13;
}

SignalType task_signal(const Task *task) {
    static const struct {
        Context context;
        Parities parities;
        int periods, offset;
    } kinds[] = {[CDFT] = {CONTEXT_CX, TT, 1, 0},  [RDFT] = {CONTEXT_RE, TT, 1, 0},
                 [DCT1] = {CONTEXT_DC, TT, 2, -1}, [DST1] = {CONTEXT_DS, TT, 2, 1},
                 [DCT2] = {CONTEXT_DC, OT, 4, 0},  [DST2] = {CONTEXT_DS, OT, 4, 0},
                 [DCT3] = {CONTEXT_DC, TO, 4, 0},  [DST3] = {CONTEXT_DS, TO, 4, 0},
                 [DCT4] = {CONTEXT_DC, OO, 8, 0},  [DST4] = {CONTEXT_DS, OO, 8, 0}};
    Transform kind = task->transform;
    return (SignalType){kinds[kind].context, kinds[kind].parities,
                        kinds[kind].periods * (task->size + kinds[kind].offset)};
}

bool method_is_kernel(const Form *form, const Task *task) {
    /* AM-QFT's error grows with the period, and this one keeps it near that of a DFT of 16.
       The errors of several axes add up, so then each gets half of it. */
    enum { PERIODS_IN_A_KERNEL = 4, LARGEST_COSINE = 16 };
    if (task->rank > 1 || task->transform == MDCT || transform_convolves(task->transform))
        return false;
    SignalType signal = task_signal(task);
    bool fourier = signal.context == CONTEXT_CX || signal.context == CONTEXT_RE;
    if (!is_power_of_two(signal.period))
        return fourier && task->size <= LARGEST_ODD_KERNEL &&
               least_factor(task->size) == task->size;
    if (fourier)
        return !form->largest || task->size <= form->largest;
    if (task->size == 1)
        return true;
    return form->kernels.algorithm == AMQFT &&
           (!form->largest ||
            signal.period <= PERIODS_IN_A_KERNEL *
                                 min_of(form->largest, LARGEST_COSINE / (form->more_axes ? 2 : 1)));
}
