/* Command lines as lists of words. No shell ever runs one. */
#ifndef AMQFT_TUNE_ARGV_H
#define AMQFT_TUNE_ARGV_H

#include "cli/options.h"

/* A zeroed Argv is empty. Once it has a word, `list` is ended by NULL. */
typedef struct {
    const char **list;
    int count;
} Argv;

void argv_add(Argv *argv, const char *word);
void argv_extend(Argv *argv, const Argv *more);

/* The words that options_parse() would read as these arguments. */
void argv_add_options(Argv *argv, const Arguments *arguments);

/* Splits at blanks, with a shell's quotes and backslashes, and expands nothing. Refuses an open
   quote, as a fault of the variable `name`. */
void argv_add_split(Argv *argv, const char *text, const char *name);

/* One line from which a shell gets the words back. */
const char *argv_line(const Argv *argv);

/* Whether argv_line() writes the word without quotes. */
bool argv_is_bare(const char *word);

#endif
