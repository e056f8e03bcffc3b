/* A sweep that only moves points. */
#ifndef AMQFT_METHOD_COPY_H
#define AMQFT_METHOD_COPY_H

#include "method/schedule.h"

/* From the first `count` points of one view to those of another, in rising order. */
Sweep copy_sweep(const char *purpose, const View *from, const View *to, int count, bool real);

#endif
