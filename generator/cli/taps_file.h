/* The file that --taps names. */
#ifndef AMQFT_CLI_TAPS_FILE_H
#define AMQFT_CLI_TAPS_FILE_H

#include "problem/problem.h"
#include "problem/taps.h"

/* Whether a value of --taps gives their lengths, and not the name of a file. */
bool taps_are_counted(const char *value);

/* The taps for a transform of that rank. Refuses a wrong file or a rank above 2, and fails if the
   file cannot be read. */
const Taps *taps_load(const char *path, int rank, bool complex, Type type);

#endif
