#include "problem/window.h"

#include <math.h>
#include <string.h>

#include "base/bits.h"
#include "problem/kind.h"

const char *const window_words[] = {"hann", "hamming", "blackman", "sine", "vorbis", NULL};

int window_length(const Problem *problem, int dimension) {
    return problem_length(problem, dimension) *
           (transform_kind(problem->transform)->lapped ? 2 : 1);
}

/* For a number that obeys no identity. Equal keys give equal numbers. */
static Number opaque_number(uint64_t key, mpfr_srcptr value) {
    uint64_t hash = hash_mix(hash_mix(0x243f6a8885a308d3U, key), 0x13198a2e03707344U);
    return number_make(hash % residue_modulus.prime, value);
}

/* A short binary fraction such as 0, 1 or 0.5 stays itself, so that its product can be dropped.
   The residue of a long one could equal that of another, since the prime is close to 2^61. */
static Number file_weight(double value) {
    if (fabs(value) <= 256 && 256 * value == round(256 * value))
        return number_from_double(value);
    double magnitude = fabs(value);
    uint64_t bits = 0;
    memcpy(&bits, &magnitude, sizeof bits);
    MPFR_DECL_INIT(exact, NUMBER_PRECISION);
    mpfr_set_d(exact, magnitude, MPFR_RNDN);
    return value < 0 ? number_negate(opaque_number(bits, exact)) : opaque_number(bits, exact);
}

static Number vorbis_weight(Number sine) {
    if (sine == NUMBER_ONE)
        return sine;
    MPFR_DECL_INIT(value, NUMBER_PRECISION);
    mpfr_const_pi(value, MPFR_RNDN);
    mpfr_mul(value, value, number_value(sine), MPFR_RNDN);
    mpfr_mul(value, value, number_value(sine), MPFR_RNDN);
    mpfr_div_2ui(value, value, 1, MPFR_RNDN);
    mpfr_sin(value, value, MPFR_RNDN);
    return opaque_number(~number_residue(sine), value);
}

/* Periodic, as SciPy's get_window, whose window of one point is 1. */
static Number cosine_sum(WindowKind kind, int length, int n) {
    static const int hundredths[][3] = {
        [WINDOW_HANN] = {50, -50}, [WINDOW_HAMMING] = {54, -46}, [WINDOW_BLACKMAN] = {42, -50, 8}};
    if (length == 1)
        return NUMBER_ONE;
    Number sum = NUMBER_ZERO;
    for (int k = 0; k < 3 && hundredths[kind][k]; k++) {
        Number factor = number_divide(number_integer(hundredths[kind][k]), number_integer(100));
        sum = number_add(sum, number_multiply(factor, number_cos((long long)k * n, length)));
    }
    return sum;
}

Number window_weight(const Window *window, int length, int n) {
    if (window->kind == WINDOW_FILE)
        return file_weight(window->values[n]);
    if (window->kind != WINDOW_SINE && window->kind != WINDOW_VORBIS)
        return cosine_sum(window->kind, length, n);
    Number sine = number_sin(2 * n + 1, 4 * length);
    return window->kind == WINDOW_SINE ? sine : vorbis_weight(sine);
}

uint64_t window_root_order(const Window *window, int length) {
    return window->kind == WINDOW_FILE ? 1 : 4 * (uint64_t)length;
}
