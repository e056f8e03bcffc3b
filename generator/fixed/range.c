/* A value is a linear form in what its stage loads, so its range is the sum of its coefficients'
   magnitudes, each times the limit of that input. Adding up the ranges of operands instead would
   miss the cancellation that AM-QFT lives on. Unit impulses give the coefficients. */
#include "fixed/range.h"

#include <math.h>

#include "base/bits.h"
#include "base/pool.h"

typedef struct {
    const Program *program;
    const Stage *stage;
    int round;
    Probe *before, *after; /* the caller's cells */
    Probe **work;          /* for each array */
    Probe *variables;
    double **factors; /* for each instruction of each part, in this round */
} Flow;

int fixed_cell(const Program *program, const Stage *stage, const Instruction *instruction,
               int round) {
    if (instruction->op != OP_LOAD && instruction->op != OP_STORE)
        return -1;
    const Cursor *cursor = &stage->cursors[instruction->place.cursor];
    const Array *array = &program->arrays[cursor->array];
    if (array->kind != ARRAY_DATA)
        return -1;
    return cursor->array * array->length + cursor_position(stage, cursor, round) +
           instruction->place.offset;
}

static Flow flow_new(const Program *program, const Stage *stage, Probe *before, Probe *after) {
    Flow flow = {.program = program, .stage = stage, .before = before, .after = after};
    flow.work = NEW(Probe *, program->array_count);
    for (int i = 0; i < program->array_count; i++)
        if (program->arrays[i].kind == ARRAY_WORK)
            flow.work[i] = NEW(Probe, program->arrays[i].length);
    flow.factors = NEW(double *, stage->part_count);
    int variables = 0;
    for (int i = 0; i < stage->part_count; i++) {
        flow.factors[i] = NEW(double, stage->parts[i].instruction_count);
        variables = max_of(variables, stage->parts[i].variable_count);
    }
    flow.variables = NEW(Probe, variables);
    return flow;
}

static void enter_round(Flow *flow, int round) {
    const Stage *stage = flow->stage;
    flow->round = round;
    for (int i = 0; i < stage->part_count; i++)
        for (int j = 0; j < stage->parts[i].instruction_count; j++) {
            if (stage->parts[i].instructions[j].op != OP_MUL)
                continue;
            Factor factor = stage->parts[i].instructions[j].factor;
            double value = number_to_double(constant_at(factor.constant, round, 0));
            flow->factors[i][j] = factor.negated ? -value : value;
        }
}

static Probe *resting_place(const Flow *flow, const Instruction *instruction) {
    int cell = fixed_cell(flow->program, flow->stage, instruction, flow->round);
    if (cell >= 0)
        return instruction->op == OP_LOAD ? &flow->before[cell] : &flow->after[cell];
    const Cursor *cursor = &flow->stage->cursors[instruction->place.cursor];
    return flow->work[cursor->array] + cursor_position(flow->stage, cursor, flow->round) +
           instruction->place.offset;
}

static void copy(Probe *result, const Probe *a) {
    if (a->live)
        *result = *a;
    else
        result->live = false;
}

/* result = p a + q b */
static void combine(Probe *restrict result, double p, const Probe *a, double q, const Probe *b) {
    static const Probe zero;
    result->live = a->live || b->live;
    if (!result->live)
        return;
    const double *x = (a->live ? a : &zero)->run, *y = (b->live ? b : &zero)->run;
    for (int i = 0; i < PROBES; i++)
        result->run[i] = p * x[i] + q * y[i];
}

static void run_part(const Flow *flow, int index) {
    const Part *part = &flow->stage->parts[index];
    Probe *v = flow->variables;
    for (int i = 0; i < part->instruction_count; i++) {
        const Instruction *in = &part->instructions[i];
        if (in->op == OP_LOAD)
            copy(&v[in->result], resting_place(flow, in));
        else if (in->op == OP_STORE)
            copy(resting_place(flow, in), &v[in->a]);
        else if (in->op == OP_ZERO)
            v[in->result].live = false;
        else if (in->op == OP_ADD || in->op == OP_SUB)
            combine(&v[in->result], 1, &v[in->a], in->op == OP_ADD ? 1 : -1, &v[in->b]);
        else
            combine(&v[in->result], in->op == OP_NEG ? -1 : flow->factors[index][i], &v[in->a], 0,
                    &v[in->a]);
    }
}

void fixed_probe(const Program *program, Probe *cells) {
    for (int i = 0; i < program->stage_count; i++) {
        PoolMark mark = pool_mark();
        const Stage *stage = &program->stages[i];
        Flow flow = flow_new(program, stage, cells, cells);
        for (int round = 0; round < stage_rounds(stage); round++) {
            enter_round(&flow, round);
            for (int part = 0; part < stage->part_count; part++)
                run_part(&flow, part);
        }
        pool_release(mark);
    }
}

/* The limits of the pairs under test. Runs 2i and 2i + 1 hold the impulses of pair i. */
typedef struct {
    double bound[PROBES], modulus[PROBES / 2];
    bool round; /* some modulus says more than its two bounds */
} Impulses;

static double length_of(double x, double y) {
    return sqrt(x * x + y * y);
}

static double reach(const Probe *probe, const Impulses *impulses) {
    double sum = 0;
    for (int i = 0; probe->live && i < PROBES; i += 2) {
        double x = probe->run[i], y = probe->run[i + 1];
        double box = fabs(x) * impulses->bound[i] + fabs(y) * impulses->bound[i + 1];
        sum += impulses->round ? fmin(box, length_of(x, y) * impulses->modulus[i / 2]) : box;
    }
    return sum;
}

/* The same for the modulus of two values: each 2 x 2 block stretches by its larger singular
   value at most. */
