/* A round is the jobs of a sweep that share a vector. It says, lane by lane, where each vector
   that they read or write lies, and what it is multiplied by. */
#ifndef AMQFT_SWEEP_SLOTS_H
#define AMQFT_SWEEP_SLOTS_H

#include "sweep/nest.h"

/* In place of an address: a lane that is zero and is not written, and one that has no job. */
enum { NOTHING = -1, IDLE = -2 };

enum { READ, WRITTEN };

typedef enum { SQUARE_NONE, SQUARE_EACH, SQUARE_AND_ADD } Squaring;

typedef struct {
    const Sweep *sweep;
    int lanes, width, block;
    bool interleaved;
    int slots[2];   /* that are read, and written */
    int vectors[2]; /* one for each term of each part of each slot */
    Address *at[2]; /* [vector * lanes + lane] */
    int constant_count;
    Number *numbers;    /* [constant * lanes + lane] */
    Squaring *squaring; /* of the parts of each slot that is written */
} Round;

/* The vector of one term of a slot's real or imaginary part. Interleaved, part 0 has both. */
static inline int round_vector(const Round *round, int slot, int part, int term) {
    return (slot * (round->interleaved ? 1 : 2) + part) * MAX_TERMS_IN_PART + term;
}

#endif
