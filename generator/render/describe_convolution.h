/* Convolutions and filters in words, for the opening comment. */
#ifndef AMQFT_RENDER_DESCRIBE_CONVOLUTION_H
#define AMQFT_RENDER_DESCRIBE_CONVOLUTION_H

#include "lower/program.h"

const char *convolution_summary(const Problem *problem);
const char *convolution_in_words(const Problem *problem);

/* Where the taps come from. */
const char *taps_in_words(const Problem *problem);

/* What a filter's caller must know of the state; NULL for other problems. */
const char *state_in_words(const Problem *problem);

/* The two arrays of _prepare. */
const char *preparation_in_words(const Function *function);

#endif
