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
    int *due;      /* when each cell gets its output: -1 if it has it from the start, or NEVER */
    int *ends;     /* one past the last event of each part */
    int part_count;
} Line;

/* Each output is delivered as soon as it is known. Parts have at most `longest` variables. */
Line line_make(const Graph *graph, Order order, int longest);

void line_free(Line *line);

/* Whether any value can rest in the cell, at the price of one store. */
static inline bool cell_can_host(const Graph *graph, Cell cell) {
    return cell.extent == graph->lanes && (cell.stride == 1 || graph->lanes == 1);
}

#endif
