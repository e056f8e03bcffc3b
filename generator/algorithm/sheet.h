/* The caller's array as the steps of a factored transform see it: complex points, read and written
   a vector at a time.

   A step is written once, for the first round of a sweep. Unrolled, the sheet runs it for every
   round in one graph, and only remembers which lane of which value holds each element: a change of
   order or layout costs nothing until something is read. Looped, each sweep becomes a pass, and the
   step's constants list their numbers for all rounds. */
#ifndef AMQFT_ALGORITHM_SHEET_H
#define AMQFT_ALGORITHM_SHEET_H

#include "algorithm/factor.h"
#include "kernel/complex.h"
#include "sweep/lanes.h"

/* In each round, each of one or two sides stands at a point. */
typedef struct {
    int rounds, sides;
    int *origins[2];
} Sweep;

typedef struct {
    const Spec *spec;
    const Shape *shape;
    const Factoring *factoring;
    Plan plan;
    Graph *graph;
    Sweep sweep;
    Source *now, *next; /* each element before and after the sweep */
} Sheet;

Sheet sheet_begin(const Spec *spec, const Shape *shape, const Factoring *factoring);
Plan sheet_end(Sheet *sheet);

Sweep sweep_new(int capacity, int sides);
void sweep_add(Sweep *sweep, int first, int second);

typedef void Step(Sheet *sheet, const void *context);
void sheet_run(Sheet *sheet, const char *purpose, Sweep sweep, Step *step, const void *context);

/* Where a side stands in the first round. */
static inline int sheet_origin(const Sheet *sheet, int side) {
    return sheet->sweep.origins[side][0];
}

/* Claims the vector of points from `point` upward, which moves with a side. A step claims all that
   it reads, before it reads, and writes only there. */
void sheet_claim(Sheet *sheet, int side, int point);

/* The vector of points `point`, `point + way`, and so on. Reads see the sheet as it was before the
   sweep. Only the first `count` points are written. */
Complex sheet_read(Sheet *sheet, int point, int way);
void sheet_write(Sheet *sheet, int point, int way, int count, Complex value);

/* The constant that holds number_at(p) wherever sheet_read(point, way) finds point p, as the side
   moves. */
Constant sheet_constant(const Sheet *sheet, int side, int point, int way,
                        Number (*number_at)(int point, const void *context), const void *context);

#endif
