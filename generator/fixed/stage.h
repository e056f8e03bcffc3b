/* The integer steps of one stage. */
#ifndef AMQFT_FIXED_STAGE_H
#define AMQFT_FIXED_STAGE_H

#include "fixed/cells.h"
#include "fixed/fixed.h"

typedef struct {
    const Settings *settings;
    const Cells *cells;
    int before, after; /* the exponents of the cells; a read-only input's stays 0 */
    int stored_bits;   /* what a value for a cell is rounded to */
    int guard_bits;    /* to keep below the last place of what is stored */
    double **ranges;   /* from fixed_ranges() */
    bool audible;      /* what it rounds is not yet small beside a result's last place */
    /* The flags of FixedBlock. `lifts_inputs` is for loads from a read-only array. */
    bool lifts, lifts_inputs, watches, settles;
} Scaling;

/* Sets Part.fixed. Returns a bound on the error of what the stage stores. */
double fixed_stage(const Program *program, Stage *stage, const Scaling *scaling);

#endif
