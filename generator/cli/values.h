/* From the text of each option to its value. All of these refuse text that is no such value. */
#ifndef AMQFT_CLI_VALUES_H
#define AMQFT_CLI_VALUES_H

#include "cli/options.h"
#include "problem/spec.h"

/* All but the size, the algorithm, the variant and the taps. It is not yet resolved. */
Spec values_spec(const Arguments *arguments);

/* A file is read as the problem's rank has it. */
void values_taps(const Arguments *arguments, Problem *problem);

/* A sorted set. */
typedef struct {
    int *items;
    int count;
} List;

/* Each gives the default for NULL. */
List values_variants(const char *text);
List values_algorithms(const char *text);

/* The index of its word: 0, the default of every such option, if it is absent or bare. */
int values_word(const Arguments *arguments, OptionId option);

/* The bytes that --stack names. It must be present. */
int values_stack(const Arguments *arguments);

/* Cuts the next item from a list with commas. NULL after the last. */
const char *values_next_item(const char **rest);

#endif
