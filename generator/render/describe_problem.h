/* What a function computes, in words. Each text is NULL where there is nothing to say. */
#ifndef AMQFT_RENDER_DESCRIBE_PROBLEM_H
#define AMQFT_RENDER_DESCRIBE_PROBLEM_H

#include "lower/program.h"

/* "1 addition", "2 additions" */
const char *count_in_words(long long count, const char *noun);

/* "8 floats" */
const char *elements_in_words(const Problem *problem, int count);

/* The factor by which the results differ from those of --norm none. */
Number scale_beyond_none(const Problem *problem);

const char *summary_in_words(const Problem *problem);
const char *definition_in_words(const Problem *problem);
const char *scaling_in_words(const Problem *problem);

/* What counts along an axis, where `letter` does along the last: "m" and "n", or "n1" to "n4". */
const char *index_in_words(const Problem *problem, char letter, int dimension);

/* "x(m,n)" */
const char *value_in_words(const Problem *problem, const char *name, char letter);

#endif
