/* The residue of a result is found first, so MPFR works only on numbers that are new. */
#include "number/number.h"

#include <math.h>

#include "base/bits.h"
#include "base/map.h"
#include "base/pool.h"

/* Of a number and its negative. */
typedef struct {
    Residue residue;
    Residue reciprocal; /* 0 until it is needed */
    int field;
    mpfr_t values[2]; /* they share their digits */
    mp_limb_t digits[NUMBER_PRECISION / GMP_NUMB_BITS];
} Entry;

/* The cosines of a period's first quadrant, each plus one; 0 until it is needed. */
typedef struct {
    int period;
    Number *cosines;
    Residue root;
} Quadrant;

typedef struct {
    Modulus modulus;
    Map by_residue; /* the smaller of the two */
    Quadrant *quadrants;
    int quadrant_count;
} Field;

/* Entries lie in blocks, because MPFR points at their digits. */
enum { NAMED = NUMBER_TWO / 2 + 1, BLOCK = 1024 };
static struct { Entry *entries; } * blocks;
static int block_count, entry_count;

static Field *fields;
static int field_count, in_use;

static Entry *stored(Number a) {
    return &blocks[a / 2 / BLOCK].entries[a / 2 % BLOCK];
}

static Number add_entry(Residue residue) {
    if (entry_count % BLOCK == 0)
        APPEND(blocks, block_count)->entries = pool_keep(NEW(Entry, BLOCK));
    Entry *entry = stored(2 * entry_count);
    entry->residue = residue;
    entry->field = in_use;
    (mpfr_custom_init_set)(entry->values[0], MPFR_ZERO_KIND, 0, NUMBER_PRECISION, entry->digits);
    return 2 * entry_count++;
}

/* Makes the numbers that have names, in the order of their handles, and the first field. */
static void start(void) {
    static const double values[NAMED] = {0, 1, 0.5, 2};
    if (fields)
        return;
    blocks = pool_keep(pool_allocate(1, sizeof *blocks));
    fields = pool_keep(NEW(Field, 1));
    APPEND(fields, field_count)->modulus = residue_modulus;
    for (int i = 0; i < NAMED; i++)
        mpfr_set_d(stored(add_entry(0))->values[0], values[i], MPFR_RNDN);
    number_use_field(0);
}

int number_field(uint64_t order) {
    start();
    Modulus modulus = residue_find_modulus(order);
    for (int i = 0; i < field_count; i++)
        if (fields[i].modulus.order == modulus.order)
            return i;
    if (!modulus.prime)
        return -1;
    APPEND(fields, field_count)->modulus = modulus;
    return field_count - 1;
}

static int *slot_of(Residue residue) {
    Residue negative = residue_negate(residue);
    return map_slot(&fields[in_use].by_residue, residue < negative ? residue : negative);
}

void number_use_field(int field) {
    start();
    in_use = field;
    residue_modulus = fields[field].modulus;
    const Residue residues[NAMED] = {0, 1, residue_modulus.prime / 2 + 1, 2};
    for (int i = 0; i < NAMED; i++) {
        Entry *entry = stored(2 * i);
        entry->residue = residues[i];
        entry->field = field;
        entry->reciprocal = 0;
        *slot_of(residues[i]) = 2 * i;
    }
}

static Entry *entry_of(Number a) {
    start();
    return stored(a);
}

/* The number with this residue. `*value` is where to put its value, or NULL if it has one. */
static Number number_with(Residue residue, mpfr_ptr *value) {
    start();
    int *slot = slot_of(residue);
    *value = NULL;
    if (*slot == MAP_ABSENT) {
        *slot = add_entry(residue);
        *value = stored(*slot)->values[0];
    }
    return *slot + (stored(*slot)->residue != residue);
}

Number number_make(Residue residue, mpfr_srcptr value) {
    mpfr_ptr own = NULL;
    Number number = number_with(residue, &own);
    if (own)
        mpfr_set(own, value, MPFR_RNDN);
    return number;
}

Number number_from_double(double value) {
    int exponent = 0;
    Residue digits = (Residue)ldexp(frexp(fabs(value), &exponent), 53);
    exponent -= 53;
    Residue base = number_residue(exponent < 0 ? NUMBER_HALF : NUMBER_TWO);
    digits = residue_multiply(digits, residue_power(base, (uint64_t)max_of(exponent, -exponent)));
    MPFR_DECL_INIT(exact, NUMBER_PRECISION);
    mpfr_set_d(exact, value, MPFR_RNDN);
    return number_make(value < 0 ? residue_negate(digits) : digits, exact);
}

Number number_integer(int n) {
    return number_from_double(n);
}

