/* The taps of a convolution or a filter, where a file fixes them. */
#ifndef AMQFT_PROBLEM_TAPS_H
#define AMQFT_PROBLEM_TAPS_H

typedef struct Taps {
    const char *path;
    int lengths[2];       /* along each axis; the second is 1 in one dimension */
    const double *values; /* row after row; a complex tap is two, re and im */
} Taps;

#endif
