/* The value of --window: a word, or a file of numbers as people and programs save them. */
#ifndef AMQFT_CLI_WINDOW_FILE_H
#define AMQFT_CLI_WINDOW_FILE_H

#include <stddef.h>

#include "problem/window.h"

/* Fills in the values, their lines and their count from any bytes. Returns NULL, or what is
   wrong, as in "line 3: 'x' is not a number". */
const char *window_parse(const char *bytes, size_t length, Window *window);

/* Refuses a wrong file, and fails if it cannot be read. */
const Window *window_load(const char *word_or_path, Type type);

#endif
