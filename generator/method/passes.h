/* Cooley and Tukey's decimation in time, as a pass over the data for each factor of N. The methods
   that use it differ in where the data lie between the passes.

   The first kernel runs down the columns of the samples, one to a lane, and its harmonics become a
   row in the middle view. From then on lanes hold neighbours in a row, and each kernel works where
   its data lie, after twiddles. The last writes the bins. The matrix is symmetric, so all of it may
   also run backward, which decimates in frequency. */
#ifndef AMQFT_METHOD_PASSES_H
#define AMQFT_METHOD_PASSES_H

#include "method/method.h"

typedef struct {
    Task task;
    int count;
    int radices[MAX_NUMBERS];
    int spans[MAX_NUMBERS + 1]; /* the product of the radices before each */
    int steps[MAX_NUMBERS];     /* in the middle view, from each point of a kernel to the next */
    int first_width, width;     /* jobs in a vector: of the first pass, and of the others */
    bool split;                 /* the others have the parts in vectors of their own */
    int harmonics;              /* that the first kernel keeps: half, of a real signal */
    int pitch;                  /* places in a row. Its last vector may repeat some harmonics. */
    bool reversed;              /* later kernels find their samples in bit-reversed order */
    bool presorted;             /* the samples lie in the middle view's order */
    bool backward;
    bool early; /* part of the last twiddles is applied with the first */
    const View *first, *middle, *last;
    const View
        *mean; /* if not NULL, the samples are real, and each column's harmonic 0 goes here */
} Passes;

/* Offers sequences of radices whose product is the task's size. */
void passes_offer(const Form *form, const Task *task, Offers *offers);

bool passes_fit(const Form *form, const Task *task, const Choice *choice);

/* Whether a first or last pass of this radix finds each job's points among the cells that the
   view's room has for that job. A job of an even radix spans both halves alike. */
static inline bool passes_keep_cells(const View *view, int radix) {
    return view->natural || (view->shifted && radix % 2 == 0);
}

/* How many jobs of the first pass share a vector, and of a later one. */
int passes_first_width(const Form *form, const Task *task);
int passes_width(const Form *form, const Task *task);

/* With rows in the order of the bins, and no middle view yet. */
Passes *passes_new(const Schedule *schedule, const Task *task, const Choice *choice);

/* Gives the passes a plain view's cells to work in. */
void passes_work_in(Passes *passes, const Form *form, const View *cells);

/* Gives them a work area, whose rows have so many harmonics. */
void passes_work_in_buffer(Schedule *schedule, Passes *passes, int harmonics);

/* Where a sample lies in the middle view if it is presorted, or a column's row for the first. */
int passes_place(const Passes *passes, int sample);

/* The first pass, to be added. Its jobs are columns. */
Sweep passes_first(Schedule *schedule, const Passes *passes, int copies);

/* Any other pass, to be added. */
Sweep passes_later(Schedule *schedule, const Passes *passes, int pass);

/* The bin that a job of the last pass has in a slot. */
int passes_bin(const Passes *passes, int job, int slot);

/* Adds all passes in the order they run. `first` is an array of those that make the first. */
void passes_run(Schedule *schedule, const Passes *passes, const Sweep *first, int first_count);

#endif
