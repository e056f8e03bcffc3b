/* A graph as a straight line of events, and the places at which to cut it into parts. */
#ifndef AMQFT_LOWER_LINE_H
#define AMQFT_LOWER_LINE_H

#include "lower/order.h"

enum { NO_PORT = -1, NEVER = INT32_MAX };

/* Computes a node, or delivers it to an output port. */
typedef struct {
    int node, port;
} Event;

typedef struct {
    Event *events;
    int count;
    int *last_use; /* the last event that reads each node; -1 if none does */
    int *due;      /* when an output first reaches each cell: -1 if it is there already, or NEVER */
    /* The other cells that overlap cell c are overlaps[first_overlap[c]..first_overlap[c + 1]). */
    int *overlaps, *first_overlap;
    int *ends; /* one past the last event of each part */
    int part_count;
} Line;

/* Each output is delivered as soon as it is known. Parts have at most `longest` variables, unless
   fleeting values need more. */
Line line_make(const Graph *graph, Order order, int longest);

void line_free(Line *line);

#endif
