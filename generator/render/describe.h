/* What a function computes and what it costs, in words, for the comment that opens it. The
   formulas are read off the Shape that the code was built from. */
#ifndef AMQFT_RENDER_DESCRIBE_H
#define AMQFT_RENDER_DESCRIBE_H

#include "audit/count.h"

typedef struct {
    const char *label;
    const char *text; /* a newline in it is a line break to keep */
} Fact;

typedef struct {
    const char *summary; /* "the complex DFT of 256 points, in place" */
    Fact *facts;
    int fact_count;
} Description;

/* The factor by which the results differ from those of --norm none. */
Number describe_scale(const Function *function);

Description describe(const Function *function, const Counts *counts);

#endif
