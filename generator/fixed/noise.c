#include "fixed/noise.h"

#include <math.h>

#include "base/bits.h"
#include "base/pool.h"
#include "fixed/bounds.h"
#include "fixed/fixed.h"

enum { SAMPLES = 8192, MOST_RUNS = 1024 };

/* Runs the linear instructions in doubles. */
typedef struct {
    const Program *program;
    const Stage *stage;
    int round;
    double **arrays, *variables;
} Evaluator;

static double *cell_in(const Evaluator *evaluator, Place place, int lane) {
    const Cursor *cursor = &evaluator->stage->cursors[place.cursor];
    return evaluator->arrays[cursor->array] +
           cursor_position(evaluator->stage, cursor, evaluator->round) + place.offset +
           lane * place.stride;
}

static double variable_in(const Evaluator *evaluator, int variable, int lane) {
    return variable == NO_VARIABLE
               ? 0
               : evaluator->variables[variable * evaluator->stage->lanes + lane];
}

static double evaluate(const Evaluator *evaluator, const Instruction *in, int lane) {
    const Stage *stage = evaluator->stage;
    if (in->op == OP_LOAD)
        return in->place.mask >> lane & 1 ? *cell_in(evaluator, in->place, lane) : 0;
    if (in->op == OP_SHUFFLE) {
        int from = stage->patterns[in->pattern].from[lane];
        return variable_in(evaluator, from < stage->lanes ? in->a : in->b, from % stage->lanes);
    }
    double a = variable_in(evaluator, in->a, lane), b = variable_in(evaluator, in->b, lane);
    if (instruction_has_factor(in))
        a *= fixed_factor(evaluator->program, stage, in->factor, evaluator->round, lane);
    if (in->op == OP_PRODUCT)
        a *= variable_in(evaluator, in->multiplier.variable, lane);
    return in->op == OP_NEG ? -a : in->op == OP_SUB || in->op == OP_FMS ? a - b : a + b;
}

static void evaluate_part(Evaluator *evaluator, const Part *part) {
    int lanes = evaluator->stage->lanes;
    evaluator->variables = pool_reserve(
        evaluator->variables, (size_t)part->variable_count * (size_t)lanes, sizeof(double));
    for (int i = 0; i < part->instruction_count; i++) {
        const Instruction *in = &part->instructions[i];
        for (int lane = 0; lane < lanes; lane++)
            if (in->op != OP_STORE)
                evaluator->variables[in->result * lanes + lane] = evaluate(evaluator, in, lane);
            else if (in->place.mask >> lane & 1)
                *cell_in(evaluator, in->place, lane) = variable_in(evaluator, in->a, lane);
    }
}

/* Uniform noise, with a click in one cell or a triangular wave on top. */
typedef struct {
    double amplitude, click, wave;
    int seed;
} Stimulus;

/* The noise is the same for a seed, whatever the amplitude. */
static void draw(const Cells *cells, Stimulus stimulus, double *values) {
    uint64_t seed = hash_mix(1, (uint64_t)stimulus.seed);
    int inputs = 0, clicked = NO_CELL;
    for (int cell = 0; cell < cells->count; cell++) {
        uint64_t word = hash_mix(hash_mix(seed, (uint64_t)cell), 1);
        double uniform = ldexp((double)(word >> 11), -52) - 1;
        double wave = fabs(ldexp((double)(seed * (uint64_t)(cell + 1) >> 11), -51) - 2) - 1;
        values[cell] =
            cells->input[cell] ? round(uniform * stimulus.amplitude + wave * stimulus.wave) : 0;
        if (cells->input[cell] && hash_mix(word, 2) % (unsigned)++inputs == 0)
            clicked = cell;
    }
    if (stimulus.click > 0 && clicked != NO_CELL)
        values[clicked] = round(stimulus.click);
}

/* A power counts as the magnitude of its bin. */
static double level_in(const Cells *cells, int cell, double value) {
    return array_holds_powers(&cells->program->arrays[cells_array(cells, cell)]) ? sqrt(fabs(value))
                                                                                 : value;
}

