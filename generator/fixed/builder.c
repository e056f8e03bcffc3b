#include "fixed/builder.h"

#include <math.h>

#include "base/bits.h"
#include "base/pool.h"

const char *const fixed_op_words[] = {[FIXED_LOAD] = "load",
                                      [FIXED_STORE] = "store",
                                      [FIXED_STORE_POWER] = "store_power",
                                      [FIXED_ZERO] = "zero",
                                      [FIXED_NEG] = "neg",
                                      [FIXED_ADD] = "add",
                                      [FIXED_SUB] = "sub",
                                      [FIXED_OFFSET] = "offset",
                                      [FIXED_DOWN] = "down",
                                      [FIXED_UP] = "up",
                                      [FIXED_CLAMP] = "clamp",
                                      [FIXED_CLAMPED_ADD] = "clamped_add",
                                      [FIXED_CLAMPED_SUB] = "clamped_sub",
                                      [FIXED_PRODUCT] = "product",
                                      [FIXED_SCALE] = "scale",
                                      [FIXED_LOAD_PAIR] = "load_pair",
                                      [FIXED_STORE_PAIR] = "store_pair",
                                      [FIXED_DOT] = "dot"};

/* Covers the rounding of the doubles that ranges are worked out in. It also keeps a range that is
   exactly a power of two on the same side of it, whatever the host. */
static const double MARGIN = 1 + 0x1p-20;

int fixed_fit(double magnitude, int bits) {
    int exponent;
    (void)frexp(fmax(magnitude * MARGIN, 0x1p-100), &exponent);
    return exponent - bits + 1;
}

double fixed_size(Scaled a) {
    return a.range + fabs(a.offset) + a.error;
}

Scaled fixed_emit(Builder *builder, FixedStep step, Scaled value) {
    FixedPart *part = builder->part;
    if (!step.bits)
        step.bits = max_of(1, fixed_fit(fixed_size(value), 0) - value.exponent);
    ENSURE(step.bits <= builder->format->word_bits);
    step.result = value.variable = part->step_count;
    step.origin = builder->origin;
    *APPEND(part->steps, part->step_count) = step;
    return value;
}
