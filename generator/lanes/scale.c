/* Gives each value an exponent at which its bound fits an element: a sum that needs a larger one
   than its operands is halved, and a product reaches any by its constant. */
#include <math.h>

#include "base/bits.h"
#include "base/pool.h"
#include "fixed/fixed.h"
#include "lanes/step.h"

/* The value is step's integer, as a fraction of full scale, times 2^exponent. */
typedef struct {
    int step, exponent;
    double error; /* a bound on what rounding has added */
} ScaledVector;

enum { ANY_EXPONENT = -1000 }; /* of a zero */

typedef struct {
    const Ranges *ranges;
    double *errors; /* of each home */
    int bits, lanes;
    int *rise; /* of the tier */
    bool safe;
    const LanePart *exact;
    LanePart part;
    ScaledVector *values; /* of each exact step */
} Scaler;

/* Leaves a thirty-second for rounding errors. A bound next to zero is what terms that cancel
   leave of the analysis's own rounding. */
static int exponent_for(double bound) {
    int exponent = ANY_EXPONENT;
    if (bound > 1e-14)
        (void)frexp(bound * 33 / 32, &exponent);
    return exponent;
}

static double last_place(const Scaler *scaler, int exponent) {
    return ldexp(1, exponent + 1 - scaler->bits);
}

static ScaledVector checked(Scaler *scaler, ScaledVector value, double bound) {
    double most = ldexp(1, value.exponent) - 2 * last_place(scaler, value.exponent);
    scaler->safe = scaler->safe && (value.exponent == ANY_EXPONENT || bound + value.error <= most);
    return value;
}

static int shifted(Scaler *scaler, LaneOp op, int a, int amount) {
    LaneStep step = lane_step(op, a, NO_VARIABLE);
    step.amount = amount;
    scaler->safe = scaler->safe && (op != LANE_SHIFT || amount < scaler->bits - 1);
    return lanes_share(&scaler->part, step);
}

/* The least and the largest magnitude in a constant. */
static void extremes(Constant c, double *least, double *largest) {
    *least = INFINITY;
    *largest = 0;
    for (int round = 0; round < constant_rounds(c); round++)
        for (int lane = 0; lane < constant_period(c); lane++) {
            double magnitude = fabs(number_to_double(constant_at(c, round, lane)));
            *least = fmin(*least, magnitude);
            *largest = fmax(*largest, magnitude);
        }
}

static ScaledVector value_at(Scaler *scaler, int index, int exponent);

static ScaledVector natural(Scaler *scaler, int index) {
    return value_at(scaler, index, scaler->values[index].exponent);
}

/* At the given exponent, or the least above it that the result and the constant allow. */
static ScaledVector product(Scaler *scaler, const LaneStep *exact, int exponent) {
    ScaledVector a = natural(scaler, exact->a);
    LaneStep step = *exact;
    step.a = a.step;
    double least, largest;
    extremes(step.constant, &least, &largest);
    int power;
    bool whole = frexp(largest, &power) == 0.5;
    power -= whole;
    if (whole && least == largest && step.op == LANE_MUL) {
        step.op = LANE_SIGN;
        bool same = constant_is_number(step.constant) && number_sign(step.constant) > 0;
        return (ScaledVector){same ? a.step : lanes_share(&scaler->part, step), a.exponent + power,
                              a.error * largest};
    }
    exponent = max_of(exponent, max_of(exponent_for(exact->bound), a.exponent + power));
    step.amount = a.exponent - exponent;
    /* Each term has an error from its constant, of at most a last place. */
    int terms = step.op == LANE_ROTATE ? 2 : 1;
    double gain = 0;
    for (int round = 0; round < constant_rounds(step.constant); round++)
        for (int lane = 0; lane < constant_period(step.constant); lane++)
            gain = fmax(gain, fabs(number_to_double(constant_at(step.constant, round, lane))) +
                                  (terms - 1) * fabs(number_to_double(
                                                    constant_at(step.constant, round, lane ^ 1))));
    return checked(scaler,
                   (ScaledVector){lanes_share(&scaler->part, step), exponent,
                                  gain * a.error + (terms + 0.5) * last_place(scaler, exponent)},
                   exact->bound);
}

