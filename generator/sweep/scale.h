/* Where a function's scale goes. */
#ifndef AMQFT_SWEEP_SCALE_H
#define AMQFT_SWEEP_SCALE_H

#include "method/schedule.h"
#include "sweep/draft.h"

/* Whether the drafts will have a cut. If not, the scale must join the weights of the results. */
bool scale_has_cut(const Schedule *schedule);

/* Any cut can take the scale. The cheapest one does. */
void scale_drafts(Drafts *drafts, Number scale);

#endif
