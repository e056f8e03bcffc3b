/* What amqft-tune is asked to do: its command line and its environment. */
#ifndef AMQFT_TUNE_TASK_H
#define AMQFT_TUNE_TASK_H

#include "problem/spec.h"
#include "tune/argv.h"

typedef struct {
    Arguments given; /* the generator's options, as the result repeats them */
    Arguments timed; /* without those that say how code is printed, and where */
    Spec spec;
    const char *generator;
    Argv compiler; /* with its flags */
    double seconds;
    int most_plans;
    bool aarch64; /* the version that is tuned is that for AArch64 */
    bool table, quiet;
} Task;

/* Answers --help and --version by itself, and refuses what cannot be tuned. */
Task task_read(int count, char **words);

#endif
