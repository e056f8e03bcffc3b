/* All that the generator assumes of a processor. It never measures the host. */
#ifndef AMQFT_METHOD_TARGET_H
#define AMQFT_METHOD_TARGET_H

#include <stdbool.h>

enum { BLOCK_BITS = 128 }; /* shuffles are cheapest within such a block */

/* What things cost, in cycles. See docs/performance.md for how they were fitted. */
typedef struct {
    double operation, shuffle, crossing; /* the last: a shuffle between blocks */
    double load, store, constant;        /* of a vector; the last from a table */
    double misaligned;                /* more, for an access that straddles two vectors' places */
    double spill;                     /* for each operation, if no value stayed in a register */
    double round, stage;              /* of a loop, and for each loop nest */
    double second_level, third_level; /* for each vector that comes from those caches */
    double conflict;                  /* for each vector, if a kernel's rows overflow a set */
    double fetch;                     /* for each instruction, in code beyond `instructions` */
} Weights;

typedef struct {
    const char *name; /* as --factors calls its version */
    int bits;         /* 0: scalar code */
    int registers;
    bool helium;
    int first_cache, second_cache; /* bytes */
    int way_bytes, ways;           /* of the first */
    int instructions;              /* as many as stay decoded */
    Weights weights;
} Target;

/* Widest first, and ended by the scalar one. */
extern const Target targets[];
extern const int target_count;

/* The one that is not Helium. */
const Target *target_of_width(int bits);

#endif
