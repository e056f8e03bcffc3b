/* Each sweep of a schedule as loops. */
#ifndef AMQFT_SWEEP_LOOPED_H
#define AMQFT_SWEEP_LOOPED_H

#include "plan/caller.h"
#include "sweep/draft.h"

Drafts looped_drafts(const Schedule *schedule, const Caller *caller, bool simplify);

#endif
