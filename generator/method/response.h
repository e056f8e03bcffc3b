/* The other factor of a convolution. A task of that kind goes from its `time` view to its
   `frequency` view, and both hold samples. */
#ifndef AMQFT_METHOD_RESPONSE_H
#define AMQFT_METHOD_RESPONSE_H

#include "method/method.h"

/* One more number, which joins every result, and the total of it and all samples. Both are found
   at bin 0. Each view has one point. */
typedef struct {
    const View *from, *total;
    Number share;       /* of the number in the results */
    Number total_share; /* of the samples in the total */
} Addend;

struct Response {
    int taps;        /* along the first axis; the others are zero */
    bool given_size; /* no method has chosen it, so a longer one may be better */

    /* Constants: each bin of their spectrum, over the size. NULL where the kernel has them. */
    Phasor (*bin)(const void *context, int k);
    const void *context;
    const Addend *addend; /* or NULL */

    /* The caller's kernel. While that is being prepared, a task reads taps and stores what it
       would multiply by. It takes the same choices, so the layouts agree. */
    int kernel, state; /* their arrays */
    bool preparing, correlate;
    const Number
        *scale; /* set after planning; the taps are weighted by it, and divided by `over` */
    int over;
};

static inline bool has_real_samples(const Task *task) {
    return !transform_is_complex(task->transform);
}

/* A convolution of the same items in one dimension, with a response that may be changed. */
Task response_child(const Task *task, Transform transform, int size, const View *source,
                    const View *target, Response **response);

/* Replaces the addend by the total, and the first bin of the samples by that of the results. */
void response_add(Graph *graph, const Response *response, Complex *addend, Complex *bin);

#endif
