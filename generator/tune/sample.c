#include "tune/sample.h"

#include <math.h>

#include "audit/random.h"
#include "audit/reference.h"
#include "base/pool.h"
#include "problem/shape.h"
#include "tune/process.h"

/* A batch has enough transforms for the widest vectors, unless it would be very long. */
enum { BATCH_BYTES = 16384, BATCH_TRANSFORMS = 16, BATCH_MOST_CELLS = 1 << 18 };

/* Of full scale, which leaves fixed point room for every partial sum. */
static const double LEVEL = 0.25;

/* Relative errors: far above any rounding, and far below any mistake. */
static const double tolerances[] = {
    [TYPE_DOUBLE] = 1e-8, [TYPE_FLOAT] = 1e-3, [TYPE_Q15] = 0.2, [TYPE_Q31] = 1e-3};

static int batch_transforms(const Problem *problem, int length) {
    int filling = BATCH_BYTES * 8 / problem_element_bits(problem) / length;
    double wanted =
        fmin(fmax(filling, BATCH_TRANSFORMS), fmax(BATCH_MOST_CELLS / (double)length, 2));
    return (int)(problem->accumulate ? wanted : fmin(wanted, problem_most_transforms(problem)));
}

Extent sample_extent(const Problem *problem) {
    Side in = transform_side(problem, false), out = transform_side(problem, true);
    int transforms = problem->batch ? batch_transforms(problem, in.length) : 1;
    long read = (long)(transforms - 1) * in.distance + in.span;
    long written = (long)(transforms - 1) * out.distance + out.span;
    return (Extent){.transforms = transforms,
                    .arrays = problem->layout == LAYOUT_SPLIT ? 2 : 1,
                    .cells = read > written ? read : written};
}

static long cell_of(Extent extent, const Elements *side, int transform, int element) {
    return element / side->length * extent.cells + elements_cell(side, transform, element);
}

/* 0 if they are no integers, or those of fixed point. */
static int integer_bits(const Problem *problem, bool output) {
    CellType type = problem_cell_type(problem, output);
    return type == CELL_INT8 ? 8 : type == CELL_INT16 ? 16 : type == CELL_INT32 ? 32 : 0;
}

static double stored(const Problem *problem, double result) {
    double limit = ldexp(1, integer_bits(problem, true) - 1);
    return integer_bits(problem, true) ? fmax(-limit, fmin(round(result), limit - 1)) : result;
}

/* Leaves alone the cells of `expected` that hold no result. Results that overlap add up. */
static void apply_definition(const Problem *problem, const double *input, double *expected) {
    Extent extent = sample_extent(problem);
    Definition definition = definition_of(problem);
    const Elements *in = &definition.in, *out = &definition.out;
    const Reference *reference = reference_new(&definition, &algebra_precise);
    Real *inputs = NEW(Real, extent.arrays * in->length);
    Real *outputs = NEW(Real, extent.arrays * out->length);
    for (int transform = 0; transform < extent.transforms; transform++) {
        for (int i = 0; i < extent.arrays * in->length; i++)
            inputs[i] = (Real){.high = input[cell_of(extent, in, transform, i)]};
        reference_run(reference, inputs, outputs);
        for (int i = 0; i < elements_count(out); i++) {
            double *cell = &expected[cell_of(extent, out, transform, i)];
            if (out->terms[i].used)
                *cell = stored(problem, (isnan(*cell) ? 0 : *cell) + outputs[i].high);
        }
    }
}

/* Scales both to integers, of which the largest has the level. */
static void fit_integers(int bits, bool squared, double *input, double *expected, long count) {
    double largest = LEVEL;
    for (long i = 0; i < count; i++)
        largest = fmax(largest, squared ? sqrt(expected[i]) : fabs(expected[i]));
    double factor = ldexp(LEVEL / largest, bits - 1);
    for (long i = 0; i < count; i++) {
        input[i] = round(input[i] * factor);
        expected[i] *= squared ? factor * factor : factor;
    }
}

void sample_write(const void *argument) {
    const Problem *problem = argument;
    Extent extent = sample_extent(problem);
    long count = extent.arrays * extent.cells;
    double *input = NEW(double, count), *expected = NEW(double, count);
    uint64_t seed = 0;
    for (long i = 0; i < count; i++) {
        input[i] = (ldexp((double)random_word(&seed), -63) - 1) * LEVEL;
        if (integer_bits(problem, false) || integer_bits(problem, true))
            input[i] = round(ldexp(input[i], 8));
        expected[i] = NAN;
    }
    apply_definition(problem, input, expected);
    if (problem_is_fixed(problem))
        fit_integers(problem_element_bits(problem), problem->power, input, expected, count);
    process_write("input", input, (size_t)count * sizeof *input);
    process_write("expected", expected, (size_t)count * sizeof *expected);
}

bool sample_matches(const Problem *problem) {
    Buffer files[] = {process_read("expected"), process_read("result")};
    const double *expected = (const void *)files[0].bytes, *result = (const void *)files[1].bytes;
    bool whole = files[0].length > 0 && files[1].length == files[0].length;
    double signal = 0, noise = 0;
    for (size_t i = 0; whole && i < files[0].length / sizeof *expected; i++) {
        if (isnan(expected[i]))
            continue;
        signal += expected[i] * expected[i];
        /* An integer may be rounded the other way. */
        double error = fdim(fabs(result[i] - expected[i]), integer_bits(problem, true) > 0);
        noise += error * error;
    }
    pool_free(files[0].bytes);
    pool_free(files[1].bytes);
    Type coarsest = problem->input_type == CELL_FLOAT || problem->output_type == CELL_FLOAT
                        ? TYPE_FLOAT
                        : problem->type;
    return whole && sqrt(noise) <= tolerances[coarsest] * sqrt(signal);
}
