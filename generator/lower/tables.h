/* Moving constants out of the code and into tables. */
#ifndef AMQFT_LOWER_TABLES_H
#define AMQFT_LOWER_TABLES_H

#include "lower/program.h"

/* Gives the stage tables of the constants that differ between its rounds. Equal rows are stored
   once. The new cursors have `offsets`. */
void tables_for_rounds(Program *program, Stage *stage);

/* Puts the remaining literals, but for signs and halvings, into one table for the whole program. */
void tables_share_literals(Program *program);

#endif
