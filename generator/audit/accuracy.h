/* Rounding error: runs the program in its own type on seeded random input, against MPFR. */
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

/* NULL, or for a function that loses more than two digits, how many and the way out.
   It is cheap enough for every run. */
const char *accuracy_warning(const Function *function);

#endif
