/* Placing a line's values in variables and in the caller's array. */
#ifndef AMQFT_LOWER_PLACE_H
#define AMQFT_LOWER_PLACE_H

#include "lower/line.h"
#include "lower/program.h"

/* Gives the stage its parts; all factors are literals. Values that find no room in the graph's
   cells, or all of them without `rest_in_cells`, rest at the cursor after the stage's last.
   Returns how many elements they need there. */
int place_line(Stage *stage, const Graph *graph, const Line *line, bool rest_in_cells);

#endif
