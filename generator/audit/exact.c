#include "audit/exact.h"

static Scalar exact_number(Number number) {
    return (Scalar){.residue = number_residue(number)};
}

static Scalar exact_negation(Scalar a) {
    return a.residue == POISON ? a : (Scalar){.residue = residue_negate(a.residue)};
}

static Scalar exact_sum(Scalar a, Scalar b) {
    bool poisoned = a.residue == POISON || b.residue == POISON;
    return (Scalar){.residue = poisoned ? POISON : residue_add(a.residue, b.residue)};
}

static Scalar exact_product(Scalar factor, Scalar a) {
    bool poisoned = factor.residue == POISON || a.residue == POISON;
    return (Scalar){.residue = poisoned ? POISON : residue_multiply(factor.residue, a.residue)};
}

static Scalar exact_fusion(Scalar factor, Scalar a, Scalar b) {
    return exact_sum(exact_product(factor, a), b);
}

const Arithmetic exact_arithmetic = {.unset = {.residue = POISON},
                                     .number = exact_number,
                                     .negate = exact_negation,
                                     .add = exact_sum,
                                     .multiply = exact_product,
                                     .fuse = exact_fusion};
