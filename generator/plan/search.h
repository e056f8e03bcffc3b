/* The cheapest tree of methods for a task, by dynamic programming. */
#ifndef AMQFT_PLAN_SEARCH_H
#define AMQFT_PLAN_SEARCH_H

#include "method/method.h"
#include "plan/cost.h"

/* A tree in prefix order: each choice, then the plans of its children as it asks for them. */
typedef struct {
    Form form;
    Choice *choices;
    int count;
    Cost cost;
    int work; /* cells */
} Plan;

typedef struct {
    Plan *plans; /* cheapest first */
    int count;
} Plans;

typedef struct {
    Form form;
    double bytes;  /* that the whole function works on */
    int most_work; /* cells of work area beyond which any plan with less is better */
    int kept;      /* how many plans to find */
} Search;

/* None if the task has no plan of that form. */
Plans plan_search(const Search *search, const Task *task);

/* The plan's sweeps, on the caller's `arrays` arrays. Returns NULL and sets `misfit` to the index
   of the first choice that does not apply, or that is missing or left over. */
Schedule *plan_expand(const Plan *plan, const Task *task, int arrays, int *misfit);

/* The sweeps that prepare the kernel for a plan of a convolution. The first task and count of
   arrays are the convolution's, and the second the preparation's. */
Schedule *plan_expand_preparation(const Search *search, const Plan *plan, const Task tasks[2],
                                  const int arrays[2]);

#endif
