/* The arrays that a function's caller passes: what each is for, and the type of its cells. */
#ifndef AMQFT_PROBLEM_ARGUMENT_H
#define AMQFT_PROBLEM_ARGUMENT_H

#include "problem/problem.h"

/* A function takes its arrays in this order. */
typedef enum {
    ROLE_IN_PLACE, /* input and output */
    ROLE_INPUT,
    ROLE_KERNEL, /* only read, and shared by a batch */
    ROLE_STATE,  /* kept from call to call, for each channel of a batch */
    ROLE_OUTPUT,
    ROLE_COUNT
} Role;

typedef struct {
    const char *name;
    Role role;
    CellType type;
    bool accumulates; /* stores add to what it holds */
} Argument;

enum { MAX_ARGUMENTS = 8 };

/* Lists the inputs, then the outputs, then any state and kernel, and returns their number. */
int problem_arguments(const Problem *problem, Argument arguments[MAX_ARGUMENTS]);

#endif
