/* Operation counts, taken from the finished program and never from a formula.

   A loop counts as often as it runs, and a vector operation once for each lane. With several
   versions the figures describe the widest, and with --batch one transform of its largest group. */
#ifndef AMQFT_AUDIT_COUNT_H
#define AMQFT_AUDIT_COUNT_H

#include "lower/program.h"

typedef struct {
    long long additions, multiplications, halvings, fmas, negations;
    long long flops;         /* additions + multiplications + halvings + 2 fmas */
    long long loads, stores; /* elements of the caller's arrays and the work area */
    int constants;           /* distinct magnitudes, other than 0, 1/2 and 1 */
    int depth; /* arithmetic operations on the longest path from an input to a result */

    /* These two count a vector operation once, and cover a whole group of a batch. */
    long long instructions; /* the five kinds of arithmetic above */
    long long shuffles;
} Counts;

/* Only AM-QFT has halvings. As in the paper, a factor of 1/2 is a multiplication in the others. */
Counts count_function(const Function *function);

/* The same without `constants` and `depth`, which take as long as running the program. */
Counts count_operations(const Function *function);

/* What one step of the algorithm costs in all its uses. Only the arithmetic is filled in. */
typedef struct {
    const char *step;
    Counts counts;
} StepCounts;

/* The steps by name; `count` receives their number. */
StepCounts *count_steps(const Function *function, int *count);

#endif
