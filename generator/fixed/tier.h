/* A tier is a run of stages that do not read each other's results. Between tiers, all live cells
   share one exponent, but for those of a read-only input. */
#ifndef AMQFT_FIXED_TIER_H
#define AMQFT_FIXED_TIER_H

#include "fixed/cells.h"

typedef struct {
    int first, end;   /* its stages */
    bool moves;       /* it only moves cells, and leaves their exponent alone */
    bool last;        /* it leaves the results; only moves may follow */
    bool late_inputs; /* it loads from a read-only array, though an earlier tier has computed */
} Tier;

typedef struct {
    Tier *items;
    int count;
} Tiers;

/* Groups the stages, and adds what the tiers lack: each that does more than move then stores every
   live cell, and the last multiplies them by `factor`. `rescales` says that the results need a tier
   that computes, even if all stages only move. */
Tiers tiers_of(const Cells *cells, Program *program, Number factor, bool rescales);

/* Only the last tier knows the results' exponent. Moves the final stores of the others to new
   stages at the end, and returns whether there were any. The cells are then out of date. */
bool tiers_defer_finals(const Cells *cells, Program *program);

/* Has a program of one stage without loops leave its results in a new work array, from which new
   stages copy them. Returns that array. */
int tiers_detour(const Cells *cells, Program *program);

#endif
