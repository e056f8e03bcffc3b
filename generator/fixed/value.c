/* Integers stay exact for as long as a word holds them. A shift that drops bits comes only where
   the range forces one, and in tight words its direction is picked to cancel the bias so far. */
#include "fixed/value.h"

#include <math.h>
#include <stdlib.h>

#include "base/bits.h"
#include "base/pool.h"
#include "fixed/integers.h"
#include "fixed/pair.h"

static int finest(const Builder *builder, Scaled a) {
    return fixed_fit(fixed_size(a), builder->format->word_bits);
}

static int bits_of(const Builder *builder, Scaled a) {
    return builder->part->steps[a.variable].bits;
}

static FixedStep unary(FixedOp op, Scaled a, int64_t amount) {
    return (FixedStep){.op = op, .a = a.variable, .b = NO_VARIABLE, .amount = amount};
}

static FixedStep binary(FixedOp op, Scaled a, Scaled b) {
    return (FixedStep){.op = op, .a = a.variable, .b = b.variable};
}

Scaled fixed_negate(Scaled a) {
    a.negated = !a.negated;
    a.offset = -a.offset;
    a.bias = -a.bias;
    return a;
}

/* What dropping bits down to `exponent` does to a value, with or without a half added first. */
static Scaled after_shift(Scaled a, int exponent, bool nearest) {
    if (exponent > a.exponent) {
        double last = ldexp(1, exponent), dropped = ldexp(1, a.exponent);
        double bias = nearest ? dropped / 2 : (dropped - last) / 2;
        a.bias += a.negated ? -bias : bias;
        a.error += nearest ? last / 2 : last - dropped;
    }
    a.exponent = exponent;
    return a;
}

/* Moves the binary point; dropped bits round down. Both ends of a butterfly share the shift. */
static Scaled shift(Builder *builder, Scaled a, int exponent) {
    if (exponent == a.exponent)
        return a;
    Scaled result = after_shift(a, exponent, false);
    int places = abs(exponent - a.exponent);
    FixedStep step = unary(exponent > a.exponent ? FIXED_DOWN : FIXED_UP, a, places);
    if (step.op == FIXED_DOWN)
        step.bits = max_of(1, bits_of(builder, a) - places);
    for (result.variable = builder->part->step_count - 1; result.variable > a.variable;
         result.variable--) {
        const FixedStep *old = &builder->part->steps[result.variable];
        if (old->op == step.op && old->a == step.a && old->amount == step.amount)
            return result;
    }
    return fixed_emit(builder, step, result);
}

/* Rounds to nearest with no room to add a half: floor(2y) - floor(y) = floor(y + 1/2). */
static Scaled shift_nearest(Builder *builder, Scaled a, int exponent) {
    if (exponent <= a.exponent)
        return shift(builder, a, exponent);
    Scaled twice = shift(builder, a, exponent - 1), once = shift(builder, a, exponent);
    return fixed_emit(builder, binary(FIXED_SUB, twice, once), after_shift(a, exponent, true));
}

static Scaled sum_of(Scaled a, Scaled b, double range) {
    return (Scaled){.exponent = a.exponent,
                    .negated = a.negated && b.negated,
                    .range = range,
                    .offset = a.offset + b.offset,
                    .error = a.error + b.error,
                    .bias = a.bias + b.bias};
}

/* Bit 0 says to round a to nearest, and bit 1 b. Each costs a step, so it must pay. */
static int best_rounding(Scaled a, Scaled b, int exponent) {
    int best = 0;
    double least = INFINITY;
    for (int choice = 0; choice < 4; choice++) {
        double bias =
            after_shift(a, exponent, choice & 1).bias + after_shift(b, exponent, choice & 2).bias;
        double cost = fabs(ldexp(bias, -exponent)) + ((choice & 1) + (choice >> 1)) * 0.27;
        if (cost < least) {
            least = cost;
            best = choice;
        }
    }
    return best;
}

static Scaled add_at(Builder *builder, Scaled a, Scaled b, double range, int exponent,
                     bool clamped) {
    int nearest = fixed_is_tight(builder->format) ? best_rounding(a, b, exponent) : 0;
    a = (nearest & 1 ? shift_nearest : shift)(builder, a, exponent);
    b = (nearest & 2 ? shift_nearest : shift)(builder, b, exponent);
    FixedStep step = binary(clamped ? FIXED_CLAMPED_ADD : FIXED_ADD, a, b);
    if (a.negated != b.negated)
        step =
            binary(clamped ? FIXED_CLAMPED_SUB : FIXED_SUB, a.negated ? b : a, a.negated ? a : b);
    if (clamped)
        step.bits = builder->format->element_bits;
    return fixed_emit(builder, step, sum_of(a, b, range));
}

