/* Orders the steps of a looped kernel for cores with few registers. */
#ifndef AMQFT_FIXED_ORDER_H
#define AMQFT_FIXED_ORDER_H

#include "fixed/fixed.h"

/* Variable i is the result of step i, before and after. No place is stored twice, or loaded after
   it was stored. */
void fixed_order(FixedPart *part, bool thorough);

#endif
