/* Powers: a round squares what it writes to terms that are `squared`. The two parts of a point that
   share a cell are then added. */
#ifndef AMQFT_SWEEP_SQUARE_H
#define AMQFT_SWEEP_SQUARE_H

#include "sweep/slots.h"

/* Notes a point that a slot writes. Since only its magnitude matters, it may lose its factor. */
void square_note(Round *round, int slot, Point *point);

/* Once all points are set, gives the cells to the vectors that will hold the powers. */
void square_place(Round *round);

/* Turns the vectors of the points into those. */
void square_build(const Round *round, Graph *graph, Value *written);

#endif
