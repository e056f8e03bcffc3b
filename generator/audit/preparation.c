#include "audit/preparation.h"

#include "audit/exact.h"
#include "base/pool.h"
#include "problem/window.h"

Scalar *preparation_run(const Program *program, const Arithmetic *arithmetic, const Scalar *taps,
                        const char **fault) {
    int count = program->arrays[0].length;
    size_t length = interpret_data_length(program);
    Scalar *data = NEW(Scalar, length);
    for (size_t i = 0; i < length; i++)
        data[i] = i < (size_t)count ? taps[i] : arithmetic->unset;
    *fault = interpret(program, arithmetic, data, NULL);
    return *fault ? NULL : data + count;
}

static Scalar precise_number(Number number) {
    return (Scalar){.precise = algebra_precise.number(number)};
}

static Scalar precise_negation(Scalar a) {
    return (Scalar){.precise = algebra_precise.negate(a.precise)};
}

static Scalar precise_sum(Scalar a, Scalar b) {
    return (Scalar){.precise = algebra_precise.add(a.precise, b.precise)};
}

static Scalar precise_product(Scalar factor, Scalar a) {
    return (Scalar){.precise = algebra_precise.multiply(factor.precise, a.precise)};
}

static Scalar precise_fusion(Scalar factor, Scalar a, Scalar b) {
    return precise_sum(precise_product(factor, a), b);
}

static const Scalar *kernel_in(const Program *program, const Arithmetic *arithmetic,
                               const Taps *taps) {
    Scalar *values = NEW(Scalar, program->arrays[0].length);
    for (int i = 0; i < program->arrays[0].length; i++)
        values[i] = arithmetic->number(weight_from_file(taps->values[i]));
    const char *fault = NULL;
    const Scalar *kernel = preparation_run(program, arithmetic, values, &fault);
    if (!kernel)
        fail("internal error in %s", fault);
    return kernel;
}

/* One run gives the residues, and another the values. Cells that nothing reads are zero. */
Number *preparation_table(const Program *program, const Taps *taps) {
    static const Arithmetic precise = {.number = precise_number,
                                       .negate = precise_negation,
                                       .add = precise_sum,
                                       .multiply = precise_product,
                                       .fuse = precise_fusion};
    Arithmetic exact = exact_arithmetic;
    exact.unset = exact.zero;
    int length = program->arrays[1].length;
    Number *table = NEW(Number, length);
    const Scalar *residues = kernel_in(program, &exact, taps);
    const Scalar *values = kernel_in(program, &precise, taps);
    MPFR_DECL_INIT(value, NUMBER_PRECISION);
    for (int i = 0; i < length; i++) {
        mpfr_set_d(value, values[i].precise.high, MPFR_RNDN);
        mpfr_add_d(value, value, values[i].precise.low, MPFR_RNDN);
        table[i] = number_make(residues[i].residue, value);
    }
    return table;
}