static ScaledVector sum(Scaler *scaler, const LaneStep *exact) {
    int exponent = max_of(scaler->values[exact->a].exponent, scaler->values[exact->b].exponent);
    exponent = max_of(exponent, exponent_for(exact->bound) - 1);
    ScaledVector a = value_at(scaler, exact->a, exponent), b = value_at(scaler, exact->b, exponent);
    LaneStep step = *exact;
    step.a = a.step;
    step.b = b.step;
    double error = a.error + b.error;
    if (exponent_for(exact->bound) > exponent) {
        /* Rounding up and down in turn keeps the bias from gathering in the first bin. */
        step.halving = exponent % 2 && step.turn % 2 == 0 ? HALVE_UP : HALVE_DOWN;
        error += last_place(scaler, exponent++);
    }
    return checked(scaler, (ScaledVector){lanes_append(&scaler->part, step), exponent, error},
                   exact->bound);
}

/* One of the loads whose lanes a value is, if they are all scaled alike; else NULL. */
static const LaneStep *load_behind(const Scaler *scaler, int index) {
    const LaneStep *exact = &scaler->exact->steps[index];
    if (exact->op != LANE_SHUFFLE)
        return exact->op == LANE_LOAD ? exact : NULL;
    const LaneStep *a = load_behind(scaler, exact->a);
    const LaneStep *b = exact->a == exact->b ? a : load_behind(scaler, exact->b);
    return a && b && scaler->values[exact->a].exponent == scaler->values[exact->b].exponent &&
                   a->home == b->home && a->enters == b->enters
               ? a
               : NULL;
}

static ScaledVector shuffle(Scaler *scaler, const LaneStep *exact, ScaledVector a, ScaledVector b) {
    LaneStep step = *exact;
    step.a = a.step;
    step.b = b.step;
    return (ScaledVector){lanes_share(&scaler->part, step), max_of(a.exponent, b.exponent),
                          fmax(a.error, b.error)};
}

/* Shifts stand on the far side of shuffles from memory, so that a gather or a scatter can take
   the shuffles' place. */
static ScaledVector value_at(Scaler *scaler, int index, int exponent) {
    const LaneStep *exact = &scaler->exact->steps[index];
    ScaledVector value = scaler->values[index];
    if (value.exponent == ANY_EXPONENT)
        return value;
    const LaneStep *load = load_behind(scaler, index);
    if (load && load->enters) {
        value.step = shifted(scaler, LANE_ENTER, value.step, 0);
    } else if (!load && exact->op == LANE_SHUFFLE) {
        ScaledVector a = value_at(scaler, exact->a, exponent);
        return shuffle(scaler, exact, a, value_at(scaler, exact->b, exponent));
    } else if (lane_has_constant(exact) && exponent > value.exponent) {
        value = product(scaler, exact, exponent);
    }
    if (value.exponent == exponent)
        return value;
    double error = value.error + (exponent > value.exponent ? last_place(scaler, exponent) / 2 : 0);
    return (ScaledVector){shifted(scaler, LANE_SHIFT, value.step, value.exponent - exponent),
                          exponent, error};
}

static ScaledVector result(Scaler *scaler, int index) {
    const LaneStep *exact = &scaler->exact->steps[index];
    if (scaler->values[index].exponent == ANY_EXPONENT)
        return scaler->values[index];
    if (exact->op == LANE_SHUFFLE) {
        ScaledVector a = result(scaler, exact->a);
        return shuffle(scaler, exact, a, result(scaler, exact->b));
    }
    ScaledVector value = natural(scaler, index);
    value.step = shifted(scaler, LANE_LEAVE, value.step, value.exponent);
    return value;
}

