#include "fixed/builder.h"

#include <math.h>

#include "base/bits.h"
#include "base/pool.h"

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
