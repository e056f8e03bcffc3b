/* A value is a linear form in what its stage loads, so its range is the sum of its coefficients'
   magnitudes, each times the limit of that input. Adding up the ranges of operands instead would
   miss the cancellation that AM-QFT lives on. Unit impulses give the coefficients. */
#include "fixed/range.h"

#include <math.h>
#include <stdlib.h>

#include "base/bits.h"
#include "base/pool.h"

/* A value in several runs of the linear instructions at once. Runs 2i and 2i + 1 have their
   impulses in a cell and its partner. */
enum { PROBES = 16 };
typedef struct {
    double run[PROBES];
    bool live; /* false: zero in all of them */
} Probe;

static const Probe silent;

/* The limits of the cells under test. */
typedef struct {
    double bound[PROBES], modulus[PROBES / 2];
    bool round; /* some modulus says more than its two bounds */
} Impulses;

/* cos(pi i / DIRECTIONS). Every direction is within half a notch of one of these, or its opposite.
 */
enum { DIRECTIONS = 8 };
static const double cosines[DIRECTIONS] = {1, 0.9238795326,  0.7071067812,  0.3826834324,
                                           0, -0.3826834324, -0.7071067812, -0.9238795326};
static const double HALF_NOTCH_COSINE = 0.98078528;

/* A cell that the round stores. */
typedef struct {
    int cell;
    Probe value;
    double bound, modulus;      /* over the impulses so far */
    double extents[DIRECTIONS]; /* likewise, of it and its partner in the plane */
} Outcome;

typedef struct {
    double *factors; /* for each instruction, in this round */
    int *slots;      /* likewise: the impulse that it loads, or the outcome that it stores */
    double *sums;    /* for each variable, over the impulses so far */
} PartSurvey;

typedef struct {
    const Stage *stage;
    const Cells *cells;
    Limits *limits;
    int round;
    PartSurvey *parts;
    Probe *variables, **words; /* the latter for each array that rests between parts */
    int *sources;              /* the cell of each impulse, or NO_CELL */
    Outcome *outcomes;
    int source_count, outcome_count;
    int *source_of, *outcome_of; /* for each cell: the index plus 1, or 0 */
} Survey;

double fixed_factor(const Program *program, const Stage *stage, Factor factor, int round) {
    const Cursor *cursor = factor.cursor == LITERAL ? NULL : &stage->cursors[factor.cursor];
    double value = number_to_double(
        cursor ? program->arrays[cursor->array]
                     .numbers[cursor_position(stage, cursor, round) + factor.offset]
               : constant_at(factor.constant, 0, 0));
    return factor.negated ? -value : value;
}

static int source_slot(Survey *survey, int cell) {
    if (!survey->source_of[cell]) {
        int partner = survey->cells->partner[cell];
        *APPEND(survey->sources, survey->source_count) = cell;
        survey->source_of[cell] = survey->source_count;
        *APPEND(survey->sources, survey->source_count) = partner;
        if (partner != NO_CELL)
            survey->source_of[partner] = survey->source_count;
    }
    return survey->source_of[cell] - 1;
}

static int outcome_slot(Survey *survey, int cell) {
    if (!survey->outcome_of[cell]) {
        *APPEND(survey->outcomes, survey->outcome_count) = (Outcome){.cell = cell};
        survey->outcome_of[cell] = survey->outcome_count;
    }
    return survey->outcome_of[cell] - 1;
}

static Outcome *partner_outcome(const Survey *survey, const Outcome *outcome) {
    int partner = survey->cells->partner[outcome->cell];
    int slot = partner == NO_CELL ? 0 : survey->outcome_of[partner];
    return slot ? &survey->outcomes[slot - 1] : NULL;
}

static void enter_round(Survey *survey, int round) {
    const Stage *stage = survey->stage;
    survey->round = round;
    for (int i = 0; i < stage->part_count; i++)
        for (int j = 0; j < stage->parts[i].instruction_count; j++) {
            const Instruction *in = &stage->parts[i].instructions[j];
            int cell = cells_at(survey->cells, stage, in, round);
            if (in->op == OP_MUL && (round == 0 || in->factor.cursor != LITERAL))
                survey->parts[i].factors[j] =
                    fixed_factor(survey->cells->program, stage, in->factor, round);
            survey->parts[i].slots[j] = cell == NO_CELL     ? NO_CELL
                                        : in->op == OP_LOAD ? source_slot(survey, cell)
                                                            : outcome_slot(survey, cell);
        }
}

