/* From the options to the plans of one version: which forms of code they allow, and the cheapest
   plan among those forms. */
#ifndef AMQFT_PLAN_CHOOSE_H
#define AMQFT_PLAN_CHOOSE_H

#include "plan/caller.h"
#include "plan/search.h"

enum { MAX_PROGRAMS = 3 };

typedef struct {
    Plan plan;
    Caller *caller;
    Schedule *schedule;
    Number *kernel; /* a table in place of that argument, where a file fixes the taps; or NULL */
} Solution;

/* Returns how many programs the version has: with --batch, those for whole groups may come before
   the one for a single transform. Refuses a plan of --factors that does not fit. */
int plan_version(const Spec *spec, const Target *target, Solution solutions[MAX_PROGRAMS]);

/* What prepares the kernel for a solution of a convolution. `spec` is that of the preparation. */
Solution plan_preparation(const Spec *spec, const Solution *solution);

/* The cheapest plans for one transform, whatever --factors says. */
Plans plan_candidates(const Spec *spec, const Target *target, int kept);

/* Refuses a plan of --factors that none of the versions would take. */
void plan_check_factors(const Spec *spec, const Target *const *versions, int count);

#endif
