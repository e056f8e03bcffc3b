#include "fixed/noise.h"

#include <math.h>

#include "base/bits.h"
#include "base/pool.h"
#include "fixed/bounds.h"
#include "fixed/fixed.h"

enum { SAMPLES = 8192, MOST_RUNS = 1024 };

static void run_part(const Program *program, const Stage *stage, const Part *part, int round,
                     double **arrays, double *v) {
    for (int i = 0; i < part->instruction_count; i++) {
        const Instruction *in = &part->instructions[i];
        if (in->op == OP_LOAD || in->op == OP_STORE) {
            const Cursor *cursor = &stage->cursors[in->place.cursor];
            double *at =
                arrays[cursor->array] + cursor_position(stage, cursor, round) + in->place.offset;
            if (in->op == OP_LOAD)
                v[in->result] = *at;
            else
                *at = v[in->a];
        } else if (in->op == OP_MUL) {
            v[in->result] = fixed_factor(program, stage, in->factor, round) * v[in->a];
        } else if (in->op == OP_ADD || in->op == OP_SUB) {
            v[in->result] = in->op == OP_ADD ? v[in->a] + v[in->b] : v[in->a] - v[in->b];
        } else {
            ENSURE(in->op == OP_NEG || in->op == OP_ZERO);
            v[in->result] = in->op == OP_NEG ? -v[in->a] : 0;
        }
    }
}

/* The same for a seed, whatever the amplitude. */
static double draw(int seed, int cell, double amplitude) {
    uint64_t word = hash_mix(hash_mix(hash_mix(1, (uint64_t)seed), (uint64_t)cell), 1);
    return round((ldexp((double)(word >> 11), -52) - 1) * amplitude);
}

/* Leaves in `values` what each cell should hold after a run on noise. */
static void run_exactly(const Cells *cells, int seed, double amplitude, double *values) {
    const Program *program = cells->program;
    PoolMark mark = pool_mark();
    double **arrays = NEW(double *, program->array_count);
    for (int i = 0; i < program->array_count; i++)
        if (program->arrays[i].kind != ARRAY_TABLE)
            arrays[i] = cells->first[i] == NO_CELL ? NEW(double, program->arrays[i].length)
                                                   : values + cells->first[i];
    for (int cell = 0; cell < cells->count; cell++)
        values[cell] = ldexp(draw(seed, cell, amplitude), program->fixed->exponent);
    for (int i = 0; i < program->stage_count; i++) {
        const Stage *stage = &program->stages[i];
        int most = 0;
        for (int j = 0; j < stage->part_count; j++)
            most = max_of(most, stage->parts[j].variable_count);
        double *variables = NEW(double, most);
        for (int round = 0; round < stage_rounds(stage); round++)
            for (int j = 0; j < stage->part_count; j++)
                run_part(program, stage, &stage->parts[j], round, arrays, variables);
    }
    pool_release(mark);
}

typedef struct {
    double peak, rms;
} Level;

static int runs_for(const Cells *cells) {
    int results = 1;
    for (int cell = 0; cell < cells->count; cell++)
        results += cells->result[cell];
    return min_of(min_of(MOST_RUNS, 1 + SAMPLES / results), 1 + 16 * SAMPLES / cells->count);
}

static Level level_of(const Cells *cells, double amplitude) {
    double *values = NEW(double, cells->count), peak = 0, sum = 0;
    int samples = 0;
    for (int run = runs_for(cells); run > 0; run--) {
        run_exactly(cells, run, amplitude, values);
        for (int cell = 0; cell < cells->count; cell++)
            if (cells->result[cell]) {
                peak = fmax(peak, fabs(values[cell]));
                sum += values[cell] * values[cell];
                samples++;
            }
    }
    pool_free(values);
    return (Level){peak, sqrt(sum / max_of(samples, 1))};
}

double noise_gain(const Cells *cells) {
    return level_of(cells, 0x1p20).rms * sqrt(3) / 0x1p20;
}

Noise noise_measure(const Cells *cells) {
    const FixedProgram *format = cells->program->fixed;
    double amplitude = ldexp(1, format->element_bits - 2), signal = 0, error = 0;
    if (!format->block || !format->block->returned)
        amplitude *= amplitude / fmax(amplitude, level_of(cells, amplitude).peak);
    double *exact = NEW(double, cells->count);
    int64_t *data = NEW(int64_t, cells->count);
    int samples = 0;
    for (int run = runs_for(cells); run > 0; run--) {
        run_exactly(cells, run, amplitude, exact);
        for (int cell = 0; cell < cells->count; cell++)
            data[cell] = (int64_t)draw(run, cell, amplitude);
        int exponent = fixed_run(cells->program, data);
        for (int cell = 0; cell < cells->count; cell++)
            if (cells->result[cell]) {
                double result = ldexp(exact[cell], -exponent), miss = (double)data[cell] - result;
                signal += result * result;
                error += miss * miss;
                samples++;
            }
    }
    pool_free(exact);
    pool_free(data);
    return (Noise){sqrt(signal / max_of(samples, 1)), sqrt(error / max_of(samples, 1))};
}
