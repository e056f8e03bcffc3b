/* The integer steps of one stage. */
#ifndef AMQFT_FIXED_STAGE_H
#define AMQFT_FIXED_STAGE_H

#include "fixed/fixed.h"

typedef struct {
    int before, after; /* the exponents of the caller's cells */
    int guard_bits;    /* to keep below the last place of what is stored */
    int **exponents;   /* of each entry of each table */
    double **ranges;   /* from fixed_ranges() */
} Scaling;

/* Sets Part.fixed. Returns a bound on the error of what the stage stores. */
double fixed_stage(const Program *program, Stage *stage, const Scaling *scaling);

#endif
