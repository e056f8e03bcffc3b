/* One candidate: built, checked and timed. */
#ifndef AMQFT_TUNE_TRIAL_H
#define AMQFT_TUNE_TRIAL_H

#include "tune/task.h"

enum { MOST_RUNS = 16 };

typedef struct {
    const char *plan;
    const char *cost;    /* as the generator printed it */
    const char *program; /* its file in the temporary folder */
    double times[MOST_RUNS];
    int runs; /* 0 unless its result was right */
} Trial;

/* timer.c.in */
extern const char timer_text[];

/* Writes the files that all trials share. */
void trial_prepare(const Task *task);

/* Builds it, checks it and times it once. Returns what went wrong, or NULL. */
const char *trial_first(Trial *trial, const Task *task, int width, double deadline);

/* Times it once more, if the deadline allows. */
void trial_again(Trial *trial, double deadline);

/* The lower quartile of its runs, in nanoseconds. Infinite without a run. */
double trial_time(const Trial *trial);

#endif
