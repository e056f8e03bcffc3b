/* Spacing dependent operations apart. */
#ifndef AMQFT_LOWER_INTERLEAVE_H
#define AMQFT_LOWER_INTERLEAVE_H

#include "lower/order.h"

/* Changes the order only locally, at the price of some more registers. */
void order_interleave(const Graph *graph, Order order);

#endif
