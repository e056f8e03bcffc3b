/* Changes to a stage's loops that keep its rounds, and their order. */
#ifndef AMQFT_LOWER_LOOPS_H
#define AMQFT_LOWER_LOOPS_H

#include "lower/program.h"

/* Gives the listed loop strides where its offsets turn out to be regular, and then makes one of
   neighbouring loops, from loop `first` on, wherever that is possible. */
void loops_roll(Stage *stage, int first);

/* Cuts a loop in two, so that it has so many rounds. False if it cannot. */
bool loops_split(Stage *stage, int loop, int rounds);

#endif
