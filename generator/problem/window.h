/* Weights for the samples: before a forward transform, and after an inverse. */
#ifndef AMQFT_PROBLEM_WINDOW_H
#define AMQFT_PROBLEM_WINDOW_H

#include "number/number.h"
#include "problem/problem.h"
#include "problem/window_values.h"

/* The command line's word for each but the last, ended by NULL. */
extern const char *const window_words[];

typedef struct {
    const char *formula;   /* for w(n); a "D" in it is L, or L - 1 in the symmetric form */
    const char *parameter; /* its name in the formula, or NULL */
    bool periodic;         /* unless the symmetric form is asked for */
} WindowForm;

const WindowForm *window_form(WindowKind kind);

/* Another way to read a file, which would give so many weights. */
typedef struct {
    int count;
    const char *advice;
} WindowDoubt;

typedef struct Window {
    WindowKind kind;
    const char *name;          /* as in "kaiser:8.6:symmetric", or a file's without folders */
    const struct Window *next; /* in a list, that of the next axis */
    bool symmetric;            /* in place of the periodic form */
    double parameter;
    double least; /* a smaller weight counts as zero */

    /* Only a file has these. */
    const char *path;
    const double *values;
    const int *lines; /* on which each value stands */
    int count, title;
    WindowDoubt doubts[4];
} Window;

/* The window along one dimension, or NULL. One that is no list serves them all. */
const Window *window_along(const Window *window, int dimension);

static inline const Window *problem_window(const Problem *problem, int dimension) {
    return window_along(problem->window, dimension);
}

/* The weights along one dimension: those of --samples, or else N, or 2N for the MDCT. */
int window_length(const Problem *problem, int dimension);

/* Refuses windows that do not fit the problem's axes. */
void window_check(const Problem *problem);

/* Weight n of `length`, in the field in use. Without a window it is 1. */
Number window_weight(const Window *window, int length, int n);

/* The order of the roots of unity that the weights are made of. Without a window it is 1. */
uint64_t window_root_order(const Window *window, int length);

/* A weight or a tap from a file, in the field in use. */
Number weight_from_file(double value);

#endif