static Number quadrant_cosine(const Quadrant *quadrant, int angle) {
    Residue turn = residue_power(quadrant->root, (uint64_t)angle);
    Residue back = residue_power(quadrant->root, (uint64_t)(quadrant->period - angle));
    mpfr_ptr value = NULL;
    Number number =
        number_with(residue_multiply(residue_add(turn, back), number_residue(NUMBER_HALF)), &value);
    /* In lowest terms, so that the last digit is the same whichever period asks first. */
    int common = (int)gcd_of((uint64_t)angle, (uint64_t)quadrant->period);
    if (value) {
        mpfr_const_pi(value, MPFR_RNDN);
        mpfr_mul_si(value, value, 2L * (angle / common), MPFR_RNDN);
        mpfr_div_si(value, value, quadrant->period / common, MPFR_RNDN);
        mpfr_cos(value, value, MPFR_RNDN);
    }
    return number;
}

static const Quadrant *quadrant_of(int period) {
    start();
    Field *field = &fields[in_use];
    for (int i = field->quadrant_count - 1; i >= 0; i--)
        if (field->quadrants[i].period == period)
            return &field->quadrants[i];
    if (!field->quadrants)
        field->quadrants = pool_keep(NEW(Quadrant, 1));
    Quadrant *quadrant = APPEND(field->quadrants, field->quadrant_count);
    *quadrant = (Quadrant){period, pool_keep(NEW(Number, period / 4 + 1)), residue_root(period)};
    return quadrant;
}

Number number_cos(long long k, int period) {
    if (period % 2)
        return number_cos(2 * k, 2 * period);
    int angle = modulo(k, period);
    angle = min_of(angle, period - angle);
    bool negative = 4 * angle > period;
    angle = negative ? period / 2 - angle : angle;
    const Quadrant *quadrant = quadrant_of(period);
    if (!quadrant->cosines[angle])
        quadrant->cosines[angle] = quadrant_cosine(quadrant, angle) + 1;
    Number cosine = quadrant->cosines[angle] - 1;
    return negative ? number_negate(cosine) : cosine;
}

Number number_sin(long long k, int period) {
    int parts = period % 4 ? 4 : 1;
    return number_cos(parts * (long long)period / 4 - parts * k, parts * period);
}

/* Gauss: the sum of e^(2 pi i k^2 / n) over a period is the root of an odd n, or i times that. */
Number number_sqrt(int n) {
    if (n % 2 == 0)
        return number_multiply(number_root_two(1), number_sqrt(n / 2));
    Residue root = residue_root(n);
    Residue sum = 0;
    for (uint64_t k = 0; k < (uint64_t)n; k++)
        sum = residue_add(sum, residue_power(root, k * k % (uint64_t)n));
    if (n % 4 == 3)
        sum = residue_multiply(sum, residue_negate(residue_root(4)));
    MPFR_DECL_INIT(value, NUMBER_PRECISION);
    mpfr_sqrt_ui(value, (unsigned long)n, MPFR_RNDN);
    return number_make(sum, value);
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

typedef int Operation(mpfr_ptr, mpfr_srcptr, mpfr_srcptr, mpfr_rnd_t);

static Number combine(Residue residue, Operation *operation, Number a, Number b) {
    mpfr_ptr value = NULL;
    Number number = number_with(residue, &value);
    if (value)
        operation(value, number_value(a), number_value(b), MPFR_RNDN);
    return number;
}

Number number_add(Number a, Number b) {
    return combine(residue_add(number_residue(a), number_residue(b)), mpfr_add, a, b);
}

Number number_multiply(Number a, Number b) {
    if (a == NUMBER_ZERO || b == NUMBER_ZERO)
        return NUMBER_ZERO;
    if (a / 2 == NUMBER_ONE / 2 || b / 2 == NUMBER_ONE / 2)
        return a ^ b ^ NUMBER_ONE;
    return combine(residue_multiply(number_residue(a), number_residue(b)), mpfr_mul, a, b);
}

Number number_divide(Number a, Number b) {
    ENSURE(b != NUMBER_ZERO);
    if (b / 2 == NUMBER_ONE / 2)
        return number_multiply(a, b);
    Entry *divisor = entry_of(b);
    if (!divisor->reciprocal)
        divisor->reciprocal = residue_invert(divisor->residue);
    Residue quotient = residue_multiply(number_residue(a), divisor->reciprocal);
    return combine(b % 2 ? residue_negate(quotient) : quotient, mpfr_div, a, b);
}

Residue number_residue(Number a) {
    ENSURE(entry_of(a)->field == in_use);
    return a % 2 ? residue_negate(stored(a)->residue) : stored(a)->residue;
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
    Entry *entry = entry_of(a);
    if (a % 2) {
        *entry->values[1] = *entry->values[0];
        mpfr_neg(entry->values[1], entry->values[1], MPFR_RNDN);
    }
    return entry->values[a % 2];
}
