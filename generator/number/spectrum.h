/* The DFT of exact numbers, for the constants of a convolution. */
#ifndef AMQFT_NUMBER_SPECTRUM_H
#define AMQFT_NUMBER_SPECTRUM_H

#include "number/number.h"

typedef struct {
    Number re, im;
} Phasor;

/* e^(-2 pi i k / period) */
static inline Phasor phasor_of(long long k, int period) {
    return (Phasor){number_cos(k, period), number_sin(-k, period)};
}

Phasor phasor_multiply(Phasor a, Phasor b);

/* Replaces x by its forward DFT, divided by the size. No factor of the size is above 13. */
void spectrum_transform(Phasor *x, int size);

#endif
