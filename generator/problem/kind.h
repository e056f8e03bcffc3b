/* All that differs between the kinds of transform, in one row for each. */
#ifndef AMQFT_PROBLEM_KIND_H
#define AMQFT_PROBLEM_KIND_H

#include "problem/problem.h"
#include "problem/signal.h"

typedef struct {
    const char *stem;  /* of a function's default name */
    const char *title; /* "DCT-II" */
    Context context;
    Parities parities;
    int periods, offset; /* the period is periods * (N + offset) */
    int gain_quarters;   /* an unscaled round trip multiplies by this / 4 * (N + offset) */
    int smallest;        /* N */
    bool even;           /* N must be */
    bool
        doubled; /* as in FFTW: a factor of 2, and half weight for a sample that is its own image */
    bool lapped; /* 2N samples give N results */
} Kind;

const Kind *transform_kind(Transform transform);

/* The complex or the real DFT, or a convolution, whose points count in the same way. */
bool transform_is_dft(Transform transform);

static inline bool transform_filters(Transform transform) {
    return transform == RFIR || transform == CFIR;
}

/* A convolution or a filter. */
static inline bool transform_convolves(Transform transform) {
    return transform == RCONV || transform == CCONV || transform_filters(transform);
}

/* Whether its samples are complex. */
static inline bool transform_is_complex(Transform transform) {
    return transform == CDFT || transform == CCONV || transform == CFIR;
}

/* The signal type of one dimension. */
SignalType transform_signal(Transform transform, int length);

/* The size of `transform` that goes with a power of two: one more for dct1, one less for dst1. */
int transform_size_near(Transform transform, int power_of_two);

int transform_smallest_size(Transform transform);

/* A limit that is a power of two stretches to the size that goes with it. */
int transform_largest_size(Transform transform, int limit);

#endif
