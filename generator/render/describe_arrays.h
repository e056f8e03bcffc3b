/* What a function's arrays hold, in words. Each text is NULL where there is nothing to say. */
#ifndef AMQFT_RENDER_DESCRIBE_ARRAYS_H
#define AMQFT_RENDER_DESCRIBE_ARRAYS_H

#include "lower/program.h"

const char *arrays_in_words(const Function *function);
const char *stride_in_words(const Function *function, bool input);
const char *layout_in_words(const Problem *problem, bool input);
const char *samples_in_words(const Problem *problem);
const char *pruning_in_words(const Problem *problem, bool input);

#endif
