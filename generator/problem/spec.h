/* All that is asked of one generated function. */
#ifndef AMQFT_PROBLEM_SPEC_H
#define AMQFT_PROBLEM_SPEC_H

#include "problem/problem.h"
#include "problem/settings.h"

typedef struct {
    Problem problem;
    Settings settings;
} Spec;

/* Fills in the defaults, and refuses what is undefined, too large or contradictory. `printed` says
   whether code will be printed, which lowers the size limit. It makes no Number. */
void spec_resolve(Spec *spec, bool printed);

/* The option that rules out loops, or NULL. */
const char *spec_bar_to_loops(const Spec *spec);

/* The advice that ends a message about code that cannot be unrolled: "add --loop", and more if that
   alone would be refused. */
const char *spec_way_to_loops(const Spec *spec);

#endif
