/* What a template must support to print a job, as lists of words that NULL ends. lua/template.lua
   knows the words. */
#ifndef AMQFT_RENDER_NEEDS_H
#define AMQFT_RENDER_NEEDS_H

#include "lower/program.h"

/* What the options ask for, which is known before any work is done. */
const char *const *needs_of_options(const Spec *specs, int count, bool header);

/* What the planner has put into the programs. */
const char *const *needs_of_programs(const Function *const *functions, int count);

#endif
