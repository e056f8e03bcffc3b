#include "audit/reference.h"

#include <stdlib.h>

#include "base/bits.h"
#include "base/pool.h"

/* The numbers that a reference computes with. A result may be one of the operands. */
typedef struct {
    size_t size;
    void *(*allocate)(int count);
    void (*set_ratio)(void *result, int numerator, int denominator);
    void (*set_root)(void *cosine, void *sine, int period); /* of 2 pi / period */
    void (*add)(void *result, const void *a, const void *b);
    void (*subtract)(void *result, const void *a, const void *b);
    void (*multiply)(void *result, const void *a, const void *b);
} Field;

static void *exact_allocate(int count) {
    return NEW(Residue, count);
}

static void exact_ratio(void *result, int numerator, int denominator) {
    *(Residue *)result = denominator == 1 ? (Residue)numerator
                                          : residue_multiply((Residue)numerator,
                                                             residue_invert((Residue)denominator));
}

static void exact_root(void *cosine, void *sine, int period) {
    Residue root = residue_root(period);
    Residue conjugate = residue_invert(root);
    Residue two_i = residue_multiply(2, residue_root(4));
    *(Residue *)cosine = residue_multiply(residue_add(root, conjugate), residue_invert(2));
    *(Residue *)sine = residue_multiply(residue_subtract(root, conjugate), residue_invert(two_i));
}

static void exact_add(void *result, const void *a, const void *b) {
    *(Residue *)result = residue_add(*(const Residue *)a, *(const Residue *)b);
}

static void exact_subtract(void *result, const void *a, const void *b) {
    *(Residue *)result = residue_subtract(*(const Residue *)a, *(const Residue *)b);
}

static void exact_multiply(void *result, const void *a, const void *b) {
    *(Residue *)result = residue_multiply(*(const Residue *)a, *(const Residue *)b);
}

Precise *precise_new(int count) {
    Precise *numbers = NEW(Precise, count);
    for (int i = 0; i < count; i++)
        (mpfr_custom_init_set)(numbers[i].value, MPFR_ZERO_KIND, 0, PRECISE_BITS,
                               numbers[i].digits);
    return numbers;
}

/* A Precise starts with its mpfr_t, so MPFR takes its address as it is. */

static void *precise_allocate(int count) {
    return precise_new(count);
}

static void precise_ratio(void *result, int numerator, int denominator) {
    (mpfr_set_si)(result, numerator, MPFR_RNDN);
    (mpfr_div_si)(result, result, denominator, MPFR_RNDN);
}

static void precise_root(void *cosine, void *sine, int period) {
    mpfr_const_pi(cosine, MPFR_RNDN);
    mpfr_mul_2si(cosine, cosine, 1 - log2_of(period), MPFR_RNDN);
    mpfr_sin(sine, cosine, MPFR_RNDN);
    mpfr_cos(cosine, cosine, MPFR_RNDN);
}

static void precise_add(void *result, const void *a, const void *b) {
    mpfr_add(result, a, b, MPFR_RNDN);
}

static void precise_subtract(void *result, const void *a, const void *b) {
    mpfr_sub(result, a, b, MPFR_RNDN);
}

static void precise_multiply(void *result, const void *a, const void *b) {
    mpfr_mul(result, a, b, MPFR_RNDN);
}

enum { MAX_WEIGHT = 48 };

/* Complex numbers are pairs of neighbours. */
struct Reference {
    const Definition *definition;
    Field field;
    void *roots;   /* the first half of the powers of the root of unity */
    void *signal;  /* a period */
    void *weights; /* powers -MAX_WEIGHT..MAX_WEIGHT of the square root of 2 */
    void *scale;
    void *scratch; /* a complex product, and one more number */
};

static void *at(const Reference *reference, void *array, int index) {
    return (char *)array + (size_t)index * reference->field.size;
}

static void *weight_of(const Reference *reference, int power) {
    ENSURE(abs(power) <= MAX_WEIGHT);
    return at(reference, reference->weights, MAX_WEIGHT + power);
}

