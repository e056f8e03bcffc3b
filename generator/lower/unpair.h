/* Scalar code from a stage whose values are complex pairs. */
#ifndef AMQFT_LOWER_UNPAIR_H
#define AMQFT_LOWER_UNPAIR_H

#include "lower/program.h"

/* Turns a stage of two lanes into one of one lane. All its factors are literals. */
void unpair_stage(Stage *stage);

#endif
