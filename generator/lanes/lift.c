/* Finds the complex arithmetic in linear instructions.

   Each variable is kept as direct * x + crossed * swap(x) for the result x of some step, where swap
   exchanges the lanes of each pair. Products, negations, swaps and sums of the same x only change
   the two constants. When a value is needed they tell what it is: x times a power of i, which the
   next sum absorbs, a real product, or a complex one. So it does not matter how the instructions
   spell a twiddle. */
#include <string.h>

#include "base/bits.h"
#include "base/pool.h"
#include "lanes/powers.h"

typedef struct {
    int step;
    Constant direct, crossed;
} Pending;

/* i^turn times a step's result. */
typedef struct {
    int step, turn;
} Turned;

typedef struct {
    const Stage *stage;
    LanePart part;
    LanePower **powers; /* for each lane of each variable that is made of squares; else NULL */
} Lifter;

/* The constant whose even lanes are those of `even` and whose odd lanes are those of `odd`, or
   with `swap` the other lane of each pair. */
static Constant weave(Constant even, Constant odd, bool swap) {
    int rounds = max_of(constant_rounds(even), constant_rounds(odd));
    int lanes = max_of(2, max_of(constant_period(even), constant_period(odd)));
    Number *numbers = NEW(Number, rounds * lanes);
    for (int i = 0; i < rounds * lanes; i++)
        numbers[i] = constant_at(i % 2 ? odd : even, i / lanes, (i % lanes) ^ swap);
    Constant result = constant_make(numbers, rounds, lanes);
    pool_free(numbers);
    return result;
}

static Constant swapped(Constant c) {
    return constant_is_number(c) ? c : weave(c, c, true);
}

static Constant sum_of(Constant a, Constant b) {
    if (a == NUMBER_ZERO || b == NUMBER_ZERO)
        return a == NUMBER_ZERO ? b : a;
    int rounds = max_of(constant_rounds(a), constant_rounds(b));
    int lanes = max_of(constant_period(a), constant_period(b));
    Number *numbers = NEW(Number, rounds * lanes);
    for (int i = 0; i < rounds * lanes; i++)
        numbers[i] =
            number_add(constant_at(a, i / lanes, i % lanes), constant_at(b, i / lanes, i % lanes));
    Constant result = constant_make(numbers, rounds, lanes);
    pool_free(numbers);
    return result;
}

static Constant conjugation(void) {
    return weave(NUMBER_ONE, NUMBER_MINUS_ONE, false);
}

static Pending times(Constant c, Pending term) {
    return (Pending){
        term.step, term.direct == NUMBER_ZERO ? NUMBER_ZERO : constant_multiply(c, term.direct),
        term.crossed == NUMBER_ZERO ? NUMBER_ZERO : constant_multiply(c, term.crossed)};
}

static Pending term_of(Turned value) {
    Pending term = {value.step, NUMBER_ONE, NUMBER_ZERO};
    if (value.turn % 2)
        term = (Pending){value.step, NUMBER_ZERO, constant_negate(conjugation())};
    return value.turn < 2 ? term : times(NUMBER_MINUS_ONE, term);
}

static int zero(Lifter *lifter) {
    return lanes_share(&lifter->part, lane_step(LANE_ZERO, NO_VARIABLE, NO_VARIABLE));
}

static Turned add(Lifter *lifter, Turned a, Turned b) {
    /* The sum keeps the first operand's turn, and no turn is best. */
    if (a.turn != 0 && (b.turn == 0 || a.turn % 2 > b.turn % 2))
        return add(lifter, b, a);
    LaneStep step = lane_step(LANE_ADD, a.step, b.step);
    step.turn = modulo(b.turn - a.turn, 4);
    return (Turned){lanes_share(&lifter->part, step), a.turn};
}

static Turned product(Lifter *lifter, LaneOp op, int a, Constant c) {
    if (op == LANE_MUL && (c == NUMBER_ONE || c == NUMBER_MINUS_ONE))
        return (Turned){a, c == NUMBER_ONE ? 0 : 2};
    LaneStep step = lane_step(op, a, NO_VARIABLE);
    step.constant = constant_negate(c);
    int negative = lanes_find(&lifter->part, &step);
    step.constant = c;
    return negative >= 0 ? (Turned){negative, 2} : (Turned){lanes_share(&lifter->part, step), 0};
}

static int swap(Lifter *lifter, int a) {
    LaneStep step = lane_step(LANE_SHUFFLE, a, a);
    for (int lane = 0; lane < lifter->stage->lanes; lane++)
        step.pattern.from[lane] = (uint8_t)(lane ^ 1);
    return lanes_share(&lifter->part, step);
}

static Turned compute(Lifter *lifter, Pending term);

