/* The rows and columns of numbers that a file holds. */
#ifndef AMQFT_CLI_NUMBER_TABLE_H
#define AMQFT_CLI_NUMBER_TABLE_H

#include "problem/problem.h"

/* At least one number, and all finite. */
typedef struct {
    double *values; /* row after row */
    int *lines;     /* on which each value stands */
    int count;
    int rows;
    int columns;  /* of the first row */
    int ragged;   /* the line of the first row with another length, or 0 */
    int title;    /* the last line that was skipped as one, or 0 */
    bool flat;    /* a list whose lines end where they are full */
    bool pairs;   /* complex numbers were written as in "1+2j", and each is two values */
    bool indexed; /* the heading shows that the first column is an index */
} NumberTable;

/* Whether there are several columns, of which the first, or the last of two, counts up from 0 or 1.
 */
bool number_table_has_index(const NumberTable *table);
void number_table_drop_index(NumberTable *table);

/* Makes the values fit to be constants in code of that type: refuses huge ones, and clears those
   that are negligible. Gives a note if they seem to be in fixed point. */
void number_table_settle(NumberTable *table, const char *path, Type type);

/* The share of the largest weight below which another counts as zero. */
double negligible_share(Type type);

#endif
