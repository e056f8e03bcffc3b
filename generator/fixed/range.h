/* How large each value of some straight-line code can get, over all inputs. Scalar fixed point and
   that in vectors both describe their code to it, one round of a loop at a time. */
#ifndef AMQFT_FIXED_RANGE_H
#define AMQFT_FIXED_RANGE_H

enum { NO_CELL = -1 };

/* What is known of each cell. A twiddle mixes it with its partner, but keeps their modulus. */
typedef struct {
    int count;
    const int *partner; /* the other part of a complex number, or NO_CELL */
    double *bound;      /* on a cell's magnitude */
    double *modulus;    /* on that of the cell and its partner; NULL if none is kept */
} Limits;

/* Without partners it keeps no moduli, which is much quicker for long code. */
Limits limits_new(int count, const int *partner);

/* Lets every cell be anything within a magnitude. */
void limits_reset(const Limits *limits, double magnitude);

typedef struct Survey Survey;

Survey *survey_new(const Limits *limits);

/* These describe a round, and number its values. Loads see the cells as they were before it. */
enum { SURVEY_ZERO = 0 };
int survey_load(Survey *survey, int cell);
int survey_sum(Survey *survey, double p, int a, double q, int b); /* p a + q b */
void survey_store(Survey *survey, int cell, int value);

/* Ends the round, and moves the limits past it. Returns the largest magnitude of each of its
   values, which holds until the next round ends. */
const double *survey_finish(Survey *survey);

#endif