/* Whether shift() can bring a value to an exponent. */
static bool reaches(const Builder *builder, Scaled a, int exponent) {
    return exponent >= a.exponent || exponent >= finest(builder, a);
}

static bool is_floored_product(const Builder *builder, Scaled a) {
    const FixedStep *step = &builder->part->steps[a.variable];
    return step->floored && step->b == NO_VARIABLE;
}

/* Minus the product with minus the constant, which is rounded the other way. */
static Scaled round_other_way(Builder *builder, Scaled a) {
    FixedStep step = builder->part->steps[a.variable];
    step.subtract = !step.subtract;
    a.bias += ldexp(a.negated ? -1 : 1, a.exponent);
    a.negated = !a.negated;
    return fixed_emit(builder, step, a);
}

/* Of two floored products in a sum, one should round down and one up. That leaves a bias where a
   factor is 0, as in the round whose twiddles are all 1. If the same term rounded up in every
   twiddle, one result would collect all that bias. So the Thue-Morse sequence, which has no
   period, picks the term. */
static void oppose_roundings(Builder *builder, Scaled *a, Scaled *b) {
    const FixedStep *first = &builder->part->steps[a->variable];
    const FixedStep *second = &builder->part->steps[b->variable];
    bool turn_first = false;
    if (first->tabled && second->tabled) {
        bool odd = __builtin_parity((unsigned)first->place.offset / 2);
        bool first_is_cosine = first->place.offset < second->place.offset;
        turn_first = a->negated == b->negated ? odd == first_is_cosine : odd;
    }
    bool turn_second = turn_first != (a->negated == b->negated);
    if (turn_first)
        *a = round_other_way(builder, *a);
    if (turn_second)
        *b = round_other_way(builder, *b);
}

Scaled fixed_add(Builder *builder, Scaled a, Scaled b, double range) {
    if (is_floored_product(builder, a) && is_floored_product(builder, b))
        oppose_roundings(builder, &a, &b);
    Scaled dot = sum_of(a, b, range);
    if (fixed_dot(builder, a, b, &dot))
        return dot;
    int exact = min_of(a.exponent, b.exponent), exponent = exact;
    while (!reaches(builder, a, exponent) || !reaches(builder, b, exponent) ||
           exponent < finest(builder, sum_of(after_shift(a, exponent, false),
                                             after_shift(b, exponent, false), range)))
        exponent++;
    /* If bits must go, let enough go to spare later sums a shift. */
    if (exponent > exact)
        exponent = max_of(exponent, min_of(builder->roomy, builder->fine));
    return add_at(builder, a, b, range, exponent, false);
}

Scaled fixed_add_last(Builder *builder, Scaled a, Scaled b, double range, int exponent) {
    if (fixed_is_tight(builder->format) && finest(builder, sum_of(a, b, range)) > exponent &&
        !(a.negated && b.negated) && reaches(builder, a, exponent) && reaches(builder, b, exponent))
        return add_at(builder, a, b, range, exponent, true);
    return fixed_add(builder, a, b, range);
}

static Scaled product_of(Scaled a, Multiplier factor, double range, int exponent) {
    ENSURE(a.offset == 0);
    return (Scaled){.exponent = exponent,
                    .negated = a.negated != factor.negated,
                    .range = range,
                    .error = a.error * factor.magnitude + fixed_size(a) * factor.error};
}

/* The high part of a product, added to the operand itself if `onto`. */
static Scaled scale(Builder *builder, Scaled a, Multiplier factor, double range, bool onto) {
    int exponent = a.exponent + factor.exponent + builder->format->constant_bits;
    Scaled result = product_of(a, factor, range, exponent);
    result.error += ldexp(1, exponent);
    if (!factor.step.tabled)
        result.bias = a.bias * (factor.negated ? -factor.magnitude : factor.magnitude);
    /* Without a rounding product, as on RISC-V, rounding takes three more instructions. A twiddle's
       products cancel each other's bias. That of a literal stays, so it must be two bits smaller.
     */
    factor.step.floored = exponent <= builder->faint - (factor.step.tabled ? 0 : 2);
    if (factor.step.floored)
        result.bias += ldexp(result.negated ? 0.5 : -0.5, exponent);
    factor.step.op = FIXED_SCALE;
    factor.step.a = a.variable;
    factor.step.b = onto ? a.variable : NO_VARIABLE;
    if (!onto && finest(builder, result) > exponent)
        factor.step.bits = builder->format->word_bits;
    return fixed_emit(builder, factor.step, result);
}

