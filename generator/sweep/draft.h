/* A stage before it is lowered: a graph, and where its cursors stand in each round. */
#ifndef AMQFT_SWEEP_DRAFT_H
#define AMQFT_SWEEP_DRAFT_H

#include "graph/graph.h"

typedef struct {
    int array; /* one of the caller's, or after them the work area */
    int *positions;
} Track;

enum { NO_CUT = -1 };

typedef struct {
    Graph *graph;
    const char *purpose;
    int rounds;
    Track *tracks; /* one for each cursor */
    int track_count;
    int blocks; /* as in its sweep, if it has that to itself; else 0 */
    int cut;    /* the drafts of one number have all the data go through them once; or NO_CUT */
} Draft;

typedef struct {
    Draft *drafts;
    int count;
    int work; /* cells that they carry data in */
} Drafts;

#endif