/* The product must be apart from both operands. */
static void multiply_pairs(const Reference *reference, void *product, void *a, void *b) {
    const Field *field = &reference->field;
    void *term = at(reference, reference->scratch, 2);
    void *product_im = at(reference, product, 1);
    field->multiply(product, a, b);
    field->multiply(term, at(reference, a, 1), at(reference, b, 1));
    field->subtract(product, product, term);
    field->multiply(product_im, a, at(reference, b, 1));
    field->multiply(term, at(reference, a, 1), b);
    field->add(product_im, product_im, term);
}

static void make_weights(Reference *reference) {
    const Field *field = &reference->field;
    reference->weights = field->allocate(2 * MAX_WEIGHT + 1);
    void *down = weight_of(reference, -1);
    void *up = weight_of(reference, 1);
    field->set_ratio(weight_of(reference, 0), 1, 1);
    field->set_root(down, up, 8);
    field->add(up, down, down);
    for (int power = 2; power <= MAX_WEIGHT; power++) {
        field->multiply(weight_of(reference, power), weight_of(reference, power - 1), up);
        field->multiply(weight_of(reference, -power), weight_of(reference, 1 - power), down);
    }
}

static void make_roots(Reference *reference) {
    const Field *field = &reference->field;
    int period = reference->definition->period;
    void *roots = reference->roots = field->allocate(max_of(period, 4));
    void *sine = at(reference, roots, 3);
    field->set_ratio(roots, 1, 1);
    field->set_root(at(reference, roots, 2), sine, period);
    if (!reference->definition->positive)
        field->subtract(sine, at(reference, roots, 1), sine);
    for (int k = 2; k < period / 2; k++)
        multiply_pairs(reference, at(reference, roots, 2 * k), at(reference, roots, 2 * k - 2),
                       at(reference, roots, 2));
}

static Reference *reference_new(const Definition *definition, Field field) {
    Reference *reference = NEW(Reference, 1);
    *reference = (Reference){.definition = definition,
                             .field = field,
                             .signal = field.allocate(2 * definition->period),
                             .scale = field.allocate(1),
                             .scratch = field.allocate(3)};
    field.set_ratio(reference->scale, 1, definition->divisor);
    make_weights(reference);
    make_roots(reference);
    return reference;
}

Reference *reference_exact(const Definition *definition) {
    return reference_new(definition,
                         (Field){sizeof(Residue), exact_allocate, exact_ratio, exact_root,
                                 exact_add, exact_subtract, exact_multiply});
}

Reference *reference_precise(const Definition *definition) {
    return reference_new(definition,
                         (Field){sizeof(Precise), precise_allocate, precise_ratio, precise_root,
                                 precise_add, precise_subtract, precise_multiply});
}

static void butterfly(const Reference *reference, int top, int bottom, int root) {
    void *signal = reference->signal;
    multiply_pairs(reference, reference->scratch, at(reference, signal, 2 * bottom),
                   at(reference, reference->roots, 2 * root));
    for (int part = 0; part < 2; part++) {
        void *a = at(reference, signal, 2 * top + part);
        void *b = at(reference, reference->scratch, part);
        reference->field.subtract(at(reference, signal, 2 * bottom + part), a, b);
        reference->field.add(a, a, b);
    }
}

void reference_run(Reference *reference, void *elements) {
    const Definition *definition = reference->definition;
    const Field *field = &reference->field;
    int period = definition->period;
    int count = definition->arrays * definition->length;
    for (int i = 0; i < 2 * period; i++)
        field->set_ratio(at(reference, reference->signal, i), 0, 1);
    for (int i = 0; i < count; i++) {
        Term term = definition->inputs[i];
        int place = 2 * reverse_bits(term.index, period) + term.imaginary;
        if (term.used)
            field->multiply(at(reference, reference->signal, place), at(reference, elements, i),
                            weight_of(reference, term.weight));
    }
    for (int half = 1; half < period; half *= 2)
        for (int start = 0; start < period; start += 2 * half)
            for (int k = 0; k < half; k++)
                butterfly(reference, start + k, start + k + half, period / 2 / half * k);
    for (int i = 0; i < count; i++) {
        Term term = definition->outputs[i];
        if (!term.used)
            continue;
        void *result = at(reference, elements, i);
        field->multiply(result, at(reference, reference->signal, 2 * term.index + term.imaginary),
                        weight_of(reference, term.weight));
        field->multiply(result, result, reference->scale);
    }
}
