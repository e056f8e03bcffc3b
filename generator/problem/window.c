#include "problem/window.h"

#include <math.h>
#include <string.h>

#include "base/bits.h"
#include "base/pool.h"
#include "problem/kind.h"

const char *const window_words[] = {
    "hann",    "hamming", "blackman", "sine",  "vorbis", "sqrt-hann", "blackmanharris",
    "flattop", "povey",   "kaiser",   "tukey", "kbd",    "none",      NULL};

const WindowForm *window_form(WindowKind kind) {
    static const WindowForm forms[WINDOW_FILE + 1] = {
        [WINDOW_HANN] = {.formula = "0.5 - 0.5 cos(2 pi n / D)", .periodic = true},
        [WINDOW_HAMMING] = {.formula = "0.54 - 0.46 cos(2 pi n / D)", .periodic = true},
        [WINDOW_BLACKMAN] = {.formula = "0.42 - 0.5 cos(2 pi n / D) + 0.08 cos(4 pi n / D)",
                             .periodic = true},
        [WINDOW_SINE] = {.formula = "sin(pi (n + 1/2) / L)"},
        [WINDOW_VORBIS] = {.formula = "sin(pi/2 sin^2(pi (n + 1/2) / L))"},
        [WINDOW_SQRT_HANN] = {.formula = "sin(pi n / D)", .periodic = true},
        [WINDOW_BLACKMAN_HARRIS] =
            {.formula = "0.35875 - 0.48829 cos(a) + 0.14128 cos(2a) - 0.01168 cos(3a),\n"
                        "where a = 2 pi n / D",
             .periodic = true},
        [WINDOW_FLAT_TOP] =
            {.formula = "0.21557895 - 0.41663158 cos(a) + 0.277263158 cos(2a)\n"
                        "- 0.083578947 cos(3a) + 0.006947368 cos(4a), where a = 2 pi n / D",
             .periodic = true},
        [WINDOW_POVEY] = {.formula = "(0.5 - 0.5 cos(2 pi n / (L - 1)))^0.85"},
        [WINDOW_KAISER] = {.formula = "I0(beta sqrt(1 - (2n / D - 1)^2)) / I0(beta)",
                           .parameter = "beta",
                           .periodic = true},
        [WINDOW_TUKEY] = {.formula = "sin^2(pi n / (alpha D)) for n < alpha D / 2,\n"
                                     "the same for D - n, and 1 between",
                          .parameter = "alpha",
                          .periodic = true},
        [WINDOW_KBD] = {.formula = "w(L-1-n) = sqrt(S(n) / S(L/2)) for n < L/2, where S(n) is\n"
                                   "the sum of I0(beta sqrt(1 - (4j / L - 1)^2)) over j = 0..n",
                        .parameter = "beta"},
        [WINDOW_NONE] = {.formula = "1"}};
    return &forms[kind];
}

const Window *window_along(const Window *window, int dimension) {
    for (; window && window->next && dimension > 0; dimension--)
        window = window->next;
    return window && window->kind != WINDOW_NONE ? window : NULL;
}

int window_length(const Problem *problem, int dimension) {
    if (problem->samples[dimension])
        return problem->samples[dimension];
    return problem_length(problem, dimension) *
           (transform_kind(problem->transform)->lapped ? 2 : 1);
}

static void check_count(const Problem *problem, const Window *window, int length) {
    const char *advice = NULL;
    for (int i = 0; i < COUNT_OF(window->doubts) && !advice; i++)
        advice = window->doubts[i].count == length ? window->doubts[i].advice : NULL;
    if (window->count != length)
        refuse("%s, line %d: the window %s; it has %d number%s, and -N %s -t %s needs %d%s%s%s",
               window->path, window->lines[min_of(length, window->count - 1)],
               window->count < length ? "ends too soon" : "goes on too long", window->count,
               window->count == 1 ? "" : "s", problem_size_text(problem),
               transform_words[problem->transform], length,
               problem_rank(problem) > 1 ? " along an axis" : "", advice ? "; " : "",
               advice ? advice : "");
}

