/* A file of numbers, as people and programs save them: a table, or a list in source code. */
#ifndef AMQFT_CLI_NUMBER_FILE_H
#define AMQFT_CLI_NUMBER_FILE_H

#include <stddef.h>

#include "cli/number_table.h"

/* Reads any bytes. Returns NULL, or what is wrong, as in "line 3: 'x' is not a number". */
const char *number_file_parse(const char *bytes, size_t length, NumberTable *table);

/* Refuses a wrong file, and fails if it cannot be read. `what` is such as "the window". */
NumberTable number_file_read(const char *path, const char *what);

#endif
