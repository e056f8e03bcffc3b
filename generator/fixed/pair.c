#include "fixed/pair.h"

void fixed_offer_pair(Builder *builder) {
    FixedStep step = builder->part->steps[builder->part->step_count - 1];
    step.op = FIXED_LOAD_PAIR;
    step.bits = 16;
    (void)fixed_emit(builder, step, (Scaled){0});
}

static bool follows(Place first, Place second) {
    return first.cursor == second.cursor && first.offset + 1 == second.offset;
}

/* The pair that holds two loaded variables in this order, or NO_VARIABLE. */
static int pair_of(const FixedPart *part, int low, int high) {
    const FixedStep *steps = part->steps;
    if (steps[low].op != FIXED_LOAD || steps[high].op != FIXED_LOAD ||
        !follows(steps[low].place, steps[high].place) || steps[low + 1].op != FIXED_LOAD_PAIR)
        return NO_VARIABLE;
    for (int i = high; i < low; i++)
        if (fixed_is_store(&steps[i]))
            return NO_VARIABLE;
    return low + 1;
}

static bool dot_in_order(Builder *builder, Scaled low, Scaled high, Scaled *sum) {
    FixedStep first = builder->part->steps[low.variable];
    FixedStep second = builder->part->steps[high.variable];
    if (first.op != FIXED_PRODUCT || second.op != FIXED_PRODUCT || !first.tabled || !second.tabled)
        return false;
    FixedStep dot = {.op = FIXED_DOT,
                     .a = pair_of(builder->part, first.a, second.a),
                     .b = NO_VARIABLE,
                     .tabled = true,
                     .crossed = follows(second.place, first.place),
                     .subtract = low.negated != high.negated};
    if (dot.a == NO_VARIABLE || !(dot.crossed || follows(first.place, second.place)))
        return false;
    dot.place = dot.crossed ? second.place : first.place;
    sum->negated = low.negated;
    *sum = fixed_emit(builder, dot, *sum);
    return true;
}

bool fixed_dot(Builder *builder, Scaled a, Scaled b, Scaled *sum) {
    return a.exponent == b.exponent && fixed_fit(fixed_size(*sum), 32) <= a.exponent &&
           (dot_in_order(builder, a, b, sum) || dot_in_order(builder, b, a, sum));
}

void fixed_join_moves(const Program *program, const Stage *stage, FixedPart *part) {
    FixedStep *steps = part->steps;
    for (int low = 0; low < part->step_count; low++)
        for (int high = 0; high < part->step_count && steps[low].op == FIXED_STORE; high++) {
            if (steps[high].op != FIXED_STORE || !follows(steps[low].place, steps[high].place))
                continue;
            FixedStep both = steps[low];
            both.op = FIXED_STORE_PAIR;
            both.a = pair_of(part, steps[low].a, steps[high].a);
            if (both.a == NO_VARIABLE || both.watched || both.settled ||
                program->arrays[stage->cursors[both.place.cursor].array].argument.accumulates ||
                fixed_array_bits(program, stage->cursors[both.place.cursor].array) != 16)
                continue;
            /* The earlier store becomes a step that nothing uses. */
            steps[low] = steps[high] = (FixedStep){FIXED_ZERO, .a = NO_VARIABLE, .b = NO_VARIABLE};
            steps[low > high ? low : high] = both;
        }
}
