/* Weights for the samples: before a forward transform, and after an inverse. */
#ifndef AMQFT_PROBLEM_WINDOW_H
#define AMQFT_PROBLEM_WINDOW_H

#include "number/number.h"
#include "problem/problem.h"

typedef enum {
    WINDOW_HANN,
    WINDOW_HAMMING,
    WINDOW_BLACKMAN,
    WINDOW_SINE,
    WINDOW_VORBIS,
    WINDOW_FILE
} WindowKind;

/* The command line's word for each but the last, ended by NULL. */
extern const char *const window_words[];

typedef struct Window {
    WindowKind kind;
    const char *name; /* its word, or its file's name without folders */

    /* Only a file has these. */
    const char *path;
    double *values;
    int *lines; /* on which each value stands */
    int count;
    int title; /* the last line that was skipped as one, or 0 */
} Window;

/* The weights along one dimension: N, or 2N for the MDCT. */
int window_length(const Problem *problem, int dimension);

/* Weight n of `length`, in the field in use. */
Number window_weight(const Window *window, int length, int n);

/* The order of the roots of unity that the weights are made of. */
uint64_t window_root_order(const Window *window, int length);

#endif
