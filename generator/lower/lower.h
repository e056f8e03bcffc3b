/* From simplified drafts to a program. */
#ifndef AMQFT_LOWER_LOWER_H
#define AMQFT_LOWER_LOWER_H

#include "lower/program.h"
#include "plan/choose.h"
#include "sweep/draft.h"

/* Frees the drafts' graphs. */
Program lower_drafts(const Spec *spec, const Solution *solution, const Drafts *drafts);

#endif
