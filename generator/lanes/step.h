/* A program in the steps that a vector unit has: complex sums and products on pairs of lanes, and
   in fixed point integers of the element's own width.

   Every version of a fixed-point function comes from one list of steps, so all have the same bits.
   They differ only in how they move data, and in how many rounds of a loop they run at once.

   Sums that halve lose more than the last place if the data leave the upper bits empty. So the
   stages form tiers. Before each, `shift` is set to bring the peak of what it takes in closest
   below 2/3 of full scale, and `gain` keeps the power of two that is owed to the results. One tier
   serves if the results can hardly pass full scale, as where a DFT divides by N. */
#ifndef AMQFT_LANES_STEP_H
#define AMQFT_LANES_STEP_H

#include "lower/program.h"

enum { NARROW_BITS = 128 };

/* c is the step's constant. In fixed point a product is rounded once, to nearest and halves up. */
typedef enum {
    LANE_LOAD,    /* result = the cells */
    LANE_STORE,   /* the cells = a; an array that accumulates adds it, and integers saturate */
    LANE_ZERO,    /* result = 0 */
    LANE_SHUFFLE, /* result = the pattern of a and b */
    LANE_ADD,     /* result = a + i^turn b, halved as `halving` says */
    LANE_MUL,     /* result = a c, lane by lane */
    LANE_ROTATE,  /* result = a c, as complex numbers */
    /* Fixed point only. */
    LANE_SIGN,  /* result = a c, where c is 1 or -1 */
    LANE_SHIFT, /* result = a 2^amount, rounded */
    LANE_PEAK,  /* the peak takes in |a| */
    LANE_ENTER, /* result = a 2^shift, rounded down */
    LANE_LEAVE, /* result = a 2^(amount + gain), rounded and saturated */
} LaneOp;

extern const char *const lane_op_words[];

/* A difference that is halved always rounds down. */
typedef enum { HALVE_NOT, HALVE_DOWN, HALVE_UP } Halving;

/* A step's result is known by the step's index in its part. */
typedef struct {
    LaneOp op;
    int a, b;      /* or NO_VARIABLE */
    unsigned live; /* the lanes of the result that reach memory */
    int turn;
    Halving halving;
    int amount; /* of a shift; the integers of a product's constant stand for c 2^amount */
    Constant constant;
    Pattern pattern;
    /* The cells of a load or store, or of a constant in a table. Lanes in `mask` are touched. */
    int cursor; /* or LITERAL */
    int at[MAX_LANES];
    unsigned mask;
    /* A store of a^2, plus b^2 if there is one. With `turn`, b's lane is the other of its pair. */
    bool squares;

    /* What lanes_range() finds. */
    double bound; /* of the exact result, where the tier takes in at most 2/3 */
    int home;     /* of a load or store: an index into Ranges.homes, or CALLER */
    bool enters;  /* a load of the input, or of what the tier before has left */
} LaneStep;

typedef struct {
    LaneStep *steps;
    int step_count;
} LanePart;

typedef struct {
    Stage frame; /* its lanes, loops, cursors and number of parts */
    LanePart *parts;
    bool scans, opens_tier;
    int rise; /* with `opens_tier`: gain grows by this, less the new shift */
    int room; /* with --norm block too: that shift is at most the gain plus this */
} LaneStage;

typedef struct LaneProgram {
    int element_bits; /* 0 in floating point */
    Array *arrays;
    int32_t **integers; /* for each array: those of a fixed-point table, or NULL */
    LaneStage *stages;
    int array_count, stage_count;
    bool block;      /* --norm block: the function returns exponent + gain, or 0 for silence */
    int exponent;    /* of its results */
    int least, most; /* that it can return */
    const struct Noise *noise; /* as measured: see fixed/noise.h */
} LaneProgram;

static inline bool lane_has_constant(const LaneStep *step) {
    return step->op == LANE_MUL || step->op == LANE_ROTATE || step->op == LANE_SIGN;
}

/* A step's `amount`, with a shift cut to the longest that makes a difference. */
static inline int lane_amount(const LaneStep *step, int bits) {
    return step->op == LANE_SHIFT && step->amount < -bits ? -bits : step->amount;
}

static inline LaneStep lane_step(LaneOp op, int a, int b) {
    return (LaneStep){.op = op, .a = a, .b = b, .cursor = LITERAL};
}

static inline bool lanes_has_offsets(const Stage *frame) {
    for (int i = 0; i < frame->cursor_count; i++)
        if (frame->cursors[i].offsets)
            return true;
    return false;
}

/* Returns the new step's index. */
int lanes_append(LanePart *part, LaneStep step);

/* The same, unless the part already has that computation. */
int lanes_share(LanePart *part, LaneStep step);

/* Returns -1 if the part has no such computation. */
int lanes_find(const LanePart *part, const LaneStep *step);

/* One lane of a step's result. */
typedef struct {
    int step, lane;
} LaneSource;

/* Follows a lane back through shuffles. */
LaneSource lanes_trace(const LanePart *part, int lanes, LaneSource source);

/* Sets `live`, and drops the steps that have no effect. */
void lanes_prune(LanePart *part, int lanes);

/* The integer for one of the numbers in a step's constant. */
int32_t lanes_integer(const LaneStep *step, Number number, int bits);

/* lift.c: the steps of a program of linear instructions, without tables. */
LaneProgram lanes_lift(const Program *program);

/* tier.c. A home is a set of loads and stores that share cells, and so an exponent. The
   loads of the input have none, nor but for --norm block do the stores of the results. */
enum { CALLER = -1 };
typedef struct {
    double *homes; /* the bound of each */
    int home_count;
    int results; /* their home */
} Ranges;

/* Sets `bound`, `home`, `enters` and `opens_tier`. It may add stages that copy cells onto
 * themselves. */
Ranges lanes_range(LaneProgram *program, const Shape *shape);

/* scale.c: gives the steps their integer form. False if rounding errors could overflow. */
bool lanes_scale(LaneProgram *program, const Ranges *ranges);

/* scan.c: puts stages before each tier that find its peak. */
void lanes_scan(LaneProgram *program);

/* gather.c: has loads and stores do the work of the shuffles next to them. */
void lanes_gather_part(LanePart *part, const Stage *frame);

/* A stage whose loops and lanes are being changed. Its constants are still listed by the old ones.
 */
typedef struct {
    LaneProgram *program;
    LaneStage *stage;
    int lanes;    /* as they were */
    Cursor clock; /* stands at the old round times `lanes`, plus the old lane */
    int twin;     /* how much further the upper half of a widened vector is */
} LaneFit;

/* tables.c: gives a table to each constant that is more than one number. */
void lanes_tabulate(LaneFit *fit);

/* fit.c: a copy for the unit of a version, with tables. */
LaneProgram *lanes_fit(const LaneProgram *program, int bits, bool helium);

#endif
