/* The residue of a result is found first, so MPFR works only on numbers that are new. */
#include "graph/number.h"

#include "base/bits.h"
#include "base/map.h"
#include "base/pool.h"

typedef struct {
    Residue residue;
    Residue reciprocal; /* 0 until it is needed */
    Number negative;    /* NUMBER_ZERO until it is needed */
    mpfr_t value;
} Entry;

static Entry *entries;
static int entry_count;
static Map by_residue;

/* Finds the number with this residue, or makes it; then the caller sets its value. */
static Number intern(Residue residue, bool *is_new) {
    int *slot = map_slot(&by_residue, residue);
    *is_new = *slot == MAP_ABSENT;
    if (*is_new) {
        *slot = entry_count;
        Entry *entry = APPEND(entries, entry_count);
        entry->residue = residue;
        mpfr_init2(entry->value, NUMBER_PRECISION);
    }
    return *slot;
}

/* Makes the numbers that have names, in the order of their handles. */
static void start(void) {
    static const double values[] = {0, 1, -1, 0.5, 2};
    static const Residue residues[] = {0, 1, RESIDUE_PRIME - 1, RESIDUE_PRIME / 2 + 1, 2};
    entries = pool_keep(NEW(Entry, 1));
    for (int i = 0; i < COUNT_OF(values); i++) {
        bool is_new = false;
        Number named = intern(residues[i], &is_new);
        mpfr_set_d(entries[named].value, values[i], MPFR_RNDN);
    }
}

static Entry *entry_of(Number a) {
    if (!entries)
        start();
    return &entries[a];
}

/* The number with this residue. `*value` is where to put its value, or NULL if it has one. */
static Number number_with(Residue residue, mpfr_ptr *value) {
    if (!entries)
        start();
    bool is_new = false;
    Number number = intern(residue, &is_new);
    *value = is_new ? entries[number].value : NULL;
    return number;
}

Number number_integer(int n) {
    Residue magnitude = (Residue)(n < 0 ? -(long long)n : n);
    mpfr_ptr value = NULL;
    Number number = number_with(n < 0 ? residue_negate(magnitude) : magnitude, &value);
    if (value)
        mpfr_set_si(value, n, MPFR_RNDN);
    return number;
}

/* cos(2 pi angle / RESIDUE_MAX_ORDER) in the first quadrant. */
static Number quadrant_cosine(int angle) {
    static Map by_angle;
    int *slot = map_slot(&by_angle, (uint64_t)angle);
    if (*slot != MAP_ABSENT)
        return *slot;
    Residue turn = residue_power(residue_root(RESIDUE_MAX_ORDER), (uint64_t)angle);
    Residue twice = residue_add(turn, residue_power(turn, RESIDUE_MAX_ORDER - 1));
    mpfr_ptr value = NULL;
    *slot = number_with(residue_multiply(twice, number_residue(NUMBER_HALF)), &value);
    if (value) {
        mpfr_const_pi(value, MPFR_RNDN);
        mpfr_mul_d(value, value, 2.0 * angle / RESIDUE_MAX_ORDER, MPFR_RNDN);
        mpfr_cos(value, value, MPFR_RNDN);
    }
    return *slot;
}

Number number_cos(long long k, int period) {
    enum { FULL = RESIDUE_MAX_ORDER };
    ENSURE(is_power_of_two(period) && period <= FULL);
    int angle = (int)((k % period + period) % period) * (FULL / period);
    angle = min_of(angle, FULL - angle);
    return angle <= FULL / 4 ? quadrant_cosine(angle)
                             : number_negate(quadrant_cosine(FULL / 2 - angle));
}

Number number_sin(long long k, int period) {
    return period < 4 ? NUMBER_ZERO : number_cos(period / 4 - k, period);
}

Number number_root_two(int exponent) {
    Number step = number_cos(1, 8);
    if (exponent > 0)
        step = number_multiply(step, NUMBER_TWO);
    Number power = NUMBER_ONE;
    for (int i = max_of(exponent, -exponent); i > 0; i--)
        power = number_multiply(power, step);
    return power;
}

Number number_negate(Number a) {
    if (a != NUMBER_ZERO && entry_of(a)->negative == NUMBER_ZERO) {
        Number negative = number_multiply(NUMBER_MINUS_ONE, a);
        entry_of(a)->negative = negative;
    }
    return entry_of(a)->negative;
}

typedef int Operation(mpfr_ptr, mpfr_srcptr, mpfr_srcptr, mpfr_rnd_t);

static Number combine(Residue residue, Operation *operation, Number a, Number b) {
    mpfr_ptr value = NULL;
    Number number = number_with(residue, &value);
    if (value)
        operation(value, entries[a].value, entries[b].value, MPFR_RNDN);
    return number;
}

Number number_add(Number a, Number b) {
    return combine(residue_add(number_residue(a), number_residue(b)), mpfr_add, a, b);
}

Number number_multiply(Number a, Number b) {
    if (a == NUMBER_ONE || b == NUMBER_ONE)
        return a == NUMBER_ONE ? b : a;
    return combine(residue_multiply(number_residue(a), number_residue(b)), mpfr_mul, a, b);
}

Number number_divide(Number a, Number b) {
    ENSURE(b != NUMBER_ZERO);
    Entry *divisor = entry_of(b);
    if (!divisor->reciprocal)
        divisor->reciprocal = residue_invert(divisor->residue);
    return combine(residue_multiply(number_residue(a), divisor->reciprocal), mpfr_div, a, b);
}

Residue number_residue(Number a) {
    return entry_of(a)->residue;
}

int number_sign(Number a) {
    return (mpfr_sgn)(number_value(a));
}

Number number_abs(Number a) {
    return number_sign(a) < 0 ? number_negate(a) : a;
}

double number_to_double(Number a) {
    return mpfr_get_d(number_value(a), MPFR_RNDN);
}

mpfr_srcptr number_value(Number a) {
    return entry_of(a)->value;
}
