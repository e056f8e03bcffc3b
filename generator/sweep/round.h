/* A round is the jobs of a sweep that share a vector. It says, lane by lane, where each vector
   that they read or write lies, and what it is multiplied by. */
#ifndef AMQFT_SWEEP_ROUND_H
#define AMQFT_SWEEP_ROUND_H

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

Round round_new(const Sweep *sweep, Share share, const Form *form);
void round_free(Round *round);

/* Fills in one round of a share. */
void round_set(Round *round, const ShareNest *nest, const Counters *counters);

/* Runs a flat schedule on values, as the kernel of a sweep. */
typedef void InnerRunner(Graph *graph, const Schedule *inner, Complex *x, int inputs, int outputs);

/* Builds the arithmetic, from the vectors that are read to those that are written. */
void round_build(const Round *round, Graph *graph, const Constant *constants,
                 InnerRunner *run_inner, const Value *read, Value *written, bool interleaved);

#endif
