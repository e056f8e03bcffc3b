/* What a program does to uniform noise. */
#ifndef AMQFT_FIXED_NOISE_H
#define AMQFT_FIXED_NOISE_H

#include "fixed/cells.h"

/* The RMS of the results over that of the inputs, from the linear instructions and the exponent. */
double noise_gain(const Cells *cells);

typedef struct {
    double signal, error; /* RMS, in last places of the results */
} Noise;

/* Compares the integer steps with the linear instructions, on input that cannot saturate. */
Noise noise_measure(const Cells *cells);

#endif
