#pragma once

#include <stddef.h>
#include <stdint.h>

#include "lint.h"

/* A pass runs one kernel on many complex points. Those that a kernel takes lie a row apart, and
   its lanes run along the rows. Where vectors do not fill a row, the last overlaps the one before
   it, and such a pass cannot work in place. All distances count cells. */
typedef struct {
    ptrdiff_t points; /* in a row */
    ptrdiff_t in_row, out_row;
    ptrdiff_t in_turn;    /* what a first pass adds to the place of every input row but 0 */
    ptrdiff_t table_step; /* from one vector to the next */
    ptrdiff_t blocks, in_block, out_block, table_block; /* an outer loop */
    const uint32_t *places; /* where a first pass puts the results of each kernel */
} any_loops;

typedef void any_pass(const $T *in, $T *out, const $T *table, const any_loops *loops);

/* The first pass of a transform, that of transforms in columns, a later pass of either, and a later
   pass whose factors take half the room. */
enum { any_first, any_first_across, any_next, any_lean };

typedef struct {
    int radix;
    int costs[4];          /* of one round of each pass; 0 if the radix lacks it */
    any_pass *first[2];    /* of a transform, and of columns */
    any_pass *later[2][2]; /* next and lean; forward and backward, which conjugates the factors */
} any_radix;

/* The passes for one width of vector. Kits come widest first, and the last has one point. */
typedef struct {
    int points; /* in a vector */
    int factor; /* cells in a vector of the factors of a next pass */
    int count;
    const any_radix *radices;            /* the largest first */
    any_pass *product[2], *conjugate[2]; /* a factor times each point, or times its conjugate */
    any_pass *untangle[2];               /* between the bins of real and of complex transforms */
} any_kit;

static const any_kit *any_kits(void);