/* The conjugate of a complex product, which may be there already. It is also one of the swap. */
static Turned conjugate_product(Lifter *lifter, Pending term) {
    Pending inner = times(conjugation(), term);
    LaneStep step = lane_step(LANE_ROTATE, term.step, NO_VARIABLE);
    step.constant = weave(inner.direct, inner.crossed, false);
    for (int turn = 0; turn < 4; turn += 2) {
        int known = lanes_find(&lifter->part, &step);
        if (known >= 0)
            return compute(lifter, times(conjugation(), term_of((Turned){known, turn})));
        step.constant = constant_negate(step.constant);
    }
    return compute(lifter, (Pending){swap(lifter, term.step), term.crossed, term.direct});
}

static Turned compute(Lifter *lifter, Pending term) {
    Constant direct = term.direct, crossed = term.crossed;
    if (crossed == NUMBER_ZERO)
        return direct == NUMBER_ZERO ? (Turned){zero(lifter), 0}
                                     : product(lifter, LANE_MUL, term.step, direct);
    bool linear = swapped(direct) == direct && swapped(crossed) == constant_negate(crossed);
    if (linear && direct == NUMBER_ZERO) {
        Turned real =
            product(lifter, LANE_MUL, term.step, weave(constant_negate(crossed), crossed, false));
        return (Turned){real.step, real.turn + 1};
    }
    if (linear)
        return product(lifter, LANE_ROTATE, term.step, weave(direct, crossed, false));
    if (direct == NUMBER_ZERO)
        return product(lifter, LANE_MUL, swap(lifter, term.step), crossed);
    if (swapped(direct) == constant_negate(direct) && swapped(crossed) == crossed)
        return conjugate_product(lifter, term);
    Turned first = compute(lifter, (Pending){term.step, direct, NUMBER_ZERO});
    return add(lifter, first, compute(lifter, (Pending){term.step, NUMBER_ZERO, crossed}));
}

static int settle(Lifter *lifter, Turned value) {
    return value.turn ? add(lifter, (Turned){zero(lifter), 0}, value).step : value.step;
}

static Pending sum(Lifter *lifter, Pending a, Pending b) {
    if (a.step == b.step)
        return (Pending){a.step, sum_of(a.direct, b.direct), sum_of(a.crossed, b.crossed)};
    Turned first = compute(lifter, a);
    return term_of(add(lifter, first, compute(lifter, b)));
}

static bool is_swap_of(const Pattern *pattern, int lanes, int side) {
    for (int lane = 0; lane < lanes; lane++)
        if (pattern->from[lane] != side * lanes + (lane ^ 1))
            return false;
    return true;
}

static Pending shuffle(Lifter *lifter, const Pattern *pattern, Pending a, Pending b) {
    for (int side = 0; side < 2; side++) {
        Pending term = side ? b : a;
        if (is_swap_of(pattern, lifter->stage->lanes, side))
            return (Pending){term.step, swapped(term.crossed), swapped(term.direct)};
    }
    Turned first = compute(lifter, a), second = compute(lifter, b);
    int turn = first.turn == 2 && second.turn == 2 ? 2 : 0;
    first.turn -= turn;
    second.turn -= turn;
    LaneStep step = lane_step(LANE_SHUFFLE, settle(lifter, first), NO_VARIABLE);
    step.b =
        first.step == second.step && first.turn == second.turn ? step.a : settle(lifter, second);
    step.pattern = *pattern;
    return term_of((Turned){lanes_append(&lifter->part, step), turn});
}

/* The lanes of an earlier access whose cells a later one touches in every round. */
static unsigned overlap(const Stage *stage, const LaneStep *earlier, const LaneStep *later) {
    const Cursor *first = &stage->cursors[earlier->cursor],
                 *second = &stage->cursors[later->cursor];
    if (first->array != second->array || first->offsets != second->offsets ||
        memcmp(first->strides, second->strides, sizeof first->strides) != 0)
        return 0;
    unsigned lanes = 0;
    for (int i = 0; i < stage->lanes; i++)
        for (int j = 0; j < stage->lanes; j++)
            if (later->mask >> j & 1 &&
                first->start + earlier->at[i] == second->start + later->at[j])
                lanes |= 1U << i;
    return lanes & earlier->mask;
}

/* A part may rest a value in a cell, and later overwrite it. That first store is dropped, so the
   order of a part's stores does not matter. It never loads what it has stored. */
