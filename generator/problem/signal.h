/* The paper's signal types: which samples exist, and which harmonics are wanted. */
#ifndef AMQFT_PROBLEM_SIGNAL_H
#define AMQFT_PROBLEM_SIGNAL_H

typedef enum { CONTEXT_DC, CONTEXT_DS, CONTEXT_RE, CONTEXT_CX } Context;

/* Which samples exist, then which harmonics are wanted: t all, e even, o odd. */
typedef enum { TT, ET, TE, OT, TO, OE, EO, OO, PARITY_COUNT } Parities;

typedef struct {
    Context context;
    Parities parities;
    int period;
} SignalType;

/* first, first + step, ..., last; empty if last < first. */
typedef struct {
    int first, last, step;
} Indices;

const char *signal_name(SignalType type); /* "dc_tt" */

/* For the contexts dc and ds. */
Indices signal_samples(SignalType type);
Indices signal_harmonics(SignalType type);

static inline int indices_count(Indices indices) {
    return indices.last < indices.first ? 0 : (indices.last - indices.first) / indices.step + 1;
}

#endif
