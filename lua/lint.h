/* Stands in for what the generator prints round the C files of lua/, so that they can be linted.
   It reaches no output. */
#pragma once

#pragma clang diagnostic ignored "-Wdollar-in-identifier-extension"
#pragma clang diagnostic ignored "-Wmissing-prototypes"
#pragma clang diagnostic ignored "-Wundefined-internal"
#pragma clang diagnostic ignored "-Wunused-function"
#pragma clang diagnostic ignored "-Wunused-const-variable"

#include <stddef.h>

#define AMQFT_LOOPS
#define AMQFT_NOINLINE
#define AMQFT_RESTRICT restrict

typedef float $T;
typedef void own_function(const $T *in, $T *out);
typedef void own_worker(const $T *in, $T *out, $T *work);

#define $FIXED 1
#define $FLOATING 1

/* api/scratch.h */
#define $BYTES 16384
#define $MALLOC malloc
#define $FREE free
#define $MACROS 0

/* api/table.h */
#define $KINDS \
    own_forward, own_backward, own_r2c, own_c2r, own_r2hc, own_hc2r, own_dct1, own_dct2, own_dct3, \
        own_dct4, own_dst1, own_dst2, own_dst3, own_dst4
#define $COUNT 1
#define $ROWS \
    { 4, 0, own_forward, NULL, NULL, {0, 0}, 0, {NULL, NULL}, }

/* api/chirp.c */
#define $LONGEST 1024

/* api/cmsis.c */
typedef float $S;
#define $HELIUM 1
#define $NEON 1
#define $DIGIT 1
#define $MAX 1
#define $CONST const
#define $PROTOTYPES
#define $COMPLEX 1
#define $REAL 1

/* any/ */
#define $ALIGNMENT 64
#define $VECTORS 1
#define $WIDE double
#define $SPARE (DBL_MANT_DIG - FLT_MANT_DIG)
#define $SMALLEST 2
#define $MULTIPLE 2
#define $GAIN 1
#define $PLAN any_plan_real(&plan->any, arena, n)
typedef struct $NAME_plan $NAME_plan;

/* api/line.h and the libraries on it */
#define $PLANS 1
#define $WAVES 1
#define $COLUMNS 1
#define $LAYOUT any_padded
#define $BITS 16
#define $MISMATCH 0
