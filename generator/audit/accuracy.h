/* Rounding error: runs the program in its own type on seeded random input, against a reference of
 * 100 bits. */
#ifndef AMQFT_AUDIT_ACCURACY_H
#define AMQFT_AUDIT_ACCURACY_H

#include "lower/program.h"

typedef struct {
    double error;   /* L2 norm of the errors over that of the exact results */
    double units;   /* the same in rounding units of the type */
    double snr;     /* the same in dB, as signal over noise */
    double worst;   /* largest error of one element over the root mean square of the results */
    int transforms; /* how many were run */
} Accuracy;

/* Of the widest version. */
Accuracy accuracy_measure(const Function *function);

/* The same `units` for a slow wave on a large mean, in floating point. */
double accuracy_on_wave(const Function *function);

/* Whether an error of so many units is more than a digit, and small kernels would mend it. */
bool accuracy_wants_kernels(const Function *function, double units);

/* What to tell the user of a function that loses digits: how many, and the way out. */
typedef struct {
    const char *text; /* NULL if all is well */
    bool grave;       /* more than two digits on noise, not just more than one on a wave */
} Loss;

/* Cheap enough for every run. */
Loss accuracy_screen(const Function *function);

#endif