static Pending access(Lifter *lifter, LaneOp op, int a, Place place) {
    LaneStep step = lane_step(op, a, NO_VARIABLE);
    step.cursor = place.cursor;
    step.mask = place.mask;
    for (int lane = 0; lane < lifter->stage->lanes; lane++)
        step.at[lane] = place.offset + lane * place.stride;
    for (int i = 0; i < lifter->part.step_count; i++) {
        LaneStep *earlier = &lifter->part.steps[i];
        unsigned lanes = earlier->op == LANE_STORE ? overlap(lifter->stage, earlier, &step) : 0;
        ENSURE(!lanes || op == LANE_STORE);
        earlier->mask &= ~lanes;
    }
    return term_of((Turned){lanes_append(&lifter->part, step), 0});
}

static Pending lift(Lifter *lifter, const Instruction *in, const Pending *terms) {
    Pending a = in->a == NO_VARIABLE ? (Pending){0} : terms[in->a];
    Pending b = in->b == NO_VARIABLE ? a : terms[in->b];
    if (instruction_has_factor(in))
        a = times(in->factor.negated ? constant_negate(in->factor.constant) : in->factor.constant,
                  a);
    switch (in->op) {
    case OP_LOAD:
        return access(lifter, LANE_LOAD, NO_VARIABLE, in->place);
    case OP_STORE:
        return access(lifter, LANE_STORE, settle(lifter, compute(lifter, a)), in->place);
    case OP_ZERO:
        return term_of((Turned){zero(lifter), 0});
    case OP_NEG:
        return times(NUMBER_MINUS_ONE, a);
    case OP_ADD:
    case OP_FMA:
        return sum(lifter, a, b);
    case OP_SUB:
    case OP_FMS:
        return sum(lifter, a, times(NUMBER_MINUS_ONE, b));
    case OP_SHUFFLE:
        return shuffle(lifter, &lifter->stage->patterns[in->pattern], a, b);
    default:
        return a;
    }
}

static LanePower power_in(const Lifter *lifter, int variable, int lane) {
    return lifter->powers[variable] ? lifter->powers[variable][lane] : (LanePower){.count = 0};
}

/* Returns false if an instruction has nothing to do with squares. */
static bool lift_power(Lifter *lifter, const Instruction *in, const Pending *terms) {
    if (in->op != OP_PRODUCT && (in->a == NO_VARIABLE || !lifter->powers[in->a]) &&
        (in->b == NO_VARIABLE || !lifter->powers[in->b]))
        return false;
    int lanes = lifter->stage->lanes;
    Turned root = in->op == OP_PRODUCT ? compute(lifter, terms[in->a]) : (Turned){0};
    LanePower *result = in->op == OP_STORE ? NULL : NEW(LanePower, lanes);
    for (int lane = 0; lane < lanes; lane++) {
        if (in->op == OP_STORE) {
            if (in->place.mask >> lane & 1)
                power_store(&lifter->part, power_in(lifter, in->a, lane), in->place.cursor,
                            in->place.offset + lane * in->place.stride);
        } else if (in->op == OP_SHUFFLE) {
            int from = lifter->stage->patterns[in->pattern].from[lane];
            result[lane] = power_in(lifter, from < lanes ? in->a : in->b, from % lanes);
        } else if (in->op == OP_ADD) {
            result[lane] = power_sum(power_in(lifter, in->a, lane), power_in(lifter, in->b, lane));
        } else {
            ENSURE(in->op == OP_PRODUCT && in->multiplier.variable == in->a);
            result[lane] =
                power_of(&lifter->part, lanes, (LaneSource){root.step, lane ^ root.turn % 2});
        }
    }
    if (result)
        lifter->powers[in->result] = result;
    return true;
}

static LanePart lift_part(const Stage *stage, const Part *part) {
    Lifter lifter = {.stage = stage, .powers = NEW(LanePower *, part->variable_count)};
    Pending *terms = NEW(Pending, part->variable_count);
    for (int i = 0; i < part->instruction_count; i++) {
        const Instruction *in = &part->instructions[i];
        if (lift_power(&lifter, in, terms))
            continue;
        Pending term = lift(&lifter, in, terms);
        if (in->result != NO_VARIABLE)
            terms[in->result] = term;
    }
    pool_free(terms);
    lanes_prune(&lifter.part, stage->lanes);
    return lifter.part;
}

LaneProgram lanes_lift(const Program *program) {
    LaneProgram lifted = {.arrays = program->arrays, .array_count = program->array_count};
    for (int i = 0; i < program->stage_count; i++) {
        const Stage *stage = &program->stages[i];
        LanePart *parts = NEW(LanePart, stage->part_count);
        for (int j = 0; j < stage->part_count; j++)
            parts[j] = lift_part(stage, &stage->parts[j]);
        *APPEND(lifted.stages, lifted.stage_count) = (LaneStage){.frame = *stage, .parts = parts};
    }
    return lifted;
}
