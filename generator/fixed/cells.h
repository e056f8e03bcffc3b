/* The cells that carry values from one stage to the next, numbered through their arrays end to
   end: first the caller's, then those of the buffers. */
#ifndef AMQFT_FIXED_CELLS_H
#define AMQFT_FIXED_CELLS_H

#include "fixed/range.h"
#include "lower/program.h"

enum { NO_ARRAY = -1 };

typedef struct {
    const Program *program;
    int *first; /* of each array; NO_CELL for tables, and for words that rest between parts */
    int count;
    int wide;     /* a work array of words that carries values all the same, or NO_ARRAY */
    bool *input;  /* the cell is read on entry */
    bool *result; /* it holds a result on return */
    int *partner; /* the cell that is likely the other part of a complex number, or NO_CELL */
} Cells;

Cells cells_of(const Shape *shape, const Program *program, int wide);

/* The array in which a cell lies. */
int cells_array(const Cells *cells, int cell);

/* The array that an instruction loads from or stores to, or NO_ARRAY. */
static inline int instruction_array(const Stage *stage, const Instruction *instruction) {
    bool touches = instruction->op == OP_LOAD || instruction->op == OP_STORE;
    return touches ? stage->cursors[instruction->place.cursor].array : NO_ARRAY;
}

/* The cell that an instruction loads or stores in a round, or NO_CELL. */
static inline int cells_at(const Cells *cells, const Stage *stage, const Instruction *instruction,
                           int round) {
    int array = instruction_array(stage, instruction);
    if (array == NO_ARRAY || cells->first[array] == NO_CELL)
        return NO_CELL;
    return cells->first[array] + instruction->place.offset +
           cursor_position(stage, &stage->cursors[instruction->place.cursor], round);
}

#endif
