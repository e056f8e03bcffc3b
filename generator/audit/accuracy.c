/* Every operation is rounded as IEEE 754 says, and OP_FMA once, so the figures are the same on
   every host. They describe code whose compiler fuses what the program fuses and nothing else. */
#include "audit/accuracy.h"

#include <math.h>

#include "audit/convolution.h"
#include "audit/interpret.h"
#include "audit/random.h"
#include "audit/reference.h"
#include "base/pool.h"
#include "fixed/fixed.h"
#include "kernel/diagram.h"
#include "lanes/lower.h"
#include "lower/recipe.h"

enum {
    FULL_RESULTS = 32768, /* a measurement compares at least this many elements */
    FULL_TRANSFORMS = 4,  /* and runs at least this many transforms */
    MAX_WORK = 16,        /* pruning multiplies the transforms run by at most this */
    SCREEN_RESULTS = 2048,
    WARNING_UNITS = 100,
    NOTE_UNITS = 15,    /* a digit more than factored code loses */
    SMALL_SIZE = 4096,  /* up to here the screen costs little */
    SAFE_KERNEL = 16,   /* points */
    LARGE_STAGE = 3000, /* instructions: a kernel of more than 64 points */
};

static Scalar real_negation(Scalar a) {
    return (Scalar){.real = -a.real};
}

static Scalar double_number(Number number) {
    return (Scalar){.real = mpfr_get_d(number_value(number), MPFR_RNDN)};
}

static Scalar double_sum(Scalar a, Scalar b) {
    return (Scalar){.real = a.real + b.real};
}

static Scalar double_product(Scalar factor, Scalar a) {
    return (Scalar){.real = factor.real * a.real};
}

static Scalar double_fusion(Scalar factor, Scalar a, Scalar b) {
    return (Scalar){.real = fma(factor.real, a.real, b.real)};
}

static Scalar float_number(Number number) {
    return (Scalar){.real = mpfr_get_flt(number_value(number), MPFR_RNDN)};
}

static Scalar float_sum(Scalar a, Scalar b) {
    return (Scalar){.real = (float)(a.real + b.real)};
}

static Scalar float_product(Scalar factor, Scalar a) {
    return (Scalar){.real = (float)(factor.real * a.real)};
}

static Scalar float_fusion(Scalar factor, Scalar a, Scalar b) {
    return (Scalar){.real = fmaf((float)factor.real, (float)a.real, (float)b.real)};
}

static Scalar computed_factor(const Program *program, const Stage *stage, Constant constant,
                              int round) {
    return (Scalar){.real = recipe_value(program, stage, constant, round)};
}

static const Arithmetic doubles = {.unset = {.real = NAN},
                                   .number = double_number,
                                   .negate = real_negation,
                                   .add = double_sum,
                                   .multiply = double_product,
                                   .fuse = double_fusion};

static const Arithmetic floats = {.unset = {.real = NAN},
                                  .number = float_number,
                                  .negate = real_negation,
                                  .add = float_sum,
                                  .multiply = float_product,
                                  .fuse = float_fusion};

static Arithmetic arithmetic_of(const Function *function, const Program *program) {
    Arithmetic arithmetic = function->spec.problem.type == TYPE_FLOAT ? floats : doubles;
    arithmetic.computed = program->recipes ? computed_factor : NULL;
    return arithmetic;
}

/* Bits after the point in a fixed-point type; bits of the significand otherwise. */
static int precision_of(const Spec *spec) {
    return problem_is_fixed(&spec->problem)   ? problem_element_bits(&spec->problem) - 1
           : spec->problem.type == TYPE_FLOAT ? 24
                                              : 53;
}

typedef struct {
    const Function *function;
    const Program *program;
    Definition definition;
    const Reference *reference;
    int inputs, outputs; /* elements of one transform */
    const Roots *wave;   /* NULL for noise */
    uint64_t seed;
    double amplitude;
    Scalar *data;
    Real *given, *exact; /* one transform's inputs; the results of each of the group in turn */

    double signal, noise, worst; /* sums of squares, and the largest square */
    double steps; /* in fixed point, the sum of each transform's squared unit of the last place */
    int results, transforms;
} Trial;