static double pair_reach(const Probe *first, const Probe *second, const Impulses *impulses) {
    static const Probe zero;
    const double *x = (first->live ? first : &zero)->run;
    const double *y = (second->live ? second : &zero)->run;
    double sum = 0;
    for (int i = 0; i < PROBES; i += 2) {
        double turn = length_of(x[i] + y[i + 1], y[i] - x[i + 1]);
        double flip = length_of(x[i] - y[i + 1], y[i] + x[i + 1]);
        sum += (turn + flip) / 2 * impulses->modulus[i / 2];
    }
    return sum;
}

enum { PAIR_LOADED = 1, STORED = 2 };

typedef struct {
    Flow flow;
    Limits *limits;
    double **sums;           /* for each variable of each part, over the pairs so far */
    double *bound, *modulus; /* likewise for each cell */
    uint8_t *marks;
    int *pairs, *stored; /* of this round: the lower cell of each loaded pair; the stored cells */
    int pair_count, stored_count;
} Survey;

static void list_cells(Survey *survey) {
    const Flow *flow = &survey->flow;
    survey->pair_count = survey->stored_count = 0;
    for (int i = 0; i < flow->stage->part_count; i++)
        for (int j = 0; j < flow->stage->parts[i].instruction_count; j++) {
            const Instruction *instruction = &flow->stage->parts[i].instructions[j];
            int cell = fixed_cell(flow->program, flow->stage, instruction, flow->round);
            if (cell < 0)
                continue;
            int pair = cell & ~survey->limits->partner;
            if (instruction->op == OP_STORE) {
                survey->marks[cell] |= STORED;
                survey->bound[cell] = survey->modulus[cell] = 0;
                survey->stored[survey->stored_count++] = cell;
            } else if (!(survey->marks[pair] & PAIR_LOADED)) {
                survey->marks[pair] |= PAIR_LOADED;
                survey->pairs[survey->pair_count++] = pair;
            }
        }
}

/* Adds what some of the loaded pairs can contribute to every value. */
static void survey_pairs(Survey *survey, const int *pairs, int count) {
    const Flow *flow = &survey->flow;
    const Limits *limits = survey->limits;
    Impulses impulses = {0};
    for (int i = 0; i < 2 * count; i++) {
        int cell = pairs[i / 2] ^ (i % 2 * limits->partner);
        flow->before[cell] = (Probe){.live = true};
        flow->before[cell].run[i] = 1;
        impulses.bound[i] = limits->bound[cell];
        if (i % 2) {
            double corner = length_of(impulses.bound[i - 1], impulses.bound[i]);
            impulses.modulus[i / 2] = fmin(corner, limits->modulus[cell]);
            impulses.round = impulses.round || impulses.modulus[i / 2] < corner;
        }
    }
    for (int i = 0; i < flow->stage->part_count; i++) {
        run_part(flow, i);
        for (int j = 0; j < flow->stage->parts[i].variable_count; j++)
            survey->sums[i][j] += reach(&flow->variables[j], &impulses);
    }
    for (int i = 0; i < survey->stored_count; i++) {
        int cell = survey->stored[i], other = cell ^ limits->partner;
        survey->bound[cell] += reach(&flow->after[cell], &impulses);
        if (cell < other && survey->marks[other] & STORED)
            survey->modulus[cell] += pair_reach(&flow->after[cell], &flow->after[other], &impulses);
    }
    for (int i = 0; i < count; i++)
        flow->before[pairs[i]].live = flow->before[pairs[i] ^ limits->partner].live = false;
}

static void leave_round(Survey *survey) {
    Limits *limits = survey->limits;
    for (int i = 0; i < survey->stored_count; i++) {
        int cell = survey->stored[i], other = cell ^ limits->partner;
        limits->bound[cell] = survey->bound[cell];
        limits->modulus[cell] = limits->modulus[other] =
            survey->marks[other] & STORED ? survey->modulus[min_of(cell, other)] : INFINITY;
    }
    for (int i = 0; i < survey->stored_count; i++)
        survey->marks[survey->stored[i]] = 0;
    for (int i = 0; i < survey->pair_count; i++)
        survey->marks[survey->pairs[i]] = 0;
}

static double **for_each_variable(const Stage *stage) {
    double **numbers = NEW(double *, stage->part_count);
    for (int i = 0; i < stage->part_count; i++)
        numbers[i] = NEW(double, stage->parts[i].variable_count);
    return numbers;
}

double **fixed_ranges(const Program *program, const Stage *stage, Limits *limits) {
    double **ranges = for_each_variable(stage);
    PoolMark mark = pool_mark();
    int cells = limits->cells;
    Survey survey = {.flow = flow_new(program, stage, NEW(Probe, cells), NEW(Probe, cells)),
                     .limits = limits,
                     .sums = for_each_variable(stage),
                     .bound = NEW(double, cells),
                     .modulus = NEW(double, cells),
                     .marks = NEW(uint8_t, cells),
                     .pairs = NEW(int, cells),
                     .stored = NEW(int, cells)};
    for (int round = 0; round < stage_rounds(stage); round++) {
        enter_round(&survey.flow, round);
        list_cells(&survey);
        for (int i = 0; i < survey.pair_count; i += PROBES / 2)
            survey_pairs(&survey, survey.pairs + i, min_of(PROBES / 2, survey.pair_count - i));
        leave_round(&survey);
        for (int i = 0; i < stage->part_count; i++)
            for (int j = 0; j < stage->parts[i].variable_count; j++) {
                ranges[i][j] = fmax(ranges[i][j], survey.sums[i][j]);
                survey.sums[i][j] = 0;
            }
    }
    pool_release(mark);
    return ranges;
}
