/* The two ends of a transform: what its first loads and its last stores do beyond moving values. */
#ifndef AMQFT_PROBLEM_ENDS_H
#define AMQFT_PROBLEM_ENDS_H

#include "problem/problem.h"

/* Refuses options of the ends that mean nothing for the problem, and sets what they imply. */
void ends_resolve(Problem *problem);

/* About how many scalar operations convert, square and accumulate the cells of one transform. */
double ends_operations(const Problem *problem);

/* Whether the output's cells may hold other values until the results arrive. */
bool ends_output_is_room(const Problem *problem);

#endif
