/* Triangular bands that are evenly spaced in mels, 2595 log10(1 + f / 700 Hz), from 0 Hz to half
   the sampling rate. Each has the weight 1 at its peak, and ends at the peaks of its neighbours. */
#ifndef MEL_H
#define MEL_H

#include <stddef.h>

enum { MEL_BANDS = 80 };

typedef struct {
    double edges[MEL_BANDS + 2]; /* in bins */
} Mel;

/* For a transform of `size` samples, at `rate` samples a second. */
Mel mel_scale(double rate, size_t size);

/* The weighted sum of one band's powers. */
double mel_band(const Mel *mel, size_t band, const float *powers);

#endif
