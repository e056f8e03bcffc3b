/* Finds the numbers in source code, in JSON, and in what an interpreter has printed. */
#ifndef AMQFT_CLI_NUMBER_LIST_H
#define AMQFT_CLI_NUMBER_LIST_H

#include <stdbool.h>

typedef struct {
    bool commas_separate;
    bool flat; /* its lines end where they are full, so that it has no columns */
} ListForm;

/* If the text's numbers are one list in brackets, blanks out all else and marks the list's rows.
   Returns NULL, or what is wrong. */
const char *number_list_unwrap(char *text, ListForm *form);

#endif
