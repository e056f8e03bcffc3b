/* The problems that have a second factor: convolutions and running filters. */
#ifndef AMQFT_PROBLEM_CONVOLUTION_H
#define AMQFT_PROBLEM_CONVOLUTION_H

#include "problem/problem.h"

enum { MAX_FILTER_TAPS = 1 << 22 };

/* Refuses options that mean nothing for the problem, and fills in the number of taps. */
void convolution_resolve(Problem *problem);

/* The problem of the function that turns the taps into the kernel. */
Problem convolution_preparation(const Problem *problem);

/* The taps along all axes. */
int convolution_taps(const Problem *problem);

/* As --taps takes their lengths: "64" or "3x5". */
const char *convolution_taps_text(const Problem *problem);

#endif
