/* Runs a program as its printed code would, in whatever arithmetic the caller supplies: residues
   for the exact check, floating point for accuracy, path lengths for depth. */
#ifndef AMQFT_AUDIT_INTERPRET_H
#define AMQFT_AUDIT_INTERPRET_H

#include "lower/program.h"

/* One element of an array, or one lane of a variable. */
typedef union {
    Residue residue;
    double real;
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
} Arithmetic;

/* Elements in the caller's arrays. `data` below holds them array after array. */
int interpret_data_length(const Program *program);

/* Runs the program in place. Returns NULL, or says where it broke a rule of lower/program.h. */
const char *interpret(const Program *program, const Arithmetic *arithmetic, Scalar *data);

#endif
