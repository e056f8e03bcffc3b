/* The window's entry in a file's opening comment. */
#ifndef AMQFT_RENDER_DESCRIBE_WINDOW_H
#define AMQFT_RENDER_DESCRIBE_WINDOW_H

#include "problem/problem.h"

/* NULL without a window. */
const char *window_in_words(const Problem *problem);

/* A file's name, without what could end the comment that it stands in. */
const char *harmless_name(const char *name);

#endif
