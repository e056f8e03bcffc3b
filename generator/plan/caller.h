/* A problem as the first task: views of the caller's arrays, read off the Shape. */
#ifndef AMQFT_PLAN_CALLER_H
#define AMQFT_PLAN_CALLER_H

#include "method/dimension.h"
#include "method/schedule.h"
#include "problem/argument.h"
#include "problem/shape.h"

typedef struct {
    const Problem *problem;
    int transforms;
    bool columns;       /* those lie side by side, and lanes run across them */
    bool squares_pairs; /* the unit takes the power of interleaved points as it stores them */

    /* Planning needs none of the rest. caller_bind() fills in all but the first. */
    const Schedule *schedule; /* it decides how long a kernel and a state are */
    Number scale;
    const Shape *shape;
    Dimension dimensions[2][MAX_RANK]; /* of the input and the output */
} Caller;

static inline int caller_arrays(const Problem *problem) {
    Argument arguments[MAX_ARGUMENTS];
    return problem_arguments(problem, arguments);
}

Task caller_task(Caller *caller);

/* `scale` joins the weights of the results. A convolution has the Shape's in its kernel. */
void caller_bind(Caller *caller, const Shape *shape, Number scale);

/* Cells in one of the arrays. */
int caller_length(const Caller *caller, int array);

/* The first cell from `cell` on that lies in no gap of a stride. It may be past the array's end. */
int caller_next_cell(const Caller *caller, int array, int cell);

/* Whether a cell may be loaded with its neighbours, though its value is not wanted. */
bool caller_may_read(const Caller *caller, Address address);

/* Whether a cell may hold anything until the function returns. */
bool caller_may_write(const Caller *caller, Address address);

/* Whether stores add to what an array holds. Each of its cells must then be stored just once. */
bool caller_accumulates(const Caller *caller, int array);

#endif