/* Element i of a side, counted through the whole group. */
static size_t place_of(const Trial *trial, const Elements *side, int i) {
    int count = elements_count(side);
    return definition_place(&trial->definition, side, trial->program->transforms, i / count,
                            i % count);
}

static double uniform(Trial *trial) {
    return ldexp((double)random_word(&trial->seed), -63) - 1;
}

static double rounded(const Spec *spec, double x) {
    if (problem_is_fixed(&spec->problem))
        return ldexp(round(ldexp(x, precision_of(spec))), -precision_of(spec));
    return spec->problem.type == TYPE_FLOAT ? (float)x : x;
}

/* Uniform within the amplitude, or one period of a wave whose mean is its amplitude. */
static void draw(Trial *trial, int transform) {
    const Elements *side = &trial->definition.in;
    double mean = trial->wave ? 3 + uniform(trial) : 0;
    long long phase = trial->wave ? (long long)(random_word(&trial->seed) >> 40) : 0;
    for (int i = 0; i < trial->inputs; i++) {
        double x =
            trial->wave ? mean * (1 + roots_at(trial->wave, phase + i).re.high) : uniform(trial);
        trial->data[place_of(trial, side, transform * trial->inputs + i)].real =
            rounded(&trial->function->spec, x * trial->amplitude);
    }
}

/* Fills the data and works out the exact results. False if one would saturate. */
static bool prepare(Trial *trial) {
    const Problem *problem = &trial->function->spec.problem;
    int transforms = trial->program->transforms;
    for (int transform = 0; transform < transforms; transform++)
        draw(trial, transform);
    for (int i = 0; i < transforms * trial->outputs && problem->accumulate; i++)
        trial->data[place_of(trial, &trial->definition.out, i)].real = 0;
    for (int transform = 0; transform < transforms; transform++) {
        for (int i = 0; i < trial->inputs; i++)
            trial->given[i].high =
                trial->data[place_of(trial, &trial->definition.in, transform * trial->inputs + i)]
                    .real;
        reference_run(trial->reference, trial->given,
                      &trial->exact[(size_t)transform * (size_t)trial->outputs]);
    }
    bool fits = true;
    for (int i = 0; i < transforms * trial->outputs; i++)
        fits = fits && fabs(trial->exact[i].high) < 1;
    return fits || !problem_is_fixed(problem) || problem->norm == NORM_BLOCK;
}

/* Returns the exponent of --norm block. */
static int run_integers(const Trial *trial, int precision) {
    const Definition *definition = &trial->definition;
    int64_t *integers = NEW(int64_t, interpret_data_length(trial->program));
    for (int i = 0; i < trial->program->transforms * trial->inputs; i++) {
        size_t place = place_of(trial, &definition->in, i);
        integers[place] = (int64_t)ldexp(trial->data[place].real, precision);
    }
    int exponent = 0;
    if (trial->program->fixed)
        exponent = fixed_run(trial->program, integers);
    else
        exponent = lanes_run(trial->program, integers);
    for (int i = 0; i < trial->program->transforms * trial->outputs; i++) {
        size_t place = place_of(trial, &definition->out, i);
        double result = (double)integers[place];
        trial->data[place].real =
            ldexp(definition->squared ? sqrt(fabs(result)) : result, exponent - precision);
    }
    pool_free(integers);
    return exponent;
}

static void run(Trial *trial) {
    const Spec *spec = &trial->function->spec;
    if (problem_is_fixed(&spec->problem)) {
        trial->steps +=
            ldexp(trial->program->transforms, 2 * run_integers(trial, precision_of(spec)));
        return;
    }
    Arithmetic arithmetic = arithmetic_of(trial->function, trial->program);
    const char *fault = interpret(trial->program, &arithmetic, trial->data, NULL);
    if (fault)
        fail("internal error in %s", fault);
}