Scaled fixed_multiply(Builder *builder, Scaled a, Multiplier factor, double range) {
    int bits = builder->format->constant_bits;
    if (bits == 16 && bits_of(builder, a) <= 16) {
        factor.step.op = FIXED_PRODUCT;
        factor.step.a = a.variable;
        factor.step.b = NO_VARIABLE;
        factor.step.bits = bits_of(builder, a) + 16;
        return fixed_emit(builder, factor.step,
                          product_of(a, factor, range, a.exponent + factor.exponent));
    }
    int wanted = max_of(builder->fine - factor.exponent - bits, finest(builder, a));
    return scale(builder, shift(builder, a, min_of(wanted, a.exponent)), factor, range, false);
}

Scaled fixed_multiply_number(Builder *builder, Scaled a, Number factor, double range) {
    if (number_sign(factor) < 0)
        return fixed_multiply_number(builder, fixed_negate(a), number_negate(factor), range);
    int bits = builder->format->constant_bits, power;
    double magnitude = number_to_double(factor);
    (void)frexp(magnitude, &power);
    if (factor == number_root_two(2 * --power)) {
        a.exponent += power;
        a.range = range;
        a.error *= magnitude;
        a.bias *= magnitude;
        return a;
    }
    /* As a + (c - 1) a, a factor near 1 gains a bit or two and leaves the binary point alone. */
    bool onto = fabs(magnitude - 1) < 0.49;
    Multiplier multiplier = {.magnitude = magnitude};
    multiplier.exponent = onto ? -bits : fixed_fit(magnitude * (1 + 0x1p-14), bits);
    multiplier.error = ldexp(0.5, multiplier.exponent);
    multiplier.step.amount =
        fixed_integer(factor, multiplier.exponent) - (onto ? INT64_C(1) << bits : 0);
    multiplier.step.exact = number_multiply(onto ? number_add(factor, NUMBER_MINUS_ONE) : factor,
                                            number_root_two(-2 * multiplier.exponent));
    if (!onto)
        return fixed_multiply(builder, a, multiplier, range);
    Scaled larger = a;
    larger.range = fixed_size(a) * fmax(1, magnitude * (1 + 0x1p-12));
    int exponent = max_of(min_of(a.exponent, builder->fine), finest(builder, larger));
    a = (fixed_is_tight(builder->format) ? shift_nearest : shift)(builder, a, exponent);
    return scale(builder, a, multiplier, range, true);
}

Scaled fixed_offset(Builder *builder, Scaled a, double amount) {
    Scaled result = a;
    result.offset += amount;
    int64_t integer = (int64_t)ldexp(a.negated ? -amount : amount, -a.exponent);
    return integer ? fixed_emit(builder, unary(FIXED_OFFSET, a, integer), result) : a;
}

/* Carries out a pending negation. The least integer of a full word has to saturate. */
static Scaled make_positive(Builder *builder, Scaled a) {
    if (!a.negated)
        return a;
    Scaled result = a;
    result.negated = false;
    if (finest(builder, a) <= a.exponent)
        return fixed_emit(builder, unary(FIXED_NEG, a, 0), result);
    ENSURE(fixed_is_tight(builder->format));
    FixedStep zero = {.op = FIXED_ZERO, .a = NO_VARIABLE, .b = NO_VARIABLE};
    FixedStep step = binary(FIXED_CLAMPED_SUB, fixed_emit(builder, zero, (Scaled){0}), a);
    step.bits = builder->format->word_bits;
    return fixed_emit(builder, step, result);
}

Scaled fixed_round(Builder *builder, Scaled a, int exponent, int bits) {
    double half = ldexp(0.5, exponent);
    if (exponent > a.exponent && bits > builder->format->element_bits) {
        a = shift(builder, a, exponent);
    } else if (exponent > a.exponent) {
        bool room = fixed_fit(fixed_size(a) + half, builder->format->word_bits) <= a.exponent;
        if (a.offset == half || room) {
            a = make_positive(builder, a);
            a = shift(builder, fixed_offset(builder, a, half - a.offset), exponent);
        } else {
            a = shift_nearest(builder, a, exponent);
        }
    }
    a = make_positive(builder, a);
    int places = a.exponent - exponent;
    if (bits_of(builder, a) + places <= bits || fixed_fit(fixed_size(a), bits) <= exponent)
        return shift(builder, a, exponent);
    ENSURE(bits == builder->format->element_bits);
    FixedStep step = unary(FIXED_CLAMP, a, places);
    step.bits = bits;
    a.exponent = exponent;
    return fixed_emit(builder, step, a);
}
