/* Fixed point: the integer form of a scalar program.

   Each part keeps its linear instructions, and gains integer steps that compute the same up to
   rounding. Every value has its own binary point, chosen from its range over all inputs, so no
   step can overflow. Only results saturate. A "step" in this folder is always a FixedStep. */
#ifndef AMQFT_FIXED_FIXED_H
#define AMQFT_FIXED_FIXED_H

#include <limits.h>

#include "base/bits.h"
#include "lower/program.h"

/* c is the step's integer constant, and C the program's constant_bits. */
typedef enum {
    FIXED_LOAD,        /* result = place */
    FIXED_STORE,       /* place = a, which fits; an array that accumulates adds it, and saturates */
    FIXED_STORE_POWER, /* the same for a^2, plus b^2 if there is one; a and b fit elements */
    FIXED_ZERO,        /* result = 0 */
    FIXED_NEG,         /* result = -a */
    FIXED_ADD,         /* result = a + b */
    FIXED_SUB,         /* result = a - b */
    FIXED_OFFSET,      /* result = a + amount */
    FIXED_DOWN,        /* result = floor(a / 2^amount) */
    FIXED_UP,          /* result = a * 2^amount */
    FIXED_CLAMP,       /* result = a * 2^amount, saturated to an element */
    FIXED_CLAMPED_ADD, /* result = a + b, saturated to an element */
    FIXED_CLAMPED_SUB, /* result = a - b, saturated to an element */
    FIXED_PRODUCT,     /* result = a * c, both of 16 bits */
    FIXED_SCALE,       /* result = a * c / 2^C, plus b if there is one. The quotient is rounded
                          down if C is 16, and to nearest, halves up, if C is 32 and it is not
                          `floored`. `subtract` negates c. */
    FIXED_LOAD_PAIR,   /* result = the 16-bit elements at place and after it */
    FIXED_STORE_PAIR,  /* place and the element after it = the pair a */
    FIXED_DOT,         /* result = a0 * c0 + a1 * c1, for the pair a and two neighbours in a table,
                          plus b if there is one. `crossed` exchanges c0 and c1; `subtract` takes the second
                          product off. */
} FixedOp;

extern const char *const fixed_op_words[];

/* Variables are numbered from 0 within a part, apart from those of the linear instructions. */
typedef struct {
    FixedOp op;
    int32_t result, a, b; /* or NO_VARIABLE */
    int bits;             /* the result fits so many, the sign included */
    Place place;          /* of a load or store; of c if `tabled` */
    int64_t amount;       /* c itself, unless `tabled` */
    Number exact;         /* what that c was rounded from */
    bool tabled, crossed, subtract, floored;
    bool lifted, watched, settled; /* of loads and stores: see FixedBlock */
    const Origin *origin;
} FixedStep;

typedef struct FixedPart {
    FixedStep *steps;
    int step_count, variable_count;
} FixedPart;

/* Cells of an array: `count` stretches of `length` neighbours, which start `stride` apart. */
typedef struct {
    int array, start, length, count, stride;
} FixedSpan;

/* Block floating point: scaling that follows the data.

   The `peak` is an OR of magnitudes, where that of a negative v is ~v. It starts as that of the
   inputs, and each `watched` store adds to it. Before a stage that has `lift_bits`, the `lift`
   becomes the most places, below that number, by which the peak can move up and still fit so many
   bits with its sign; the peak is cleared. A `lifted` load multiplies by 2^lift.

   The last stores have values that are 2^e too small, where e is `exponent` less all the lifts.
   Either e is returned, or those stores are `settled`: they take a word times 2^e, rounded to
   nearest, halves up, and saturated. An e that is returned is 0 if all inputs are, and no lift
   takes it below `least`. */
typedef struct {
    FixedSpan *inputs;
    int input_count;
    int *lift_bits; /* for each stage, or 0 */
    int exponent, least;
    bool returned;
} FixedBlock;

typedef struct FixedProgram {
    int element_bits;  /* of the caller's arrays, and of a work array that is a `buffer` */
    int word_bits;     /* of variables and other work arrays */
    int constant_bits; /* of literals and tables */
    int32_t **tables;  /* for each array: its integers, or NULL if it is no table */
    int **exponents;   /* likewise: an integer is its number over 2 to this power */
    int exponent;      /* the results are 2^exponent times those of the linear instructions */
    const struct Noise *noise; /* as measured: see fixed/noise.h */
    FixedBlock *block;         /* NULL if the scaling is the same for all data */
} FixedProgram;

/* Of each element of one of the program's arrays. */
static inline int fixed_array_bits(const Program *program, int index) {
    const Array *array = &program->arrays[index];
    return array->kind == ARRAY_TABLE                   ? program->fixed->constant_bits
           : array->kind == ARRAY_DATA || array->buffer ? program->fixed->element_bits
                                                        : program->fixed->word_bits;
}

static inline bool array_holds_powers(const Array *array) {
    return array->argument.type == CELL_UINT32 || array->argument.type == CELL_UINT64;
}

/* The least exponent that --norm block returns, given that of input at full scale. */
static inline int fixed_least_exponent(int loudest, int element_bits) {
    return min_of(loudest, 0) + 1 - element_bits;
}

/* A step's `amount`, with a shift cut to the longest that makes a difference. */
static inline int64_t fixed_amount(const FixedProgram *format, const FixedStep *step) {
    int64_t most = step->op == FIXED_DOWN    ? format->word_bits - 1
                   : step->op == FIXED_UP    ? format->word_bits - 2
                   : step->op == FIXED_CLAMP ? format->element_bits - 1
                                             : INT64_MAX;
    return step->amount < most ? step->amount : most;
}

static inline bool fixed_is_load(const FixedStep *step) {
    return step->op == FIXED_LOAD || step->op == FIXED_LOAD_PAIR;
}

static inline bool fixed_is_store(const FixedStep *step) {
    return step->op == FIXED_STORE || step->op == FIXED_STORE_PAIR || step->op == FIXED_STORE_POWER;
}

/* The power of two that the linear instructions leave out; 1 in floating point. */
static inline Number fixed_scale(const Program *program) {
    return program->fixed ? number_root_two(2 * program->fixed->exponent) : NUMBER_ONE;
}

/* What a store leaves in a cell of the caller's. A power of Q31 has the bits of a uint64_t. */
int64_t fixed_stored(const Array *array, int element_bits, int64_t old, int64_t a, int64_t b);

/* Runs the integer form bit for bit. `data` holds the caller's arrays end to end, inputs first.
   Returns what the function does under --norm block, and otherwise 0; but FIXED_OVERFLOW if a value
   outgrew its width. */
enum { FIXED_OVERFLOW = INT_MIN };
int fixed_run(const Program *program, int64_t *data);

#endif
