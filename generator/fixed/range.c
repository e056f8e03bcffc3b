/* A value is a linear form in the cells that are loaded, so its range is the sum of its
   coefficients' magnitudes, each times the limit of that cell. Adding up the ranges of operands
   instead would miss the cancellation that AM-QFT lives on.

   All coefficients of a long transform would not fit in memory, so the loaded cells are taken in
   batches. Cells that are summed together share a batch. Then most values see few batches, and most
   sums have only one operand in each, whose coefficients they borrow. */
#include "fixed/range.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>

#include "base/bits.h"
#include "base/pool.h"

enum { BATCH = 128, NO_SLOT = -1 };

/* cos(pi i / DIRECTIONS). Every direction is within half a notch of one of these or its negative.
 */
enum { DIRECTIONS = 8 };
static const double cosines[DIRECTIONS] = {1, 0.9238795326,  0.7071067812,  0.3826834324,
                                           0, -0.3826834324, -0.7071067812, -0.9238795326};
static const double HALF_NOTCH_COSINE = 0.98078528;

typedef struct {
    double coefficients[BATCH];
    int last_use; /* of all the values that borrow it */
    int next_free;
} Weights;

/* A value's part in one batch: `scale` times some weights, which are zero outside low..high - 1. */
typedef struct {
    double scale, reach;
    int weights, batch;
    short low, high; /* even */
} Portion;

/* p a + q b, or a load. */
typedef struct {
    double p, q;
    int a, b;
    int cell, last_use;
    Portion portion; /* in the latest batch that it has one in */
} Quantity;

/* The batches outside which a value has no portion. */
typedef struct {
    short first, last;
} Batches;

/* A cell that the round stores. */
typedef struct {
    int cell, value;
    double modulus;             /* over the batches so far, with its partner */
    double extents[DIRECTIONS]; /* likewise, in the plane */
} Outcome;

struct Survey {
    const Limits *limits;
    Quantity *values;
    Batches *batches;
    double *ranges;
    int *sources; /* the loaded cells; with moduli, each beside its partner or NO_CELL */
    Outcome *outcomes;
    Weights *weights; /* the first are zero, and stay so */
    int value_count, source_count, outcome_count, weight_count, free_weights;
    int *source_of, *outcome_of; /* for each cell, or NO_SLOT */

    int batch;
    double bound[BATCH], modulus[BATCH / 2];
    bool circular[BATCH / 2], any_circular; /* a modulus says more than its two bounds */
};

Limits limits_new(int count, const int *partner) {
    return (Limits){count, partner, NEW(double, count), partner ? NEW(double, count) : NULL};
}

void limits_reset(const Limits *limits, double magnitude) {
    for (int cell = 0; cell < limits->count; cell++) {
        limits->bound[cell] = magnitude;
        if (limits->modulus)
            limits->modulus[cell] = INFINITY;
    }
}

Survey *survey_new(const Limits *limits) {
    Survey *survey = NEW(Survey, 1);
    *survey = (Survey){.limits = limits,
                       .values = NEW(Quantity, 1),
                       .value_count = 1,
                       .weights = NEW(Weights, 1),
                       .source_of = NEW(int, limits->count),
                       .outcome_of = NEW(int, limits->count)};
    survey->values[SURVEY_ZERO] = (Quantity){.cell = NO_CELL, .portion.batch = -1};
    for (int cell = 0; cell < limits->count; cell++)
        survey->source_of[cell] = survey->outcome_of[cell] = NO_SLOT;
    return survey;
}

int survey_sum(Survey *survey, double p, int a, double q, int b) {
    int value = survey->value_count;
    *APPEND(survey->values, survey->value_count) =
        (Quantity){p, q, a, b, NO_CELL, value, .portion.batch = -1};
    return survey->values[a].last_use = survey->values[b].last_use = value;
}

int survey_load(Survey *survey, int cell) {
    int value = survey_sum(survey, 0, SURVEY_ZERO, 0, SURVEY_ZERO);
    survey->values[value].cell = cell;
    return value;
}

void survey_store(Survey *survey, int cell, int value) {
    if (survey->outcome_of[cell] == NO_SLOT) {
        survey->outcome_of[cell] = survey->outcome_count;
        (void)APPEND(survey->outcomes, survey->outcome_count);
    }
    survey->outcomes[survey->outcome_of[cell]] = (Outcome){.cell = cell, .value = value};
}

static void add_source(Survey *survey, int cell) {
    if (cell != NO_CELL)
        survey->source_of[cell] = survey->source_count;
    *APPEND(survey->sources, survey->source_count) = cell;
}

