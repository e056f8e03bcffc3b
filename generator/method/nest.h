/* Loops as data. A task's items and a sweep's jobs are each numbered by a short list of loops, as a
   number is by its digits. Along a loop every cell moves by a fixed stride, which the views give,
   so the generator looks at one round and not at all. */
#ifndef AMQFT_METHOD_NEST_H
#define AMQFT_METHOD_NEST_H

#include <stdbool.h>

/* A large twiddle is the product of a fine and a coarse one, which depend on different loops. */
enum { FINE_TABLE = 1, COARSE_TABLE = 2 };

typedef struct {
    int count;
    bool listed;     /* its rounds are irregular, so each must be looked at */
    unsigned tables; /* those whose constants change along it */
} Loop;

enum { MAX_ITEM_LOOPS = 10 };

/* The loops over a task's items, outermost first. None has a single round. */
typedef struct {
    Loop loops[MAX_ITEM_LOOPS];
    int count;
    int enclosing; /* so many run round all of the task's sweeps; the others, inside each sweep */
} Nest;

/* The rounds of the enclosing loops. */
static inline int nest_repeats(const Nest *nest) {
    int repeats = 1;
    for (int i = 0; i < nest->enclosing; i++)
        repeats *= nest->loops[i].count;
    return repeats;
}

#endif