void window_check(const Problem *problem) {
    int listed = 0;
    for (const Window *window = problem->window; window; window = window->next)
        listed++;
    if (listed > 1 && listed != problem_rank(problem))
        refuse("--window lists %d windows, but -N %s has %d ax%s; give one window, or one for each "
               "axis",
               listed, problem_size_text(problem), problem_rank(problem),
               problem_rank(problem) > 1 ? "es" : "is");
    for (int d = 0; d < problem_rank(problem); d++) {
        const Window *window = problem_window(problem, d);
        int length = window_length(problem, d);
        if (window && window->kind == WINDOW_FILE)
            check_count(problem, window, length);
        if (window && window->kind == WINDOW_KBD && length % 2)
            refuse("--window %s needs an even length, and here it would have %d weights; choose "
                   "another length or window",
                   window->name, length);
    }
}

/* For a number that obeys no identity. Equal keys give equal numbers. */
static Number opaque_number(uint64_t key, mpfr_srcptr value) {
    uint64_t hash = hash_mix(hash_mix(0x243f6a8885a308d3U, key), 0x13198a2e03707344U);
    return number_make(hash % residue_modulus.prime, value);
}

static uint64_t bits_of(double value) {
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

/* A short binary fraction such as 0, 1 or 0.5 stays itself, so that its product can be dropped.
   The residue of a long one could equal that of another, since the prime is close to 2^61. */
static Number number_of(WindowValue value) {
    if (value.low == 0 && fabs(value.high) <= 256 && 256 * value.high == round(256 * value.high))
        return number_from_double(value.high);
    if (value.high < 0)
        return number_negate(number_of((WindowValue){-value.high, -value.low}));
    MPFR_DECL_INIT(exact, NUMBER_PRECISION);
    mpfr_set_d(exact, value.high, MPFR_RNDN);
    mpfr_add_d(exact, exact, value.low, MPFR_RNDN);
    uint64_t key = bits_of(value.high);
    return opaque_number(value.low == 0 ? key : hash_mix(key, bits_of(value.low)), exact);
}

Number weight_from_file(double value) {
    return number_of((WindowValue){value, 0});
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

static Number cosine_sum(const int *billionths, int length, int n) {
    Number sum = NUMBER_ZERO;
    for (int k = 0; billionths[k]; k++) {
        Number factor =
            number_divide(number_integer(billionths[k] / 10000000), number_integer(100));
        sum = number_add(sum, number_multiply(factor, number_cos((long long)k * n, length)));
    }
    return sum;
}

/* Those share constants with the transform. A symmetric form would need roots of order L - 1. */
static bool is_made_of_roots(const Window *window) {
    return window && window->kind <= WINDOW_SQRT_HANN && !window->symmetric;
}

Number window_weight(const Window *window, int length, int n) {
    if (!window)
        return NUMBER_ONE;
    if (window->kind == WINDOW_FILE)
        return weight_from_file(window->values[n]);
    if (length == 1) /* as in SciPy */
        return NUMBER_ONE;
    if (!is_made_of_roots(window)) {
        int span = window_form(window->kind)->periodic && !window->symmetric ? length : length - 1;
        WindowValue value = window_value((WindowCurve){window->kind, window->parameter, span}, n);
        return fabs(value.high) < window->least ? NUMBER_ZERO : number_of(value);
    }
    if (window_cosines(window->kind))
        return cosine_sum(window_cosines(window->kind), length, n);
    if (window->kind == WINDOW_SQRT_HANN)
        return number_sin(2LL * n, 4 * length);
    Number sine = number_sin(2 * n + 1, 4 * length);
    return window->kind == WINDOW_SINE ? sine : vorbis_weight(sine);
}

uint64_t window_root_order(const Window *window, int length) {
    return is_made_of_roots(window) ? 4 * (uint64_t)length : 1;
}
