/* The factor that --scale gives as text. */
#ifndef AMQFT_PROBLEM_SCALE_H
#define AMQFT_PROBLEM_SCALE_H

#include "number/number.h"
#include "problem/problem.h"

/* Whether the text is a decimal number, or a ratio of two. */
bool scale_is_valid(const char *text);

/* Refuses a factor that is too large or too small for the type. */
void scale_check(const Problem *problem);

/* The factor, exactly and in the field in use; 1 without one. */
Number scale_factor(const Problem *problem);

#endif
