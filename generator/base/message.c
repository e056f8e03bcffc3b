#include "base/message.h"

#include <fcntl.h>
#include <poll.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

const char *message_program = "amqft-gen";

PRINTF_LIKE(2, 0) static void say(const char *kind, const char *format, va_list arguments) {
    /* A full pipe that does not block would drop the message. */
    int flags = fcntl(STDERR_FILENO, F_GETFL);
    if (flags >= 0 && flags & O_NONBLOCK && (flags & O_ACCMODE) != O_RDONLY)
        (void)poll(&(struct pollfd){.fd = STDERR_FILENO, .events = POLLOUT}, 1, -1);
    (void)fprintf(stderr, "%s: %s", message_program, kind);
    (void)vfprintf(stderr, format, arguments);
    (void)fputc('\n', stderr);
}

void refuse(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say("", format, arguments);
    va_end(arguments);
    exit(2);
}

void fail(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say("", format, arguments);
    va_end(arguments);
    exit(1);
}

void warning(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say("warning: ", format, arguments);
    va_end(arguments);
}
