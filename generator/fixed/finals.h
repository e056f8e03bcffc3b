/* An output that holds powers, or that accumulates, is final: each cell is stored once, with its
   result, and is never loaded. A power is the exact sum of the squares of results that have been
   rounded to elements. So all that comes before a square is as linear as any other program. */
#ifndef AMQFT_FIXED_FINALS_H
#define AMQFT_FIXED_FINALS_H

#include "fixed/cells.h"
#include "fixed/fixed.h"

static inline bool array_is_final(const Array *array) {
    return array_holds_powers(array) || array->argument.accumulates;
}

/* Whether an instruction's operand is rounded for the next stage or for the caller. That is so of
   a square's, and of a store's to any cell but a power. */
static inline bool instruction_delivers(const Cells *cells, const Stage *stage,
                                        const Instruction *in) {
    return in->op == OP_PRODUCT ||
           (in->op == OP_STORE && cells_at(cells, stage, in, 0) != NO_CELL &&
            !array_holds_powers(&cells->program->arrays[instruction_array(stage, in)]));
}

/* Marks the variables that are squares, or sums of them. */
bool *finals_find_squares(const Part *part);

bool finals_in_stage(const Program *program, const Stage *stage);

/* Has a stage leave at the end of a work array what it would square or accumulate. A new last stage
   takes it from there. */
void finals_defer(Program *program, int index, int array);

#endif
