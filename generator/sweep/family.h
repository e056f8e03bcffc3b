/* The listed rounds of a share whose loads and stores have the same form are a family, and run the
   same code. Most shares are one family; the edge of some padding makes another. */
#ifndef AMQFT_SWEEP_FAMILY_H
#define AMQFT_SWEEP_FAMILY_H

#include "sweep/cover.h"

typedef struct {
    uint64_t form;
    int rounds;      /* of the listed loops */
    Counters first;  /* its first round */
    Cover covers[2]; /* of that */
    int *cells;      /* [round * accesses + access]: where each starts in its array */
    /* For each constant, its numbers in each round of the listed loops and, within that, of the
       other loops that its table changes along. One that never changes has those of one round. */
    Number **numbers;
    bool *changes;
} Family;

typedef struct {
    Family *families;
    int count;
} Families;

Families families_of(Round *round, const ShareNest *nest, const Caller *caller);

/* But for the cells and the lists of numbers, which go as each family is drafted. */
void families_free(Families *all);

/* The loops, other than the listed ones, that one of a round's constants may change along. */
LoopSet family_table_loops(const Round *round, const ShareNest *nest, int constant);

/* The loads, and then the stores. */
static inline int family_access_count(const Family *family) {
    return family->covers[READ].count + family->covers[WRITTEN].count;
}

static inline const Access *access_of(const Cover covers[2], int index) {
    return index < covers[READ].count ? &covers[READ].accesses[index]
                                      : &covers[WRITTEN].accesses[index - covers[READ].count];
}

#endif
