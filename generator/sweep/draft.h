/* A stage before it is lowered: a graph, its loops, and how its cursors move with them. */
#ifndef AMQFT_SWEEP_DRAFT_H
#define AMQFT_SWEEP_DRAFT_H

#include "graph/graph.h"

enum { MAX_LOOPS = 16, NO_LOOP = -1 };

/* A pointer into an array that moves with the loops: it stands at `start`, plus each loop's counter
   times its stride, plus offsets[counter] for the listed loop if `offsets` is set. Several cursors
   may point into the same array. */
typedef struct {
    int array;
    int start;
    int strides[MAX_LOOPS];
    int *offsets;
} Cursor;

enum { NO_CUT = -1 };

typedef struct {
    Graph *graph;
    const char *purpose;
    int loops[MAX_LOOPS]; /* rounds of each, outermost first */
    int loop_count;
    int listed;       /* the loop that the cursors' offsets go by, or NO_LOOP */
    int enclosing;    /* so many of the loops run round a whole task */
    int shared_loops; /* so many of those are one with the loops of the draft before */
    Cursor *cursors;  /* into the caller's arrays, or after them the work area */
    int cursor_count;
    int blocks; /* as in its sweep, if it has that to itself; else 0 */
    int cut;    /* the drafts of one number have all the data go through them once; or NO_CUT */
} Draft;

typedef struct {
    Draft *drafts;
    int count;
    int work; /* cells that they carry data in */
} Drafts;

static inline int draft_rounds(const Draft *draft) {
    int rounds = 1;
    for (int loop = 0; loop < draft->loop_count; loop++)
        rounds *= draft->loops[loop];
    return rounds;
}

#endif
