/* All that the generator assumes of a processor. It never measures the host. */
#ifndef AMQFT_METHOD_TARGET_H
#define AMQFT_METHOD_TARGET_H

#include <stdbool.h>

enum { BLOCK_BITS = 128 }; /* shuffles are cheapest within such a block */

/* The things that code is charged for. Most count vectors. */
typedef enum {
    COST_OPERATION,
    COST_SHUFFLE,
    COST_CROSSING, /* a shuffle between blocks */
    COST_LOAD,
    COST_STORE,
    COST_CONSTANT,      /* a load from a table */
    COST_MISALIGNED,    /* an access that straddles two vectors' places */
    COST_RAGGED,        /* a store that leaves some lanes out */
    COST_WORK,          /* of the work area of loops */
    COST_SPILL,         /* an operation, times the share of the values that find no register */
    COST_TWIDDLE_SPILL, /* the same again, if twiddles act on interleaved parts */
    COST_PARTING_SPILL, /* likewise, if the parts go into vectors of their own */
    COST_MIDDLE_SPILL,  /* likewise, if they are there already and stay */
    COST_WAITING,       /* a vector that waits in memory while other kernels of its round run */
    COST_ROUND,         /* of a loop */
    COST_STAGE,         /* a nest of loops */
    COST_SECOND_LEVEL,  /* data that the first cache cannot hold */
    COST_SECOND_TABLE,  /* constants likewise */
    COST_THIRD_LEVEL,   /* either, if the second cannot */
    COST_CONFLICT,      /* a load, where a kernel's rows overflow a set of the first cache */
    COST_SCATTER, /* a row of the first kernel that lands far away, in data beyond that cache */
    COST_THRASH, /* an access to columns, where a kernel's rows overflow a set of the first cache */
    COST_CROWD,  /* the same, where they just fill it */
    COST_COLUMN, /* an access to columns that the first cache cannot hold */
    COST_FAR_COLUMN, /* the same, if the second cannot */
    COST_STRIP,      /* a row of a strip, where prefetching starts anew, beyond the first cache */
    COST_FAR_STRIP,  /* the same, beyond the second */
    COST_DELAY,    /* an operation in a round of the first kernel, where registers hold all data */
    COST_PARKED,   /* unrolled code leaves a vector in memory between two sweeps */
    COST_CODE,     /* an instruction in the code, however often it runs */
    COST_FETCH,    /* the same, beyond as many as stay decoded */
    COST_UNWANTED, /* a cell of work area that the options would do without */
    COST_COUNT
} CostKind;

typedef struct {
    const char *name; /* as --factors calls its version */
    int bits;         /* 0: scalar code */
    int registers;
    int reach; /* how far ahead an operation may be taken from, to fill the pipes; or 0 */
    bool helium;
    bool aarch64; /* its loads and stores can part and join real and imaginary values */
    int first_cache, second_cache; /* bytes */
    int way_bytes, ways;           /* of the first */
    int instructions;              /* as many as stay decoded */
    double weights[COST_COUNT];    /* in cycles; docs/performance.md says how they were fitted */
} Target;

/* Widest first, and ended by the scalar one. */
extern const Target targets[];
extern const int target_count;

/* The one that serves any processor with such vectors. */
const Target *target_of_width(int bits);

#endif