/* Lists the loaded cells depth first, which keeps those of a sum together. */
static Batches find_batches(Survey *survey, int index) {
    Batches *batches = &survey->batches[index];
    const Quantity *value = &survey->values[index];
    if (batches->first >= 0)
        return *batches;
    if (value->cell == NO_CELL) {
        Batches a = find_batches(survey, value->a), b = find_batches(survey, value->b);
        return *batches = (Batches){(short)min_of(a.first, b.first), (short)max_of(a.last, b.last)};
    }
    if (survey->source_of[value->cell] == NO_SLOT) {
        add_source(survey, value->cell);
        if (survey->limits->modulus)
            add_source(survey, survey->limits->partner[value->cell]);
    }
    short batch = (short)(survey->source_of[value->cell] / BATCH);
    return *batches = (Batches){batch, batch};
}

static double length_of(double x, double y) {
    return sqrt(x * x + y * y);
}

static void begin_batch(Survey *survey) {
    const Limits *limits = survey->limits;
    const int *cells = survey->sources + survey->batch * BATCH;
    int count = min_of(BATCH, survey->source_count - survey->batch * BATCH);
    for (int i = 0; i < round_up(count, 2); i++)
        survey->bound[i] = i < count && cells[i] != NO_CELL ? limits->bound[cells[i]] : 0;
    survey->any_circular = false;
    for (int i = 0; i < count && limits->modulus; i += 2) {
        double corner = length_of(survey->bound[i], survey->bound[i + 1]);
        survey->modulus[i / 2] = fmin(corner, limits->modulus[cells[i]]);
        survey->circular[i / 2] = survey->modulus[i / 2] < corner;
        survey->any_circular = survey->any_circular || survey->circular[i / 2];
    }
    survey->weight_count = 1;
    survey->free_weights = 0;
}

static Portion portion_of(const Survey *survey, int value) {
    const Portion *portion = &survey->values[value].portion;
    return portion->batch == survey->batch ? *portion : (Portion){.batch = -1, .low = BATCH};
}

/* Its coefficients are not set. */
static Portion new_portion(Survey *survey, int low, int high) {
    int index = survey->free_weights;
    if (index) {
        survey->free_weights = survey->weights[index].next_free;
    } else {
        index = survey->weight_count;
        (void)APPEND(survey->weights, survey->weight_count);
    }
    survey->weights[index].last_use = 0;
    return (Portion){1, 0, index, survey->batch, (short)low, (short)high};
}

/* Its weights, made readable from low to high. */
static const double *widened(const Survey *survey, Portion portion, int low, int high) {
    double *coefficients = survey->weights[portion.weights].coefficients;
    for (int i = low; i < portion.low && portion.weights; i++)
        coefficients[i] = 0;
    for (int i = portion.high; i < high && portion.weights; i++)
        coefficients[i] = 0;
    return coefficients;
}

static Portion impulse(Survey *survey, int cell) {
    int at = survey->source_of[cell] % BATCH;
    Portion portion = new_portion(survey, at & ~1, (at | 1) + 1);
    survey->weights[portion.weights].coefficients[at] = 1;
    survey->weights[portion.weights].coefficients[at ^ 1] = 0;
    portion.reach = survey->bound[at];
    if (survey->any_circular)
        portion.reach = fmin(portion.reach, survey->modulus[at / 2]);
    return portion;
}

static Portion scaled(double factor, Portion portion) {
    portion.scale *= factor;
    portion.reach *= fabs(factor);
    return portion;
}

static Portion sum(Survey *survey, Portion a, Portion b) {
    if (!a.weights || !b.weights)
        return a.weights ? a : b;
    Portion result = new_portion(survey, min_of(a.low, b.low), max_of(a.high, b.high));
    const double *x = widened(survey, a, result.low, result.high);
    const double *y = widened(survey, b, result.low, result.high), *bound = survey->bound;
    double *restrict z = survey->weights[result.weights].coefficients;
    for (int i = result.low; i < result.high; i += 2) {
        double first = z[i] = a.scale * x[i] + b.scale * y[i];
        double second = z[i + 1] = a.scale * x[i + 1] + b.scale * y[i + 1];
        double square = fabs(first) * bound[i] + fabs(second) * bound[i + 1];
        double disc =
            survey->any_circular ? length_of(first, second) * survey->modulus[i / 2] : square;
        result.reach += disc < square ? disc : square;
    }
    return result;
}

static void release(Survey *survey, Portion portion, int now) {
    Weights *weights = &survey->weights[portion.weights];
    if (portion.weights && weights->last_use == now) {
        weights->last_use = 0;
        weights->next_free = survey->free_weights;
        survey->free_weights = portion.weights;
    }
}

static void visit(Survey *survey, int index) {
    Quantity *value = &survey->values[index];
    Portion a = portion_of(survey, value->a), b = portion_of(survey, value->b);
    Portion portion = value->portion = value->cell == NO_CELL
                                           ? sum(survey, scaled(value->p, a), scaled(value->q, b))
                                           : impulse(survey, value->cell);
    survey->ranges[index] += portion.reach;
    Weights *weights = &survey->weights[portion.weights];
    weights->last_use = max_of(weights->last_use, value->last_use);
    release(survey, a, index);
    release(survey, b, index);
}

