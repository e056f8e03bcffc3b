/* One input, and the result that the definition gives for it. Both are files of doubles in the
   temporary folder, which hold the function's arrays one after the other. */
#ifndef AMQFT_TUNE_SAMPLE_H
#define AMQFT_TUNE_SAMPLE_H

#include "problem/problem.h"

typedef struct {
    int transforms; /* in one call */
    int arrays;     /* of the input; the output has no more */
    long cells;     /* in each array */
} Extent;

Extent sample_extent(const Problem *problem);

/* Writes the files "input" and "expected", for a Problem. */
void sample_write(const void *argument);

/* Whether the file "result" is as expected, but for rounding. */
bool sample_matches(const Problem *problem);

#endif
