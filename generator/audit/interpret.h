/* Runs a program as its printed code would, in whatever arithmetic the caller supplies: residues
   for the exact check, floating point for accuracy, path lengths for depth. */
#ifndef AMQFT_AUDIT_INTERPRET_H
#define AMQFT_AUDIT_INTERPRET_H

#include "audit/algebra.h"
#include "lower/program.h"

/* One element of an array, or one lane of a variable. */
typedef union {
    Residue residue;
    double real;
    Real precise;
    int depth;
} Scalar;

typedef struct {
    Scalar zero;
    Scalar unset; /* what a work area holds on entry */
    Scalar (*number)(Number number);
    Scalar (*negate)(Scalar a);
    Scalar (*add)(Scalar a, Scalar b);
    Scalar (*multiply)(Scalar factor, Scalar a);
    Scalar (*fuse)(Scalar factor, Scalar a, Scalar b); /* factor * a + b */
    /* If set, it gives every factor in place of the literals and tables. */
    Scalar (*computed)(const Program *program, const Stage *stage, Constant constant, int round);
} Arithmetic;

/* Cells in the caller's arrays. `data` below holds them array after array. */
size_t interpret_data_length(const Program *program);

/* Runs the program on `data`. Returns NULL, or says where it broke a rule of lower/program.h.
   `elements`, unless it is NULL, is false for the cells that a stride or a distance skips. Only
   those of a read-only array may be loaded, and they are unset. */
const char *interpret(const Program *program, const Arithmetic *arithmetic, Scalar *data,
                      const bool *elements);

#endif
