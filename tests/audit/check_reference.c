/* The reference against plain sums over the Shape, and the definitions against known values. */
#include <math.h>

#include "audit/random.h"
#include "audit/reference.h"
#include "base/pool.h"
#include "problem/shape.h"
#include "problem/window.h"
#include "support/suite.h"

static void use_field_of(const Problem *problem) {
    number_use_field(number_field(problem_root_order(problem)));
}

/* What one input adds to one output, by the Shape. Multiplying by i is a quarter turn. */
static Number coefficient(const Problem *problem, const Shape *shape, Element in, Element out) {
    int period = shape->signal.period;
    long long angle = (long long)in.index * out.index;
    Number root = NUMBER_ZERO;
    if (transform_is_dft(problem->transform))
        root = number_cos((problem->inverse ? 4 : -4) * angle +
                              (long long)(in.imaginary - out.imaginary) * period,
                          4 * period);
    else
        root = (shape->signal.context == CONTEXT_DC ? number_cos : number_sin)(angle, period);
    return number_multiply(number_multiply(root, shape->scale),
                           number_multiply(in.weight, out.weight));
}

/* Small integers are inputs that residues, doubles and exact numbers all hold. */
static void compare_with_the_plain_sum(Spec spec) {
    spec_resolve(&spec, false);
    use_field_of(&spec.problem);
    Shape shape = transform_shape(&spec);
    Definition definition = definition_of(&spec.problem);
    int count = shape.in.length;
    ck_assert_int_eq(definition.in.length, count);
    ck_assert_int_eq(definition.out.length, shape.out.length);
    Number *inputs = NEW(Number, count);
    Real *exact = NEW(Real, count + shape.out.length);
    Real *precise = NEW(Real, count + shape.out.length);
    uint64_t seed = 1;
    for (int i = 0; i < count; i++) {
        inputs[i] = number_integer((int)(random_word(&seed) % 201) - 100);
        exact[i].residue = number_residue(inputs[i]);
        precise[i].high = number_to_double(inputs[i]);
    }
    reference_run(reference_new(&definition, &algebra_exact), exact, exact + count);
    reference_run(reference_new(&definition, &algebra_precise), precise, precise + count);
    for (int to = 0; to < shape.out.length; to++) {
        ck_assert(definition.out.terms[to].used == side_element(&shape.out, to).used);
        if (!side_element(&shape.out, to).used)
            continue;
        Number sum = NUMBER_ZERO;
        for (int from = 0; from < count; from++)
            if (side_element(&shape.in, from).used)
                sum = number_add(
                    sum, number_multiply(inputs[from], coefficient(&spec.problem, &shape,
                                                                   side_element(&shape.in, from),
                                                                   side_element(&shape.out, to))));
        ck_assert_uint_eq(exact[count + to].residue, number_residue(sum));
        MPFR_DECL_INIT(error, NUMBER_PRECISION);
        mpfr_sub_d(error, number_value(sum), precise[count + to].high, MPFR_RNDN);
        ck_assert_double_lt(fabs(mpfr_get_d(error, MPFR_RNDN) - precise[count + to].low), 1e-26);
    }
}

START_TEST(the_fft_equals_the_plain_sum) {
    static const int sizes[] = {1, 2, 3, 4, 6, 9, 16, 37, 74};
    for (Transform transform = CDFT; transform <= MDCT; transform++)
        for (int i = 0; i < COUNT_OF(sizes); i++)
            for (int way = 0; way < 8; way++) {
                Problem problem = {transform, sizes[i], .norm = (Norm)(NORM_NONE + way / 2),
                                   .inverse = way % 2};
                const Kind *kind = transform_kind(transform);
                if (sizes[i] >= kind->smallest && (!kind->even || sizes[i] % 2 == 0) &&
                    (sizes[i] < 32 || problem.norm == NORM_ORTHO))
                    compare_with_the_plain_sum((Spec){.problem = problem});
            }
}

START_TEST(so_it_does_with_windows_in_every_real_layout) {
    for (WindowKind kind = WINDOW_HANN; kind < WINDOW_NONE; kind++)
        for (int way = 0; way < 4; way++) {
            Window window = {.kind = kind};
            Problem problem = {
                .size = 6, .window = &window, .inverse = way % 2, .out_of_place = way / 2};
            for (problem.transform = CDFT; problem.transform <= MDCT; problem.transform++)
                compare_with_the_plain_sum((Spec){.problem = problem});
            problem.transform = RDFT;
            int step = kind == WINDOW_KBD ? 2 : 1; /* that window has no odd length */
            for (problem.size = step; problem.size <= 5; problem.size += step)
                for (problem.layout = LAYOUT_PACKED; problem.layout <= LAYOUT_PADDED;
                     problem.layout++)
                    compare_with_the_plain_sum((Spec){.problem = problem});
        }
}

enum { MOST = 8 };

static void expect(Problem problem, const double inputs[MOST], const double outputs[MOST]) {
    Spec spec = {.problem = problem};
    spec_resolve(&spec, false);
    Definition definition = definition_of(&spec.problem);
    ENSURE(definition.out.length <= MOST);
    Real x[MOST] = {0};
    Real y[MOST] = {0};
    for (int i = 0; i < MOST; i++)
        x[i].high = inputs[i];
    reference_run(reference_new(&definition, &algebra_precise), x, y);
    for (int i = 0; i < definition.out.length; i++)
        ck_assert_double_eq_tol(y[i].high, outputs[i], 1e-12);
}

START_TEST(definitions_give_known_values) {
    static const double x[MOST] = {1, 2, 4, 8, NAN, NAN};
    expect((Problem){RDFT, .size = 4}, x, (double[MOST]){15, -5, -3, 6});
    expect((Problem){RDFT, 4, .layout = LAYOUT_HALFCOMPLEX}, x, (double[MOST]){15, -3, -5, 6});
    expect((Problem){RDFT, 4, .layout = LAYOUT_PADDED}, x, (double[MOST]){15, 0, -3, 6, -5, 0});
    expect((Problem){RDFT, .size = 3}, x, (double[MOST]){7, -2, sqrt(3)});
    expect((Problem){CDFT, 2, .type = TYPE_Q15}, x, (double[MOST]){2.5, 5, -1.5, -3});
    expect((Problem){DCT1, .size = 3}, x, (double[MOST]){9, -3, 1});
    expect((Problem){DCT2, .size = 2}, x, (double[MOST]){6, -M_SQRT2});
    expect((Problem){DST3, .size = 2}, x, (double[MOST]){M_SQRT2 + 2, M_SQRT2 - 2});
    expect((Problem){RDFT, 4, 2, {2, 2}, .out_of_place = true}, x,
           (double[MOST]){15, 0, -5, 0, -9, 0, 3, 0});
    expect((Problem){DCT2, 4, 2, {2, 2}, .norm = NORM_ORTHO}, x,
           (double[MOST]){7.5, -2.5, -4.5, 1.5});
    expect((Problem){RDFT, 4, .window = &(Window){.kind = WINDOW_HANN}}, x,
           (double[MOST]){9, -1, -4, 3});
    double c = cos(M_PI / 8);
    double s = sin(M_PI / 8);
    expect((Problem){MDCT, .size = 2}, x, (double[MOST]){-s - 12 * c, c - 12 * s});
}

SUITE("reference", the_fft_equals_the_plain_sum, so_it_does_with_windows_in_every_real_layout,
      definitions_give_known_values)
