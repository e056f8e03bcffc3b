/* The loops that one share of a sweep runs in: over its items, its jobs, and last its vectors. */
#ifndef AMQFT_SWEEP_NEST_H
#define AMQFT_SWEEP_NEST_H

#include <stdint.h>

#include "method/method.h"

enum { MAX_SHARE_LOOPS = MAX_ITEM_LOOPS + MAX_NUMBERS + 1 };

/* Some of the loops, a bit for each. */
typedef uint64_t LoopSet;

typedef struct {
    Share share; /* what the last loop goes through */
    Loop loops[MAX_SHARE_LOOPS];
    int item_steps[MAX_SHARE_LOOPS], job_steps[MAX_SHARE_LOOPS];
    int count;
    LoopSet listed; /* these are neighbours */
} ShareNest;

/* One round: how far each loop has come. */
typedef struct {
    int of[MAX_SHARE_LOOPS];
} Counters;

ShareNest share_nest(const Sweep *sweep, Share share, const Form *form);

/* Moves to the next round of some loops. After the last it returns false, and is at their first. */
bool counters_advance(Counters *counters, const ShareNest *nest, LoopSet loops);

#endif
