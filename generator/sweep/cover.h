/* The loads or the stores that reach a round's cells: whole vectors wherever they can be. */
#ifndef AMQFT_SWEEP_COVER_H
#define AMQFT_SWEEP_COVER_H

#include "plan/caller.h"
#include "sweep/round.h"

typedef struct {
    Address at; /* of lane 0, whether that is touched or not */
    unsigned mask;
    int spots[MAX_LANES]; /* a spot, as vector * lanes + lane, that has each lane's cell; or -1 */
} Access;

/* A zeroed one is empty. It can be used again and again. */
typedef struct {
    Access *accesses; /* in the order of their first spots */
    int count;
    int *places; /* of each spot: access * MAX_LANES + lane, or -1 if it has no cell */
    struct Spot *scratch;
} Cover;

/* Which cells a load may take along: those that the caller lets be read, and still does when loops
   have moved them so far back and ahead. */
typedef struct {
    const Caller *caller;
    int back, ahead;
} Bounds;

/* Covers the cells `at`, which has as many as the round reads. */
void cover_loads(Cover *cover, const Round *round, const Address *at, const Bounds *bounds);

/* Covers the cells that the round writes. Stores may overlap, but not where they accumulate. */
void cover_stores(Cover *cover, const Round *round, const Caller *caller);

void cover_free(Cover *cover);

#endif
