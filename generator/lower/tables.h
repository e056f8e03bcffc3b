/* Moving constants out of the code and into tables. */
#ifndef AMQFT_LOWER_TABLES_H
#define AMQFT_LOWER_TABLES_H

#include "lower/program.h"

/* Gives the stage tables of the constants that differ between its rounds. Equal rows are stored
   once. The new cursors have `offsets`. */
void tables_for_rounds(Program *program, Stage *stage);

/* Makes one table for the whole program, of those that it has and of the remaining literals but
   for signs and halvings. */
void tables_gather(Program *program);

#endif
