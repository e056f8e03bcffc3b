/* Every operation is rounded as IEEE 754 says, and OP_FMA once, so the figures are the same on
   every host. They describe code whose compiler fuses what the program fuses and nothing else. */
#include "audit/accuracy.h"

#include <math.h>

#include "audit/interpret.h"
#include "audit/random.h"
#include "audit/reference.h"
#include "base/pool.h"
#include "fixed/fixed.h"
#include "kernel/diagram.h"

enum {
    FULL_RESULTS = 32768, /* a measurement compares at least this many elements */
    FULL_TRANSFORMS = 4,  /* and runs at least this many transforms */
    MAX_WORK = 16,        /* pruning multiplies the transforms run by at most this */
    SCREEN_RESULTS = 2048,
    WARNING_UNITS = 100,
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
    Reference *reference;
    uint64_t seed;
    double amplitude;
    Scalar *data;
    Precise *exact; /* of each transform of the group in turn */

    double signal, noise, worst; /* sums of squares, and the largest square */
    int results, transforms;
} Trial;

static int elements_of(const Trial *trial) {
    return trial->definition.arrays * trial->definition.length;
}

static Scalar *datum(const Trial *trial, int i) {
    int count = elements_of(trial);
    return &trial->data[definition_place(&trial->definition, trial->program->transforms, i / count,
                                         i % count)];
}

/* Uniform within the amplitude, rounded to the type. */
static double draw(Trial *trial) {
    const Spec *spec = &trial->function->spec;
    double x = (ldexp((double)random_word(&trial->seed), -63) - 1) * trial->amplitude;
    if (problem_is_fixed(&spec->problem))
        return ldexp(round(ldexp(x, precision_of(spec))), -precision_of(spec));
    return spec->problem.type == TYPE_FLOAT ? (float)x : x;
}

/* Fills the data and works out the exact results. False if one would saturate. */
static bool prepare(Trial *trial) {
    int count = elements_of(trial);
    bool fits = true;
    for (int start = 0; start < trial->program->transforms * count; start += count) {
        Precise *exact = &trial->exact[start];
        for (int i = 0; i < count; i++) {
            datum(trial, start + i)->real = draw(trial);
            mpfr_set_d(exact[i].value, datum(trial, start + i)->real, MPFR_RNDN);
        }
        reference_run(trial->reference, exact);
        for (int i = 0; i < count; i++)
            fits = fits && fabs(mpfr_get_d(exact[i].value, MPFR_RNDN)) < 1;
    }
    return fits || !problem_is_fixed(&trial->function->spec.problem);
}

static void run_integers(const Trial *trial, int precision) {
    int length = interpret_data_length(trial->program);
    int64_t *integers = NEW(int64_t, length);
    for (int i = 0; i < length; i++)
        integers[i] = (int64_t)ldexp(trial->data[i].real, precision);
    fixed_run(trial->program, integers);
    for (int i = 0; i < length; i++)
        trial->data[i].real = ldexp((double)integers[i], -precision);
    pool_free(integers);
}

static void run(const Trial *trial) {
    const Spec *spec = &trial->function->spec;
    if (problem_is_fixed(&spec->problem)) {
        run_integers(trial, precision_of(spec));
        return;
    }
    const char *fault = interpret(
        trial->program, spec->problem.type == TYPE_FLOAT ? &floats : &doubles, trial->data);
    if (fault)
        fail("internal error in %s", fault);
}

static void gather(Trial *trial) {
    int count = elements_of(trial);
    for (int i = 0; i < trial->program->transforms * count; i++) {
        if (!trial->definition.outputs[i % count].used)
            continue;
        mpfr_ptr exact = trial->exact[i].value;
        double result = mpfr_get_d(exact, MPFR_RNDN);
        mpfr_sub_d(exact, exact, datum(trial, i)->real, MPFR_RNDN);
        double error = mpfr_get_d(exact, MPFR_RNDN);
        trial->signal += result * result;
        trial->noise += error * error;
        trial->worst = fmax(trial->worst, error * error);
        trial->results++;
    }
    trial->transforms += trial->program->transforms;
}

static Accuracy summarize(const Trial *trial) {
    const Spec *spec = &trial->function->spec;
    Accuracy accuracy = {.snr = INFINITY, .transforms = trial->transforms};
    if (trial->noise == 0 || trial->signal == 0)
        return accuracy;
    accuracy.error = sqrt(trial->noise / trial->signal);
    accuracy.snr = -20 * log10(accuracy.error);
    accuracy.worst = sqrt(trial->worst * trial->results / trial->signal);
    /* Rounding to steps of 1 leaves noise whose mean square is 1/12. */
    double steps = problem_is_fixed(&spec->problem) ? sqrt(12 * trial->noise / trial->results)
                                                    : accuracy.error;
    accuracy.units = ldexp(steps, precision_of(spec));
    return accuracy;
}

static Accuracy measure(const Function *function, int results, int transforms) {
    PoolMark mark = pool_mark();
    Trial trial = {.function = function,
                   .program = &function->versions[0].programs[0],
                   .definition = definition_of(&function->spec),
                   .amplitude = 0.25};
    trial.reference = reference_precise(&trial.definition);
    trial.data = NEW(Scalar, interpret_data_length(trial.program));
    trial.exact = precise_new(interpret_data_length(trial.program));
    int most = MAX_WORK * results / elements_of(&trial);
    while (trial.transforms < transforms || (trial.results < results && trial.transforms < most)) {
        if (prepare(&trial)) {
            run(&trial);
            gather(&trial);
        } else {
            trial.amplitude /= 2;
            trial.signal = trial.noise = trial.worst = trial.results = trial.transforms = 0;
        }
    }
    pool_release(mark);
    return summarize(&trial);
}

Accuracy accuracy_measure(const Function *function) {
    return measure(function, FULL_RESULTS, FULL_TRANSFORMS);
}

static const char *way_out(const Spec *spec) {
    bool sine = spec->settings.algorithm == AMQFT && variant_numbered(spec->settings.variant)->sine;
    bool factors = spec->problem.transform == CDFT || spec->problem.transform == RDFT;
    if (factors && (spec->settings.kernel == 0 || spec->settings.kernel > 16))
        return sine ? "use -v 2 (or 1, 3, 4), or add --kernel 16" : "add --kernel 16";
    if (sine)
        return "use -v 2 (or 1, 3, 4)";
    return spec->problem.type == TYPE_DOUBLE ? "use a smaller size" : "use a wider --type";
}

/* A short run clears most functions. The rest get the measurement that --accuracy prints. */
const char *accuracy_warning(const Function *function) {
    if (2 * measure(function, SCREEN_RESULTS, 1).units < WARNING_UNITS)
        return NULL;
    double units = accuracy_measure(function).units;
    if (units <= WARNING_UNITS)
        return NULL;
    const Spec *spec = &function->spec;
    const char *name = spec->settings.algorithm == AMQFT
                           ? pool_format("variant %d", spec->settings.variant)
                           : algorithm_words[spec->settings.algorithm];
    return pool_format("%s loses %.1f digits of accuracy at N = %d (%.3g rounding units); %s", name,
                       log10(units), spec->problem.size, units, way_out(spec));
}