/* The step that gives one operand of a store. */
static int stored(Scaler *scaler, const LaneStep *store, int operand) {
    if (store->home == CALLER)
        return result(scaler, operand).step;
    int exponent = exponent_for(scaler->ranges->homes[store->home]);
    ScaledVector value = checked(scaler, value_at(scaler, operand, exponent), store->bound);
    scaler->errors[store->home] = fmax(scaler->errors[store->home], value.error);
    return value.step;
}

static void store(Scaler *scaler, const LaneStep *exact) {
    LaneStep step = *exact;
    step.a = stored(scaler, exact, exact->a);
    if (exact->b != NO_VARIABLE)
        step.b = exact->b == exact->a ? step.a : stored(scaler, exact, exact->b);
    lanes_append(&scaler->part, step);
}

static ScaledVector scale_step(Scaler *scaler, int index) {
    const LaneStep *exact = &scaler->exact->steps[index];
    const ScaledVector *values = scaler->values;
    if (exact->op != LANE_STORE && exponent_for(exact->bound) == ANY_EXPONENT)
        return (ScaledVector){
            lanes_share(&scaler->part, lane_step(LANE_ZERO, NO_VARIABLE, NO_VARIABLE)),
            ANY_EXPONENT, 0};
    switch (exact->op) {
    case LANE_LOAD:
        if (exact->enters && exact->home != CALLER)
            *scaler->rise = exponent_for(scaler->ranges->homes[exact->home]);
        if (exact->enters)
            return (ScaledVector){lanes_append(&scaler->part, *exact), 0, last_place(scaler, 0)};
        return (ScaledVector){lanes_append(&scaler->part, *exact),
                              exponent_for(scaler->ranges->homes[exact->home]),
                              scaler->errors[exact->home]};
    case LANE_STORE:
        store(scaler, exact);
        return (ScaledVector){0};
    case LANE_SHUFFLE:
        return shuffle(scaler, exact, values[exact->a], values[exact->b]);
    case LANE_ADD:
        return sum(scaler, exact);
    default:
        return product(scaler, exact, ANY_EXPONENT);
    }
}

static LanePart scale_part(Scaler *scaler, const LanePart *exact) {
    scaler->exact = exact;
    scaler->part = (LanePart){0};
    scaler->values = pool_reserve(scaler->values, (size_t)exact->step_count, sizeof(ScaledVector));
    for (int i = 0; i < exact->step_count; i++)
        scaler->values[i] = scale_step(scaler, i);
    lanes_prune(&scaler->part, scaler->lanes);
    return scaler->part;
}

/* A shift is never below -1. None may take the exponent below the least. */
static void limit_exponent(LaneProgram *program) {
    int loudest = program->exponent, tiers = 0;
    for (int i = program->stage_count - 1; i >= 0; i--) {
        program->stages[i].room = loudest += program->stages[i].rise;
        tiers += program->stages[i].opens_tier;
    }
    program->least = fixed_least_exponent(loudest, program->element_bits);
    program->most = loudest + tiers;
    for (int i = 0; i < program->stage_count; i++)
        program->stages[i].room -= program->least;
}

bool lanes_scale(LaneProgram *program, const Ranges *ranges) {
    Scaler scaler = {ranges, NEW(double, ranges->home_count), program->element_bits, .safe = true};
    for (int i = 0, tier = 0; i < program->stage_count; i++) {
        LaneStage *stage = &program->stages[i];
        tier = stage->opens_tier ? i : tier;
        scaler.lanes = stage->frame.lanes;
        scaler.rise = &program->stages[tier].rise;
        for (int j = 0; j < stage->frame.part_count; j++)
            stage->parts[j] = scale_part(&scaler, &stage->parts[j]);
    }
    if (ranges->results != CALLER)
        program->exponent = exponent_for(ranges->homes[ranges->results]);
    limit_exponent(program);
    return scaler.safe;
}
