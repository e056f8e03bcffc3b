#include "audit/algebra.h"

#include <math.h>

#include "base/bits.h"
#include "base/pool.h"

static Real exact_ratio(int numerator, int denominator) {
    return (Real){.residue =
                      residue_multiply((Residue)numerator, residue_invert((Residue)denominator))};
}

static Real exact_number(Number number) {
    return (Real){.residue = number_residue(number)};
}

static Pair exact_root(int k, int period) {
    Residue root = residue_power(residue_root(period), (uint64_t)k);
    Residue conjugate = residue_power(root, (uint64_t)period - 1);
    Residue half = residue_modulus.prime / 2 + 1;
    Residue half_i = residue_multiply(half, residue_root(4));
    return (Pair){{.residue = residue_multiply(residue_add(root, conjugate), half)},
                  {.residue = residue_multiply(residue_subtract(conjugate, root), half_i)}};
}

static Real exact_negation(Real a) {
    return (Real){.residue = residue_negate(a.residue)};
}

static Real exact_sum(Real a, Real b) {
    return (Real){.residue = residue_add(a.residue, b.residue)};
}

static Real exact_product(Real a, Real b) {
    return (Real){.residue = residue_multiply(a.residue, b.residue)};
}

const Algebra algebra_exact = {exact_ratio,    exact_number, exact_root,
                               exact_negation, exact_sum,    exact_product};

/* MPFR makes the constants. For the sums it would take three times the memory, and far longer. */

static Real rounded(mpfr_srcptr value) {
    MPFR_DECL_INIT(rest, NUMBER_PRECISION);
    double high = mpfr_get_d(value, MPFR_RNDN);
    mpfr_sub_d(rest, value, high, MPFR_RNDN);
    return (Real){.high = high, .low = mpfr_get_d(rest, MPFR_RNDN)};
}

static Real precise_ratio(int numerator, int denominator) {
    MPFR_DECL_INIT(value, NUMBER_PRECISION);
    mpfr_set_d(value, numerator, MPFR_RNDN);
    mpfr_div_d(value, value, denominator, MPFR_RNDN);
    return rounded(value);
}

static Real precise_number(Number number) {
    return rounded(number_value(number));
}

static Pair precise_root(int k, int period) {
    MPFR_DECL_INIT(angle, NUMBER_PRECISION);
    MPFR_DECL_INIT(cosine, NUMBER_PRECISION);
    MPFR_DECL_INIT(sine, NUMBER_PRECISION);
    mpfr_const_pi(angle, MPFR_RNDN);
    mpfr_mul_d(angle, angle, 2.0 * k, MPFR_RNDN);
    mpfr_div_d(angle, angle, period, MPFR_RNDN);
    mpfr_sin_cos(sine, cosine, angle, MPFR_RNDN);
    /* Quarter turns are exact, so that a program without an error shows none. */
    if (4LL * k % period == 0)
        return (Pair){{.high = round(rounded(cosine).high)}, {.high = round(rounded(sine).high)}};
    return (Pair){rounded(cosine), rounded(sine)};
}

static Real precise_negation(Real a) {
    return (Real){.high = -a.high, .low = -a.low};
}

/* Knuth's sum of two doubles, with its rounding error. */
static Real two_sum(double a, double b) {
    double sum = a + b;
    double share = sum - a;
    return (Real){.high = sum, .low = (a - (sum - share)) + (b - share)};
}

static Real precise_sum(Real a, Real b) {
    Real sum = two_sum(a.high, b.high);
    return two_sum(sum.high, sum.low + (a.low + b.low));
}

static Real precise_product(Real a, Real b) {
    double high = a.high * b.high;
    return two_sum(high, fma(a.high, b.high, -high) + (a.high * b.low + a.low * b.high));
}

const Algebra algebra_precise = {precise_ratio,    precise_number, precise_root,
                                 precise_negation, precise_sum,    precise_product};

Roots roots_new(const Algebra *algebra, int period) {
    int block = 1 << log2_of(period) / 2;
    Roots roots = {algebra, period, block, NEW(Pair, block), NEW(Pair, period / block + 1)};
    for (int k = 0; k < block; k++)
        roots.fine[k] = algebra->root(k, period);
    for (int k = 0; k * block < period; k++)
        roots.coarse[k] = algebra->root(k * block, period);
    return roots;
}

Pair roots_at(const Roots *roots, long long k) {
    int angle = modulo(k, roots->period);
    Pair coarse = roots->coarse[angle / roots->block];
    int rest = angle % roots->block;
    return rest ? pair_multiply(roots->algebra, coarse, roots->fine[rest]) : coarse;
}

/* Gauss: the root of n is the sum of cos(2 pi k^2 / 4n) over k < 2n. Squares leave it first. */
Real algebra_sqrt(const Algebra *algebra, int n) {
    for (int factor = 2; factor <= n / factor; factor++)
        if (n % (factor * factor) == 0)
            return algebra->multiply(algebra->ratio(factor, 1),
                                     algebra_sqrt(algebra, n / (factor * factor)));
    Roots roots = roots_new(algebra, 4 * n);
    Real sum = {0};
    for (long long k = 0; k < 2LL * n; k++)
        sum = algebra->add(sum, roots_at(&roots, k * k).re);
    return sum;
}
