/* Block floating point: whether a program needs it, and where it looks at the data. */
#ifndef AMQFT_FIXED_BLOCK_H
#define AMQFT_FIXED_BLOCK_H

#include "fixed/fixed.h"
#include "fixed/tier.h"

/* NULL if scaling that is the same for all data serves. The exponent is left to the caller. */
FixedBlock *block_plan(const Spec *spec, const Cells *cells, Tiers tiers);

#endif
