/* For each job, the sum of some samples times as many points of the kernel. The total stays in
   registers for a run of terms, and rests in the work area between the runs of a long sum. */
#ifndef AMQFT_METHOD_SUM_H
#define AMQFT_METHOD_SUM_H

#include "method/storage.h"

typedef struct Sum Sum;
typedef Point LocateTerm(const Sum *sum, int item, int job, int term);

/* The kernel has a slot for each term. If it has fewer jobs than the sum, they repeat. */
struct Sum {
    const char *purpose;
    int jobs;
    const Storage *kernel;
    LocateTerm *sample;
    LocateTerm *moved; /* where each sample goes afterwards; or NULL */
    const void *context;
    const View *source, *target; /* the first tells how even the samples are */
    int shuffles; /* that a term is as dear as, where the samples' vectors are misaligned */
};

/* The most terms that one sweep sums. A task whose lanes run across its items may have no more. */
int sum_longest(const Form *form, bool real);

/* Only the first and the last term may be irregular. */
void sum_products(Schedule *schedule, const Task *task, Sum sum);

#endif
