/* Spacing dependent operations apart. */
#ifndef AMQFT_LOWER_INTERLEAVE_H
#define AMQFT_LOWER_INTERLEAVE_H

#include "lower/order.h"

/* Takes no operation from more than `reach` ahead. The further, the more registers it takes. */
void order_interleave(const Graph *graph, Order order, int reach);

#endif
