/* One line of progress, on a terminal only. Any later message, or the end of the run, wipes it. */
#ifndef AMQFT_CLI_PROGRESS_H
#define AMQFT_CLI_PROGRESS_H

#include <stdbool.h>

/* Call before anything is written to standard error. Short runs show nothing. */
void progress_start(bool long_run);

/* "building fft4096 (2 of 3)", where `index` counts from 0. */
void progress_show(const char *activity, const char *name, int index, int count);

void progress_wipe(void);

#endif
