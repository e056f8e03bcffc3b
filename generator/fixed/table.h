/* The integers of a program's tables. */
#ifndef AMQFT_FIXED_TABLE_H
#define AMQFT_FIXED_TABLE_H

#include "fixed/fixed.h"

/* Sets FixedProgram.tables, and returns the exponent of each entry of each. */
int **fixed_tables(const Program *program);

#endif
