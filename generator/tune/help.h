/* The tuner's help and its man page, from one text. */
#ifndef AMQFT_TUNE_HELP_H
#define AMQFT_TUNE_HELP_H

#define DEFAULT_SECONDS 40
#define DEFAULT_FLAGS "-O2 -march=native"

/* `form` is the value of --help. Refuses all but "", "text" and "man". */
const char *tuner_help(const char *form);

#endif
