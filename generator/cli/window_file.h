/* The value of --window: a named window, a file of numbers, or a list with one for each axis. */
#ifndef AMQFT_CLI_WINDOW_FILE_H
#define AMQFT_CLI_WINDOW_FILE_H

#include "problem/window.h"

/* NULL for "none". Refuses a wrong value or file, and fails if a file cannot be read. */
const Window *window_load(const char *value, Type type);

/* Whether window_load() would read no file. */
bool window_is_builtin(const char *value);

/* The value that gives these windows again, without folders. NULL for NULL. */
const char *window_option_text(const Window *window);

#endif
