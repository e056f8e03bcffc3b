/* Child processes with a deadline, and a temporary folder for their files. However the tuner ends,
   short of SIGKILL, the folder goes and no child stays. */
#ifndef AMQFT_TUNE_PROCESS_H
#define AMQFT_TUNE_PROCESS_H

#include "base/buffer.h"
#include "tune/argv.h"

typedef struct {
    enum { ENDED_WELL, ENDED_BADLY, ENDED_BY_SIGNAL, ENDED_LATE, NEVER_STARTED } how;
    int number;           /* the exit status, the signal, or errno */
    const char *output;   /* all that it printed on standard output */
    const char *messages; /* and on standard error */
} Outcome;

/* Makes the folder, and starts the clock. */
void process_start(void);

/* Seconds since then. */
double process_clock(void);

/* Of a file in the folder. */
const char *process_path(const char *name);

void process_write(const char *name, const void *bytes, size_t length);
Buffer process_read(const char *name);

/* Each waits for a child, and stops it when the clock reaches the deadline. */
Outcome process_run(const Argv *command, double deadline);
Outcome process_call(void (*function)(const void *), const void *argument, double deadline);

#endif