static Probe *word_at(const Survey *survey, Place place) {
    const Cursor *cursor = &survey->stage->cursors[place.cursor];
    return survey->words[cursor->array] + cursor_position(survey->stage, cursor, survey->round) +
           place.offset;
}

static void copy(Probe *result, const Probe *a) {
    if (a->live)
        *result = *a;
    else
        result->live = false;
}

static const double *runs_of(const Probe *probe) {
    return (probe->live ? probe : &silent)->run;
}

/* result = p a + q b */
static void combine(Probe *restrict result, double p, const Probe *a, double q, const Probe *b) {
    result->live = a->live || b->live;
    if (!result->live)
        return;
    const double *x = runs_of(a), *y = runs_of(b);
    for (int i = 0; i < PROBES; i++)
        result->run[i] = p * x[i] + q * y[i];
}

static void set_impulse(Probe *result, int run) {
    result->live = run >= 0 && run < PROBES;
    for (int i = 0; i < PROBES && result->live; i++)
        result->run[i] = i == run;
}

/* Runs a part on the impulses from `first` on. */
static void run_part(const Survey *survey, int index, int first) {
    const Part *part = &survey->stage->parts[index];
    Probe *v = survey->variables;
    for (int i = 0; i < part->instruction_count; i++) {
        const Instruction *in = &part->instructions[i];
        int slot = survey->parts[index].slots[i];
        if (in->op == OP_LOAD && slot == NO_CELL)
            copy(&v[in->result], word_at(survey, in->place));
        else if (in->op == OP_LOAD)
            set_impulse(&v[in->result], slot - first);
        else if (in->op == OP_STORE)
            copy(slot == NO_CELL ? word_at(survey, in->place) : &survey->outcomes[slot].value,
                 &v[in->a]);
        else if (in->op == OP_ZERO)
            v[in->result].live = false;
        else if (in->op == OP_ADD || in->op == OP_SUB)
            combine(&v[in->result], 1, &v[in->a], in->op == OP_ADD ? 1 : -1, &v[in->b]);
        else
            combine(&v[in->result], in->op == OP_NEG ? -1 : survey->parts[index].factors[i],
                    &v[in->a], 0, &silent);
    }
}

static double length_of(double x, double y) {
    return sqrt(x * x + y * y);
}

static double reach(const Probe *probe, const Impulses *impulses) {
    double sum = 0;
    for (int i = 0; probe->live && i < PROBES; i += 2) {
        double x = probe->run[i], y = probe->run[i + 1];
        double box = fabs(x) * impulses->bound[i] + fabs(y) * impulses->bound[i + 1];
        double disc = impulses->round && box > 0 ? length_of(x, y) * impulses->modulus[i / 2] : box;
        sum += disc < box ? disc : box;
    }
    return sum;
}

/* The same for the modulus of two values: each 2 x 2 block stretches by its larger singular
   value at most. */
static double pair_reach(const Probe *first, const Probe *second, const Impulses *impulses) {
    const double *x = runs_of(first), *y = runs_of(second);
    double sum = 0;
    for (int i = 0; i < PROBES; i += 2) {
        double turn = length_of(x[i] + y[i + 1], y[i] - x[i + 1]);
        double flip = length_of(x[i] - y[i + 1], y[i] + x[i + 1]);
        sum += (turn + flip) / 2 * impulses->modulus[i / 2];
    }
    return sum;
}

/* Inputs that fill squares cannot all turn a corner the same way, which extents along a few
   directions show and a sum of moduli does not. */
static void extend(Outcome *outcome, const Probe *partner, const Impulses *impulses) {
    double modulus = pair_reach(&outcome->value, partner, impulses);
    outcome->modulus += modulus;
    for (int i = 0; i < DIRECTIONS; i++) {
        Probe along;
        if (!impulses->round)
            combine(&along, cosines[i], &outcome->value, cosines[abs(i - DIRECTIONS / 2)], partner);
        outcome->extents[i] += impulses->round ? modulus : reach(&along, impulses);
    }
}

static double modulus_of(const Outcome *outcome) {
    double extent = 0;
    for (int i = 0; i < DIRECTIONS; i++)
        extent = fmax(extent, outcome->extents[i]);
    return fmin(outcome->modulus, extent / HALF_NOTCH_COSINE);
}

