/* Lays out one table of constants in the order in which a stage's loops read it. */
#ifndef AMQFT_LOWER_TABLE_ROWS_H
#define AMQFT_LOWER_TABLE_ROWS_H

#include "lower/program.h"

/* What a table holds: a row of `width` numbers for each round of some loops. */
typedef struct {
    unsigned loops; /* a bit for each */
    int listed;     /* the one that offsets may go by, or NO_LOOP */
    int width;
    void (*fill)(const void *context, int round, Number *row); /* for a round of the stage */
    const void *context;
} TableRows;

/* Sets the table, and returns a cursor that finds each round's row, but names no array yet. Each
   round of the listed loop has a block of rows, and equal blocks are stored once. */
Cursor table_build(const Stage *stage, const TableRows *rows, Array *table);

#endif