/* Turns the inputs in `values` into what each cell should hold on return. Returns the peak. */
static double run_exactly(const Cells *cells, double *values) {
    const Program *program = cells->program;
    PoolMark mark = pool_mark();
    Evaluator evaluator = {program, .arrays = NEW(double *, program->array_count)};
    for (int i = 0; i < program->array_count; i++)
        if (program->arrays[i].kind != ARRAY_TABLE)
            evaluator.arrays[i] = cells->first[i] == NO_CELL
                                      ? NEW(double, program->arrays[i].length)
                                      : values + cells->first[i];
    for (int i = 0; i < program->stage_count; i++) {
        const Stage *stage = evaluator.stage = &program->stages[i];
        for (evaluator.round = 0; evaluator.round < stage_rounds(stage); evaluator.round++)
            for (int j = 0; j < stage->part_count; j++)
                evaluate_part(&evaluator, &stage->parts[j]);
    }
    pool_release(mark);
    double peak = 0;
    for (int cell = 0; cell < cells->count; cell++)
        if (cells->result[cell]) {
            values[cell] = ldexp(level_in(cells, cell, values[cell]),
                                 program->fixed ? program->fixed->exponent : 0);
            peak = fmax(peak, fabs(values[cell]));
        }
    return peak;
}

static int runs_for(const Cells *cells) {
    int results = 1;
    for (int cell = 0; cell < cells->count; cell++)
        results += cells->result[cell];
    return min_of(min_of(MOST_RUNS, 1 + SAMPLES / results), 1 + 16 * SAMPLES / cells->count);
}

typedef struct {
    double peak, rms;
} Level;

static Level level_of(const Cells *cells, Stimulus stimulus) {
    double *values = NEW(double, cells->count), peak = 0, sum = 0;
    int samples = 0;
    for (int run = runs_for(cells); run > 0; run--) {
        stimulus.seed++;
        draw(cells, stimulus, values);
        peak = fmax(peak, run_exactly(cells, values));
        for (int cell = 0; cell < cells->count; cell++)
            if (cells->result[cell]) {
                sum += values[cell] * values[cell];
                samples++;
            }
    }
    pool_free(values);
    return (Level){peak, sqrt(sum / max_of(samples, 1))};
}

double noise_gain(const Cells *cells) {
    return level_of(cells, (Stimulus){.amplitude = 0x1p20}).rms * sqrt(3) / 0x1p20;
}

/* Input whose results would pass `most` is made quieter. */
static Noise compare(const Cells *cells, IntegerRun *run, Stimulus stimulus, double most) {
    double *exact = NEW(double, cells->count), signal = 0, error = 0;
    int64_t *data = NEW(int64_t, cells->count);
    int samples = 0;
    for (int left = runs_for(cells); left > 0; left--) {
        stimulus.seed++;
        for (Stimulus tried = stimulus;;) {
            draw(cells, tried, exact);
            for (int cell = 0; cell < cells->count; cell++)
                data[cell] = (int64_t)exact[cell];
            double peak = run_exactly(cells, exact);
            if (peak <= most)
                break;
            tried.amplitude *= 0.95 * most / peak;
            tried.click *= 0.95 * most / peak;
            tried.wave *= 0.95 * most / peak;
        }
        int exponent = run(cells->program, data);
        error = exponent == FIXED_OVERFLOW ? INFINITY : error;
        for (int cell = 0; cell < cells->count && exponent != FIXED_OVERFLOW; cell++)
            if (cells->result[cell]) {
                double result = ldexp(exact[cell], -exponent);
                double miss = level_in(cells, cell, (double)data[cell]) - result;
                signal += result * result;
                error += miss * miss;
                samples++;
            }
    }
    pool_free(exact);
    pool_free(data);
    samples = max_of(samples, 1);
    return (Noise){stimulus.amplitude, sqrt(signal / samples), sqrt(error / samples),
                   .samples = samples};
}

/* Scaling that follows the data goes by the peak, so a click costs it more bits than noise does. */
Noise noise_measure(const Problem *problem, const Cells *cells, IntegerRun *run, int series) {
    double half = ldexp(1, problem_element_bits(problem) - 2);
    double most = problem->norm == NORM_BLOCK ? INFINITY : 1.98 * half;
    Stimulus usual = {half, .seed = series * MOST_RUNS};
    if (problem->norm != NORM_BLOCK)
        usual.amplitude *= half / fmax(half, level_of(cells, usual).peak);
    Noise noise = compare(cells, run, usual, most);
    const Stimulus loud[] = {{1.95 * half, .seed = usual.seed},
                             {usual.amplitude / 32, .click = 1.95 * half, .seed = usual.seed},
                             {usual.amplitude / 32, .wave = 1.95 * half, .seed = usual.seed}};
    noise.worst = noise.error;
    for (int i = 0; i < COUNT_OF(loud); i++)
        noise.worst = fmax(noise.worst, compare(cells, run, loud[i], most).error);
    return noise;
}
