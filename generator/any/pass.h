/* A pass of a plan that is made at run time: one round of a loop whose count, strides and factors
   are arguments. Its program has the arrays in, out and a table, each with one cursor. The rows
   of the first two lie PASS_PITCH cells apart, and a template puts the strides in the place of
   that. lua/any/kit.h says what the executor expects. */
#ifndef AMQFT_ANY_PASS_H
#define AMQFT_ANY_PASS_H

#include "lower/program.h"
#include "method/target.h"

enum { PASS_PITCH = 64 };

/* x(j) is a lane's point in row j, w(j) its factor, and r the radix. An inverse pass has the
   conjugates of all roots and factors. The first two kinds have no inverse, since the executor can
   give them their rows in reverse. */
typedef enum {
    PASS_FIRST,     /* the DFT of x(j); the row of results has the lane's number */
    PASS_ACROSS,    /* the DFT of x(j); bin k goes to row k */
    PASS_NEXT,      /* the same of x(0), w(0) x(1), ..., w(r - 2) x(r - 1) */
    PASS_LEAN,      /* the same with half the table, and more operations */
    PASS_PRODUCT,   /* w(0) x(0) */
    PASS_CONJUGATE, /* w(0) conj x(0) */
    /* With a = x(0), b = conj x(1) and t = w(0) (a - b): b + t and conj (a - t), which an inverse
       doubles. The lanes of the second rows are in reverse. */
    PASS_UNTANGLE,
    PASS_KINDS
} PassKind;

extern const char *const pass_words[PASS_KINDS];

typedef struct {
    PassKind kind;
    int radix; /* rows of input */
    int lanes; /* 1 in scalar code; else two for each point */
    bool inverse;
    Program program;
    int cost; /* of a round, in about a quarter of a cycle */
} Pass;

enum { PASS_IN, PASS_OUT, PASS_TABLE };

static inline int pass_points(const Pass *pass) {
    return (pass->lanes + 1) / 2;
}

/* How many factors a point has. */
static inline int pass_factors(const Pass *pass) {
    return pass->kind > PASS_LEAN ? 1 : pass->kind >= PASS_NEXT ? pass->radix - 1 : 0;
}

/* Whether the table has (re, re) and (-im, im) in a vector each, in place of (re, im). */
static inline bool pass_doubles_factors(const Pass *pass) {
    return pass->kind == PASS_NEXT && pass->lanes > 1;
}

/* The cells of the table that a vector of factors takes. */
static inline int pass_factor_cells(const Pass *pass) {
    return 2 * pass_points(pass) * (1 + pass_doubles_factors(pass));
}

/* Makes the program. The field of numbers needs the order lcm(4, radix). */
void pass_build(Pass *pass, const Spec *spec, const Target *target);

#endif
