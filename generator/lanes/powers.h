/* The linear instructions part real from imaginary lanes, square them, and shuffle the sums into
   order. Steps do all that in the store, which squares the lanes where they are. */
#ifndef AMQFT_LANES_POWERS_H
#define AMQFT_LANES_POWERS_H

#include "lanes/step.h"

/* The lanes of steps whose squares add up to one lane of a variable. */
typedef struct {
    LaneSource terms[2];
    int count;
} LanePower;

/* The square of one lane of a step. */
LanePower power_of(const LanePart *part, int lanes, LaneSource source);

LanePower power_sum(LanePower a, LanePower b);

/* Adds a cell to a store that squares, or makes a new one. */
void power_store(LanePart *part, LanePower power, int cursor, int at);

#endif
