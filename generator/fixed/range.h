/* How large each value of a stage can get, over all inputs. */
#ifndef AMQFT_FIXED_RANGE_H
#define AMQFT_FIXED_RANGE_H

#include "lower/program.h"

/* A value in several runs of the linear instructions at once. */
enum { PROBES = 16 };
typedef struct {
    double run[PROBES];
    bool live; /* false: zero in all of them */
} Probe;

/* What is known of the caller's cells, counted through its arrays end to end. Cells are paired as
   the parts of a complex number are. A twiddle mixes the two, but keeps the pair's modulus. */
typedef struct {
    int cells;
    int partner;     /* cell ^ partner is the other of a pair */
    double *bound;   /* on a cell's magnitude */
    double *modulus; /* on its pair's */
} Limits;

/* The cell of the caller's arrays that an instruction loads or stores in a round, or -1. */
int fixed_cell(const Program *program, const Stage *stage, const Instruction *instruction,
               int round);

/* Returns the largest magnitude of each variable of each part, and moves `limits` past the stage.
 */
double **fixed_ranges(const Program *program, const Stage *stage, Limits *limits);

/* Runs all the linear instructions on the caller's cells. */
void fixed_probe(const Program *program, Probe *cells);

#endif
