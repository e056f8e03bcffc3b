/* Any change of order, in place and with no work area. */
#ifndef AMQFT_METHOD_PERMUTE_H
#define AMQFT_METHOD_PERMUTE_H

#include "method/schedule.h"

/* Adds sweeps that move each point p of a plain view to places[p]. `places` is not read while the
   planner is costing; then `mutual` says whether points just change places in pairs. */
void permute_points(Schedule *schedule, const Task *task, const View *view, const int *places,
                    int count, bool mutual);

#endif