static void gather(Trial *trial) {
    for (int i = 0; i < trial->program->transforms * trial->outputs; i++) {
        if (!trial->definition.out.terms[i % trial->outputs].used)
            continue;
        Real exact = trial->exact[i];
        /* Fixed point rounds the bins, and squares them exactly. */
        if (trial->definition.squared && problem_is_fixed(&trial->function->spec.problem))
            exact = (Real){.high = sqrt(exact.high)};
        double error =
            exact.high - trial->data[place_of(trial, &trial->definition.out, i)].real + exact.low;
        trial->signal += exact.high * exact.high;
        trial->noise += error * error;
        trial->worst = fmax(trial->worst, error * error);
        trial->results++;
    }
    trial->transforms += trial->program->transforms;
}

static Accuracy summarize(const Trial *trial) {
    const Spec *spec = &trial->function->spec;
    Accuracy accuracy = {.snr = INFINITY, .transforms = trial->transforms};
    /* So small an error is the reference's own. */
    if (trial->noise <= ldexp(trial->signal, -190) || trial->signal == 0)
        return accuracy;
    accuracy.error = sqrt(trial->noise / trial->signal);
    accuracy.snr = -20 * log10(accuracy.error);
    accuracy.worst = sqrt(trial->worst * trial->results / trial->signal);
    /* Rounding to steps of 1 leaves noise whose mean square is 1/12. */
    double steps = problem_is_fixed(&spec->problem)
                       ? sqrt(12 * trial->noise / trial->results * trial->transforms / trial->steps)
                       : accuracy.error;
    accuracy.units = ldexp(steps, precision_of(spec));
    return accuracy;
}

static Accuracy measure_convolution(const Function *function, bool wave, int results) {
    PoolMark mark = pool_mark();
    Arithmetic arithmetic = arithmetic_of(function, function->versions[0].programs);
    Errors errors = convolution_errors(function, &arithmetic, results, wave);
    pool_release(mark);
    return summarize(&(Trial){.function = function,
                              .signal = errors.signal,
                              .noise = errors.noise,
                              .worst = errors.worst,
                              .results = errors.results,
                              .transforms = errors.calls});
}

static Accuracy measure(const Function *function, bool wave, int results, int transforms) {
    number_use_field(function->field);
    if (transform_convolves(function->spec.problem.transform))
        return measure_convolution(function, wave, results);
    PoolMark mark = pool_mark();
    Trial trial = {.function = function,
                   .program = &function->versions[0].programs[0],
                   .definition = definition_of(&function->spec.problem),

                   .amplitude = 0.25};
    Roots roots = wave ? roots_new(&algebra_precise, trial.definition.in.length) : (Roots){0};
    trial.wave = wave ? &roots : NULL;
    trial.reference = reference_new(&trial.definition, &algebra_precise);
    trial.inputs = elements_count(&trial.definition.in);
    trial.outputs = elements_count(&trial.definition.out);
    trial.data = NEW(Scalar, interpret_data_length(trial.program));
    trial.given = NEW(Real, trial.inputs);
    trial.exact = NEW(Real, trial.program->transforms * trial.outputs);
    int most = MAX_WORK * results / trial.outputs;
    /* One transform of so many points has results enough. */
    transforms = function->spec.problem.size > 2 * MAX_REPORTED_SIZE ? 1 : transforms;
    while (trial.transforms < transforms || (trial.results < results && trial.transforms < most)) {
        if (prepare(&trial)) {
            run(&trial);
            gather(&trial);
        } else {
            trial.amplitude /= 2;
            trial.steps = trial.signal = trial.noise = trial.worst = trial.results =
                trial.transforms = 0;
        }
    }
    pool_release(mark);
    return summarize(&trial);
}

Accuracy accuracy_measure(const Function *function) {
    return measure(function, false, FULL_RESULTS, FULL_TRANSFORMS);
}

