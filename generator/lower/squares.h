/* Fixed point and Helium square a value in the step that stores its power, so there a square never
   waits, and never rests between parts. */
#ifndef AMQFT_LOWER_SQUARES_H
#define AMQFT_LOWER_SQUARES_H

#include "lower/order.h"

/* Moves the squares, and all that is made of them, to just before the results that need them, and
   marks them as `fleeting`. */
void order_squares_last(const Graph *graph, Order *order);

#endif
