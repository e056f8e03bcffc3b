/* Messages on standard error. Bad input and internal failure are different calls. */
#ifndef AMQFT_BASE_MESSAGE_H
#define AMQFT_BASE_MESSAGE_H

#define PRINTF_LIKE(text, first) __attribute__((format(printf, text, first)))

/* The name that opens each message. */
extern const char *message_program;

/* The command line is wrong: exits with status 2. */
_Noreturn void refuse(const char *format, ...) PRINTF_LIKE(1, 2);

/* Anything else that the user can mend: exits with status 1. */
_Noreturn void fail(const char *format, ...) PRINTF_LIKE(1, 2);

/* Prints a warning and goes on. */
void warning(const char *format, ...) PRINTF_LIKE(1, 2);

/* A fault of the generator itself, checked in every build. */
#define ENSURE(condition) \
    ((condition) ? (void)0 : fail("internal error at %s:%d: %s", __FILE__, __LINE__, #condition))

#endif
