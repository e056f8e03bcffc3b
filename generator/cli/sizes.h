/* The value of -N: sizes such as 480 and 32x48, and ranges of powers of two, between commas. */
#ifndef AMQFT_CLI_SIZES_H
#define AMQFT_CLI_SIZES_H

#include "problem/problem.h"

typedef struct {
    int rank;
    int lengths[MAX_RANK];
} Size;

/* Never empty. Sorted by rank, then by the lengths, with each size once. */
typedef struct {
    Size *items;
    int count;
} Sizes;

/* Returns NULL, or what is wrong with the text. The transform decides what a range holds. */
const char *sizes_parse(const char *text, Transform transform, Sizes *sizes);

/* The same, but it refuses a wrong text. */
Sizes sizes_read(const char *text, Transform transform);

/* The one spelling that reads back as these sizes. */
const char *sizes_text(Sizes sizes, Transform transform);

void size_apply(Size size, Problem *problem);

#endif
