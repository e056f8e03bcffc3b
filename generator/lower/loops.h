/* Finding the nested loops in a list of rounds. */
#ifndef AMQFT_LOWER_LOOPS_H
#define AMQFT_LOWER_LOOPS_H

#include "lower/program.h"

/* Takes a stage of one loop whose cursors all have `offsets`, and gives it nested loops and strides
   instead, as far as the offsets allow. */
void loops_roll(Stage *stage);

/* Gives a rolled stage an outermost loop of so many rounds, if its strides allow. */
bool loops_split(Stage *stage, int rounds);

#endif
