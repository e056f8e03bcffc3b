/* The reference FFT against plain sums, and the definitions against known values. */
#include <math.h>

#include "audit/random.h"
#include "audit/reference.h"
#include "base/pool.h"
#include "problem/shape.h"
#include "support/suite.h"

static Definition define(Spec spec) {
    spec_resolve(&spec, false);
    return definition_of(&spec);
}

static void for_each_definition(void (*check)(const Definition *)) {
    for (Transform transform = CDFT; transform <= DST4; transform++)
        for (int power = 4; power <= 32; power *= 2)
            for (Norm norm = NORM_NONE; norm <= NORM_FORWARD; norm++)
                for (int inverse = 0; inverse < 2; inverse++) {
                    Definition definition =
                        define((Spec){.problem.size = transform_size_near(transform, power),
                                      .problem.transform = transform,
                                      .problem.norm = norm,
                                      .problem.inverse = inverse});
                    check(&definition);
                }
}

/* What input `from` adds to output `to`. Multiplying by i is a quarter turn. */
static Number coefficient(const Definition *definition, int from, int to) {
    Term in = definition->inputs[from];
    Term out = definition->outputs[to];
    int period = definition->period;
    int angle = (definition->positive ? 1 : -1) * in.index * out.index +
                (in.imaginary - out.imaginary) * period / 4;
    return number_multiply(number_cos(angle, period), number_root_two(in.weight + out.weight));
}

/* Small integers are inputs that residues, MPFR and exact numbers all hold. */
static void compare_with_the_plain_sum(const Definition *definition) {
    int count = definition->arrays * definition->length;
    Number *inputs = NEW(Number, count);
    Residue *exact = NEW(Residue, count);
    Precise *precise = precise_new(count);
    uint64_t seed = 1;
    for (int i = 0; i < count; i++) {
        inputs[i] = number_integer((int)(random_word(&seed) % 201) - 100);
        exact[i] = number_residue(inputs[i]);
        mpfr_set_d(precise[i].value, number_to_double(inputs[i]), MPFR_RNDN);
    }
    reference_run(reference_exact(definition), exact);
    reference_run(reference_precise(definition), precise);
    for (int to = 0; to < count; to++) {
        Number sum = NUMBER_ZERO;
        for (int from = 0; from < count; from++)
            sum = number_add(sum, number_multiply(coefficient(definition, from, to), inputs[from]));
        ck_assert_uint_eq(exact[to], number_residue(sum));
        mpfr_sub(precise[to].value, precise[to].value, number_value(sum), MPFR_RNDN);
        ck_assert_double_lt(fabs(mpfr_get_d(precise[to].value, MPFR_RNDN)), 1e-30);
    }
}

START_TEST(the_fft_equals_the_plain_sum) {
    for_each_definition(compare_with_the_plain_sum);
}

enum { MOST = 6 };

static void expect(Spec spec, const double inputs[MOST], const double outputs[MOST]) {
    Definition definition = define(spec);
    ENSURE(definition.length <= MOST);
    Precise *x = precise_new(definition.length);
    for (int i = 0; i < definition.length; i++)
        mpfr_set_d(x[i].value, inputs[i], MPFR_RNDN);
    reference_run(reference_precise(&definition), x);
    for (int i = 0; i < definition.length; i++)
        ck_assert_double_eq_tol(mpfr_get_d(x[i].value, MPFR_RNDN), outputs[i], 1e-12);
}

START_TEST(definitions_give_known_values) {
    static const double x[MOST] = {1, 2, 4, 8, NAN, NAN};
    Spec real = {.problem.size = 4, .problem.transform = RDFT};
    expect(real, x, (double[MOST]){15, -5, -3, 6});
    real.problem.layout = LAYOUT_HALFCOMPLEX;
    expect(real, x, (double[MOST]){15, -3, -5, 6});
    real.problem.layout = LAYOUT_PADDED;
    expect(real, x, (double[MOST]){15, 0, -3, 6, -5, 0});
    expect((Spec){.problem.size = 2, .problem.type = TYPE_Q15}, x,
           (double[MOST]){2.5, 5, -1.5, -3});
    expect((Spec){.problem.size = 3, .problem.transform = DCT1}, x, (double[MOST]){9, -3, 1});
    expect((Spec){.problem.size = 2, .problem.transform = DCT2}, x, (double[MOST]){6, -M_SQRT2});
    expect((Spec){.problem.size = 2, .problem.transform = DST3}, x,
           (double[MOST]){M_SQRT2 + 2, M_SQRT2 - 2});
}

SUITE("reference", the_fft_equals_the_plain_sum, definitions_give_known_values)
