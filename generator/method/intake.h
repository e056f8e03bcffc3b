/* The start of every filter: its state begins with the latest samples, oldest first. They are all
   there before any result is stored, so the input may be the output. */
#ifndef AMQFT_METHOD_INTAKE_H
#define AMQFT_METHOD_INTAKE_H

#include "method/response.h"

/* Moves the samples along, and appends those of this call. Returns a view of all `length`. */
const View *intake_samples(Schedule *schedule, const Task *task, int length);

#endif