double accuracy_on_wave(const Function *function) {
    return measure(function, true, FULL_RESULTS, FULL_TRANSFORMS).units;
}

static bool has_sines(const Settings *settings) {
    return settings->algorithm == AMQFT && variant_numbered(settings->variant)->sine;
}

static bool can_shrink_kernels(const Settings *settings) {
    return !settings->factors && (settings->kernel == 0 || settings->kernel > SAFE_KERNEL);
}

bool accuracy_wants_kernels(const Function *function, double units) {
    const Spec *spec = &function->spec;
    /* These can drop the few large results, and then any code has a large relative error. */
    bool masked = spec->problem.bins.given || transform_convolves(spec->problem.transform) ||
                  (spec->problem.inverse && (spec->problem.window || spec->problem.samples[0]));
    return units > NOTE_UNITS && can_shrink_kernels(&spec->settings) &&
           !problem_is_fixed(&spec->problem) && spec->problem.size > SAFE_KERNEL && !masked;
}

static const char *way_out(const Spec *spec) {
    if (problem_is_fixed(&spec->problem) && spec->settings.simd)
        return "leave out --simd";
    if (can_shrink_kernels(&spec->settings))
        return has_sines(&spec->settings) ? "use -v 2 (or 1, 3, 4), or add --kernel 16"
                                          : "add --kernel 16";
    if (has_sines(&spec->settings))
        return "use -v 2 (or 1, 3, 4)";
    return spec->problem.type == TYPE_DOUBLE ? "use a smaller size" : "use a wider --type";
}

/* Digits are lost in large kernels, in those that divide by small numbers, and in fixed point
   that does not scale down as it goes. */
static bool is_known_accurate(const Function *function) {
    const Spec *spec = &function->spec;
    const Program *program = &function->versions[0].programs[0];
    for (int i = 0; i < program->stage_count; i++) {
        int instructions = 0;
        for (int j = 0; j < program->stages[i].part_count; j++)
            instructions += program->stages[i].parts[j].instruction_count;
        if (instructions > LARGE_STAGE)
            return false;
    }
    if (problem_is_fixed(&spec->problem) && spec->problem.norm != NORM_DEFAULT)
        return false;
    return !has_sines(&spec->settings) || !can_shrink_kernels(&spec->settings);
}

/* A short run clears most functions. The rest get the measurement that --accuracy prints. */
static double units_above(const Function *function, bool wave, double limit) {
    double units = measure(function, wave, SCREEN_RESULTS, 1).units;
    return 2 * units < limit ? units : measure(function, wave, FULL_RESULTS, FULL_TRANSFORMS).units;
}

Loss accuracy_screen(const Function *function) {
    const Spec *spec = &function->spec;
    /* A convolution has small kernels unless --kernel says otherwise. */
    if (transform_convolves(spec->problem.transform)
            ? spec->settings.kernel <= SAFE_KERNEL
            : spec->problem.size > SMALL_SIZE && is_known_accurate(function))
        return (Loss){0};
    double units = units_above(function, false, WARNING_UNITS);
    Loss loss = {.grave = units > WARNING_UNITS};
    if (!loss.grave && accuracy_wants_kernels(function, INFINITY))
        units = units_above(function, true, NOTE_UNITS);
    if (!loss.grave && !accuracy_wants_kernels(function, units))
        return loss;
    const char *name = spec->settings.algorithm == AMQFT
                           ? pool_format("variant %d", spec->settings.variant)
                           : algorithm_words[spec->settings.algorithm];
    const char *size = problem_size_text(&spec->problem);
    loss.text =
        loss.grave
            ? pool_format("%s loses %.1f digits of accuracy at N = %s (%.3g rounding units); %s",
                          name, log10(units), size, units, way_out(spec))
            : pool_format("%s at N = %s has an error of %.3g rounding units on a slow wave with a "
                          "large mean, more than ten times that of factored code; %s",
                          name, size, units, way_out(spec));
    return loss;
}
