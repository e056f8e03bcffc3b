#include "cli/progress.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define WIPE_LINE "\r\033[K"

static bool shown;

void progress_start(bool long_run) {
    static char buffer[BUFSIZ];
    const char *terminal = getenv("TERM");
    shown = long_run && isatty(STDERR_FILENO) && !(terminal && strcmp(terminal, "dumb") == 0) &&
            setvbuf(stderr, buffer, _IOLBF, sizeof buffer) == 0;
}

void progress_show(const char *activity, const char *name, int index, int count) {
    if (!shown)
        return;
    (void)fprintf(stderr, "amqft-gen: %s %s", activity, name);
    if (count > 1)
        (void)fprintf(stderr, " (%d of %d)", index + 1, count);
    (void)fflush(stderr);
    /* This waits in the buffer, ahead of whatever is written next. */
    (void)fputs(WIPE_LINE, stderr);
}

void progress_wipe(void) {
    (void)fflush(stderr);
}
