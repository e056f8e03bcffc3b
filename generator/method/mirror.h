/* The cosine transforms interleave a rising sequence with a falling one. A vector of either can be
   read by itself, but writing whole vectors takes both at once. */
#ifndef AMQFT_METHOD_MIRROR_H
#define AMQFT_METHOD_MIRROR_H

#include "method/schedule.h"

/* Solves a child whose target is such a view of `points` points: where need be into the work area,
   and from there with each point beside its mirror image. */
void mirror_solve(Schedule *schedule, Task child, int points, bool real);

#endif
