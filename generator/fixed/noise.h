/* What the integer steps of a program add to its exact results. */
#ifndef AMQFT_FIXED_NOISE_H
#define AMQFT_FIXED_NOISE_H

#include "fixed/cells.h"

/* The RMS of the results over that of the inputs, from the linear instructions and the exponent. */
double noise_gain(const Cells *cells);

/* Errors are RMS, in last places of the results. They are infinite if a step overflowed. */
typedef struct Noise {
    double amplitude;     /* of uniform noise that leaves the results a spare bit */
    double signal, error; /* for that input */
    double worst;         /* for that, and for the loudest noise, click and wave */
    int samples;          /* results compared for each */
} Noise;

/* fixed_run() or lanes_run(). */
typedef int IntegerRun(const Program *program, int64_t *data);

/* Compares the integer steps with the linear instructions, on input that does not saturate. Each
   `series` has other input. */
Noise noise_measure(const Problem *problem, const Cells *cells, IntegerRun *run, int series);

#endif
