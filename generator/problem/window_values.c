/* Each window rises over the first half of a span D, and falls in the same way. */
#include "problem/window_values.h"

#include <math.h>

#include "base/bits.h"
#include "base/pool.h"
#include "number/number.h"
#include "problem/problem.h"

#define REAL(name) MPFR_DECL_INIT(name, NUMBER_PRECISION)

const int *window_cosines(WindowKind kind) {
    static const int sums[WINDOW_FILE + 1][6] = {
        [WINDOW_HANN] = {500000000, -500000000},
        [WINDOW_HAMMING] = {540000000, -460000000},
        [WINDOW_BLACKMAN] = {420000000, -500000000, 80000000},
        [WINDOW_BLACKMAN_HARRIS] = {358750000, -488290000, 141280000, -11680000},
        [WINDOW_FLAT_TOP] = {215578950, -416631580, 277263158, -83578947, 6947368}};
    return sums[kind][0] ? sums[kind] : NULL;
}

static void set_angle(mpfr_ptr angle, long numerator, int denominator) {
    mpfr_const_pi(angle, MPFR_RNDN);
    mpfr_mul_si(angle, angle, numerator, MPFR_RNDN);
    mpfr_div_si(angle, angle, denominator, MPFR_RNDN);
}

static void cosine_sum(mpfr_ptr sum, const int *factors, int n, int span) {
    REAL(term);
    mpfr_set_zero(sum, 1);
    for (long k = 0; factors[k]; k++) {
        set_angle(term, 2 * k * n, span);
        mpfr_cos(term, term, MPFR_RNDN);
        mpfr_mul_si(term, term, factors[k], MPFR_RNDN);
        mpfr_add(sum, sum, term, MPFR_RNDN);
    }
    mpfr_div_si(sum, sum, 1000000000, MPFR_RNDN);
}

/* I0(beta sqrt(1 - (2n / span - 1)^2)), as the series of (x^2 / 4)^k / k!^2. */
static void bessel(mpfr_ptr sum, double beta, int n, int span) {
    REAL(quarter);
    REAL(term);
    mpfr_set_d(quarter, beta, MPFR_RNDN);
    mpfr_div_si(quarter, quarter, span, MPFR_RNDN);
    mpfr_sqr(quarter, quarter, MPFR_RNDN);
    mpfr_mul_d(quarter, quarter, (double)n * (span - n), MPFR_RNDN);
    mpfr_set_d(term, 1, MPFR_RNDN);
    mpfr_set_d(sum, 1, MPFR_RNDN);
    for (long k = 1; mpfr_get_d(term, MPFR_RNDN) > 0x1p-120 * mpfr_get_d(sum, MPFR_RNDN); k++) {
        mpfr_mul(term, term, quarter, MPFR_RNDN);
        mpfr_div_si(term, term, k * k, MPFR_RNDN);
        mpfr_add(sum, sum, term, MPFR_RNDN);
    }
}

/* The others are powers of a sine, which for Tukey's reaches 1 early. */
static void sine_power(mpfr_ptr value, WindowCurve curve, int n) {
    int span = curve.span;
    REAL(power);
    double share = curve.kind == WINDOW_TUKEY ? curve.parameter : 1;
    if (2 * n >= share * span) {
        mpfr_set_d(value, 1, MPFR_RNDN);
        return;
    }
    set_angle(value, n, span);
    mpfr_div_d(value, value, share, MPFR_RNDN);
    mpfr_sin(value, value, MPFR_RNDN);
    mpfr_set_d(power,
               curve.kind == WINDOW_POVEY   ? 17
               : curve.kind == WINDOW_TUKEY ? 20
                                            : 10,
               MPFR_RNDN);
    mpfr_div_si(power, power, 10, MPFR_RNDN);
    mpfr_pow(value, value, power, MPFR_RNDN);
}

/* What divides the values of the two windows that are made of Bessel functions. */
static void set_divisor(mpfr_ptr divisor, WindowCurve curve) {
    REAL(term);
    mpfr_set_zero(divisor, 1);
    if (curve.kind == WINDOW_KAISER)
        bessel(divisor, curve.parameter, 1, 2);
    for (int n = 0; curve.kind == WINDOW_KBD && n <= (curve.span + 1) / 2; n++) {
        bessel(term, curve.parameter, n, (curve.span + 1) / 2);
        mpfr_add(divisor, divisor, term, MPFR_RNDN);
    }
}

/* What differs from a short binary fraction only by rounding becomes that fraction. */
static WindowValue rounded(mpfr_ptr value) {
    double high = mpfr_get_d(value, MPFR_RNDN);
    mpfr_sub_d(value, value, high, MPFR_RNDN);
    double low = mpfr_get_d(value, MPFR_RNDN);
    return fabs(high) < 0x1p-170 ? (WindowValue){0}
                                 : (WindowValue){high, fabs(low) < 0x1p-110 * fabs(high) ? 0 : low};
}

static WindowValue *first_half(WindowCurve curve) {
    int span = curve.span;
    WindowValue *values = NEW(WindowValue, span / 2 + 1);
    REAL(value);
    REAL(divisor);
    REAL(running);
    set_divisor(divisor, curve);
    mpfr_set_zero(running, 1);
    for (int n = 0; n <= span / 2; n++) {
        if (window_cosines(curve.kind)) {
            cosine_sum(value, window_cosines(curve.kind), n, span);
        } else if (curve.kind == WINDOW_KAISER) {
            bessel(value, curve.parameter, n, span);
            mpfr_div(value, value, divisor, MPFR_RNDN);
        } else if (curve.kind == WINDOW_KBD) {
            bessel(value, curve.parameter, n, (curve.span + 1) / 2);
            mpfr_add(running, running, value, MPFR_RNDN);
            mpfr_div(value, running, divisor, MPFR_RNDN);
            mpfr_sqrt(value, value, MPFR_RNDN);
        } else {
            sine_power(value, curve, n);
        }
        values[n] = rounded(value);
    }
    return values;
}

static bool same_curve(WindowCurve a, WindowCurve b) {
    return a.kind == b.kind && a.parameter == b.parameter && a.span == b.span;
}

WindowValue window_value(WindowCurve curve, int n) {
    /* The last few are kept, since each is asked for many times. */
    static struct {
        WindowCurve curve;
        WindowValue *values;
    } kept[MAX_RANK];
    static int oldest;
    int i = 0;
    while (i < MAX_RANK && !(kept[i].values && same_curve(kept[i].curve, curve)))
        i++;
    if (i == MAX_RANK) {
        i = oldest;
        oldest = (oldest + 1) % MAX_RANK;
        pool_free(kept[i].values);
        kept[i].curve = curve;
        kept[i].values = pool_keep(first_half(curve));
    }
    return kept[i].values[min_of(n, curve.span - n)];
}
