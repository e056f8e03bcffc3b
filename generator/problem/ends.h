/* The two ends of a transform: what its first loads and its last stores do beyond moving values. */
#ifndef AMQFT_PROBLEM_ENDS_H
#define AMQFT_PROBLEM_ENDS_H

#include "number/number.h"
#include "problem/problem.h"

/* Refuses options of the ends that mean nothing for the problem, and sets what they imply. */
void ends_resolve(Problem *problem);

/* Whether the text is a decimal number, or a ratio of two, as --scale takes it. */
bool ends_is_scale(const char *text);

/* The factor of --scale, exactly and in the field in use; 1 without one. */
Number ends_scale(const Problem *problem);

/* About how many scalar operations convert, square and accumulate the cells of one transform. */
double ends_operations(const Problem *problem);

/* Whether the output's cells may hold other values until the results arrive. */
bool ends_output_is_room(const Problem *problem);

#endif