/* Adds what a batch gives to the modulus of two values. Each 2 x 2 block stretches by its larger
   singular value at most. But inputs that fill squares cannot all turn a corner the same way, which
   extents along a few directions show and a sum of moduli does not. */
static void extend(const Survey *survey, Outcome *outcome, Portion re, Portion im) {
    int low = min_of(re.low, im.low), high = max_of(re.high, im.high);
    const double *x = widened(survey, re, low, high), *y = widened(survey, im, low, high);
    for (int i = low; i < high; i += 2) {
        const double u[2] = {re.scale * x[i], re.scale * x[i + 1]}, *bound = survey->bound + i;
        const double v[2] = {im.scale * y[i], im.scale * y[i + 1]};
        double norm = length_of(u[0] + v[1], v[0] - u[1]) + length_of(u[0] - v[1], v[0] + u[1]);
        double modulus = fmin(norm / 2 * survey->modulus[i / 2],
                              length_of(u[0], v[0]) * bound[0] + length_of(u[1], v[1]) * bound[1]);
        outcome->modulus += modulus;
        for (int k = 0; k < DIRECTIONS; k++) {
            double c = cosines[k], s = cosines[abs(k - DIRECTIONS / 2)];
            outcome->extents[k] +=
                survey->circular[i / 2]
                    ? modulus
                    : fabs(c * u[0] + s * v[0]) * bound[0] + fabs(c * u[1] + s * v[1]) * bound[1];
        }
    }
}

static Outcome *partner_of(const Survey *survey, const Outcome *outcome) {
    int partner = survey->limits->partner[outcome->cell];
    int slot = partner == NO_CELL ? NO_SLOT : survey->outcome_of[partner];
    return slot == NO_SLOT ? NULL : &survey->outcomes[slot];
}

static void run_batch(Survey *survey) {
    begin_batch(survey);
    const Batches *batches = survey->batches;
    for (int i = 1, batch = survey->batch, count = survey->value_count; i < count; i++)
        if (batches[i].first <= batch && batch <= batches[i].last)
            visit(survey, i);
    for (int i = 0; i < survey->outcome_count && survey->limits->modulus; i++) {
        Outcome *outcome = &survey->outcomes[i];
        const Outcome *partner = partner_of(survey, outcome);
        if (partner && outcome < partner)
            extend(survey, outcome, portion_of(survey, outcome->value),
                   portion_of(survey, partner->value));
    }
}

static double modulus_of(const Outcome *outcome) {
    double extent = 0;
    for (int i = 0; i < DIRECTIONS; i++)
        extent = fmax(extent, outcome->extents[i]);
    return fmin(outcome->modulus, extent / HALF_NOTCH_COSINE);
}

static void move_limits(Survey *survey) {
    const Limits *limits = survey->limits;
    for (int i = 0; i < survey->outcome_count; i++) {
        const Outcome *outcome = &survey->outcomes[i];
        limits->bound[outcome->cell] = survey->ranges[outcome->value];
        if (!limits->modulus)
            continue;
        const Outcome *other = partner_of(survey, outcome);
        double modulus = other ? modulus_of(other < outcome ? other : outcome) : INFINITY;
        limits->modulus[outcome->cell] = modulus;
        if (limits->partner[outcome->cell] != NO_CELL)
            limits->modulus[limits->partner[outcome->cell]] = modulus;
    }
}

const double *survey_finish(Survey *survey) {
    int count = survey->value_count;
    survey->ranges = pool_reserve(survey->ranges, (size_t)count, sizeof(double));
    survey->batches = pool_reserve(survey->batches, (size_t)count, sizeof(Batches));
    for (int i = 0; i < count; i++) {
        survey->ranges[i] = 0;
        survey->batches[i] = (Batches){i == SURVEY_ZERO ? SHRT_MAX : -1, -1};
    }
    for (int i = 0; i < survey->outcome_count; i++) {
        (void)find_batches(survey, survey->outcomes[i].value);
        if (survey->limits->modulus)
            survey->values[survey->outcomes[i].value].last_use = INT_MAX;
    }
    for (int i = 0; i < count; i++)
        (void)find_batches(survey, i);
    for (survey->batch = 0; survey->batch * BATCH < survey->source_count; survey->batch++)
        run_batch(survey);
    move_limits(survey);
    while (survey->outcome_count)
        survey->outcome_of[survey->outcomes[--survey->outcome_count].cell] = NO_SLOT;
    while (survey->source_count)
        if (survey->sources[--survey->source_count] != NO_CELL)
            survey->source_of[survey->sources[survey->source_count]] = NO_SLOT;
    survey->value_count = 1;
    return survey->ranges;
}