static Impulses impulses_from(const Survey *survey, int first) {
    Impulses impulses = {0};
    for (int i = 0; i < min_of(PROBES, survey->source_count - first); i += 2) {
        int cell = survey->sources[first + i], partner = survey->sources[first + i + 1];
        impulses.bound[i] = survey->limits->bound[cell];
        impulses.bound[i + 1] = partner == NO_CELL ? 0 : survey->limits->bound[partner];
        double corner = length_of(impulses.bound[i], impulses.bound[i + 1]);
        impulses.modulus[i / 2] = fmin(corner, survey->limits->modulus[cell]);
        impulses.round = impulses.round || impulses.modulus[i / 2] < corner;
    }
    return impulses;
}

/* Adds what some of the loaded cells can contribute to every value. */
static void survey_sources(Survey *survey, int first) {
    Impulses impulses = impulses_from(survey, first);
    for (int i = 0; i < survey->stage->part_count; i++) {
        run_part(survey, i, first);
        for (int j = 0; j < survey->stage->parts[i].variable_count; j++)
            survey->parts[i].sums[j] += reach(&survey->variables[j], &impulses);
    }
    for (int i = 0; i < survey->outcome_count; i++) {
        Outcome *outcome = &survey->outcomes[i], *partner = partner_outcome(survey, outcome);
        outcome->bound += reach(&outcome->value, &impulses);
        if (partner && outcome < partner)
            extend(outcome, &partner->value, &impulses);
    }
}

static void leave_round(Survey *survey) {
    Limits *limits = survey->limits;
    for (int i = 0; i < survey->outcome_count; i++) {
        const Outcome *outcome = &survey->outcomes[i];
        int cell = outcome->cell, partner = survey->cells->partner[cell];
        limits->bound[cell] = outcome->bound;
        const Outcome *other = partner_outcome(survey, outcome);
        limits->modulus[cell] = other ? modulus_of(other < outcome ? other : outcome) : INFINITY;
        if (partner != NO_CELL)
            limits->modulus[partner] = limits->modulus[cell];
    }
    while (survey->outcome_count)
        survey->outcome_of[survey->outcomes[--survey->outcome_count].cell] = 0;
    while (survey->source_count)
        if (survey->sources[--survey->source_count] != NO_CELL)
            survey->source_of[survey->sources[survey->source_count]] = 0;
}

static Survey survey_new(const Stage *stage, Limits *limits) {
    const Cells *cells = limits->cells;
    const Program *program = cells->program;
    Survey survey = {.stage = stage,
                     .cells = cells,
                     .limits = limits,
                     .parts = NEW(PartSurvey, stage->part_count),
                     .words = NEW(Probe *, program->array_count),
                     .source_of = NEW(int, cells->count),
                     .outcome_of = NEW(int, cells->count)};
    for (int i = 0; i < program->array_count; i++)
        if (program->arrays[i].kind == ARRAY_WORK && cells->first[i] == NO_CELL)
            survey.words[i] = NEW(Probe, program->arrays[i].length);
    int variables = 0;
    for (int i = 0; i < stage->part_count; i++) {
        const Part *part = &stage->parts[i];
        survey.parts[i] =
            (PartSurvey){NEW(double, part->instruction_count), NEW(int, part->instruction_count),
                         NEW(double, part->variable_count)};
        variables = max_of(variables, part->variable_count);
    }
    survey.variables = NEW(Probe, variables);
    return survey;
}

double **fixed_ranges(const Stage *stage, Limits *limits) {
    double **ranges = NEW(double *, stage->part_count);
    for (int i = 0; i < stage->part_count; i++)
        ranges[i] = NEW(double, stage->parts[i].variable_count);
    PoolMark mark = pool_mark();
    Survey survey = survey_new(stage, limits);
    for (int round = 0; round < stage_rounds(stage); round++) {
        enter_round(&survey, round);
        for (int first = 0; first < survey.source_count; first += PROBES)
            survey_sources(&survey, first);
        leave_round(&survey);
        for (int i = 0; i < stage->part_count; i++)
            for (int j = 0; j < stage->parts[i].variable_count; j++) {
                ranges[i][j] = fmax(ranges[i][j], survey.parts[i].sums[j]);
                survey.parts[i].sums[j] = 0;
            }
    }
    pool_release(mark);
    return ranges;
}
