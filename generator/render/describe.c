#include "render/describe.h"

#include <math.h>

#include "base/buffer.h"
#include "base/pool.h"
#include "render/words.h"

static bool is_dft(const Spec *spec) {
    return spec->problem.transform == CDFT || spec->problem.transform == RDFT;
}

static const char *counted(int count, const char *noun) {
    return pool_format("%d %s%s", count, noun, count == 1 ? "" : "s");
}

static bool is_whole(double value) {
    return fabs(value - round(value)) < 1e-13 * value;
}

/* Scales and weights are whole numbers, their square roots, or the reciprocals of these. */
static const char *in_words(Number number) {
    double value = number_to_double(number);
    if (value < 0)
        return pool_format("-%s", in_words(number_negate(number)));
    double large = value < 1 ? 1 / value : value;
    const char *over = value < 1 ? "1/" : "";
    if (is_whole(large))
        return pool_format("%s%.0f", over, large);
    if (is_whole(large * large))
        return pool_format("%ssqrt(%.0f)", over, large * large);
    return pool_format("%.17g", value);
}

static const char *times(Number number) {
    return number == NUMBER_ONE ? "" : pool_format("%s * ", in_words(number));
}

Number describe_scale(const Function *function) {
    Spec unscaled = function->spec;
    unscaled.problem.norm = NORM_NONE;
    return number_divide(function->shape.scale, transform_shape(&unscaled).scale);
}

static const char *summary(const Spec *spec) {
    static const char *const names[] = {"complex DFT", "real DFT", "DCT-0",   "DST-0",
                                        "DCT-I",       "DCT-II",   "DCT-III", "DCT-IV",
                                        "DST-I",       "DST-II",   "DST-III", "DST-IV"};
    bool periodic = spec->problem.transform == DCT0 || spec->problem.transform == DST0;
    return pool_format("the %s%s of %s, in place", spec->problem.inverse ? "inverse " : "",
                       names[spec->problem.transform],
                       periodic ? pool_format("period %d", spec->problem.size)
                                : counted(spec->problem.size, "point"));
}

static const char *dft_definition(const Function *function) {
    const Spec *spec = &function->spec;
    const char *scale = times(describe_scale(function));
    int size = spec->problem.size;
    if (!spec->problem.inverse)
        return pool_format("X(k) = %ssum of x(n) exp(-2 pi i n k / %d) over n = 0..%d", scale, size,
                           size - 1);
    return pool_format("x(n) = %ssum of X(k) exp(+2 pi i n k / %d) over k = 0..%d%s", scale, size,
                       size - 1,
                       spec->problem.transform == RDFT
                           ? pool_format(",\nwhere X(%d-k) is the conjugate of X(k)", size)
                           : "");
}

/* The sample or harmonic in cell `letter`: "n", "(n+1)" or "(2n+1)". */
static const char *index_formula(const Element *elements, int length, char letter) {
    int step = length > 1 ? elements[1].index - elements[0].index : 1;
    const char *term = step == 1 ? pool_format("%c", letter) : pool_format("%d%c", step, letter);
    return elements[0].index ? pool_format("(%s+%d)", term, elements[0].index) : term;
}

/* Names the cells whose weight is not that of the middle one. */
static void add_weights(Buffer *text, const Element *elements, int length, const char *side) {
    for (int i = 0; i < length; i++)
        if (elements[i].weight != elements[length / 2].weight)
            buffer_printf(text, ",\nwith %s(%d) multiplied by %s", side, i,
                          in_words(number_divide(elements[i].weight, elements[length / 2].weight)));
}

static const char *trigonometric_definition(const Shape *shape) {
    int length = shape->in.length;
    Number factor =
        number_multiply(shape->scale, number_multiply(shape->in.elements[length / 2].weight,
                                                      shape->out.elements[length / 2].weight));
    Buffer text = {0};
    buffer_printf(&text, "y(k) = %ssum of x(n) %s(pi %s %s / %d) over n = 0..%d", times(factor),
                  shape->signal.context == CONTEXT_DC ? "cos" : "sin",
                  index_formula(shape->in.elements, length, 'n'),
                  index_formula(shape->out.elements, length, 'k'), shape->signal.period / 2,
                  length - 1);
    add_weights(&text, shape->in.elements, length, "x");
    add_weights(&text, shape->out.elements, length, "y");
    return buffer_text(&text);
}

static const char *elements(const Spec *spec, int count) {
    static const char *const nouns[] = {[TYPE_DOUBLE] = "double",
                                        [TYPE_FLOAT] = "float",
                                        [TYPE_Q15] = "Q15 value",
                                        [TYPE_Q31] = "Q31 value"};
    return counted(count, nouns[spec->problem.type]);
}

static const char *arrays(const Function *function) {
    return pool_format(
        "%s %s%s", function->shape.arrays == 2 ? "re and im each hold" : "x holds",
        elements(&function->spec, function->shape.in.length),
        function->spec.problem.batch ? " for each of `count` transforms, one after another" : "");
}

static const char *real_spectrum(const Spec *spec) {
    int half = spec->problem.size / 2;
    if (spec->problem.layout == LAYOUT_PADDED)
        return pool_format("x[2k] = Re X(k) and x[2k+1] = Im X(k) for k = 0..%d", half);
    if (half == 0)
        return "x[0] = X(0)";
    if (half == 1)
        return "x[0] = X(0) and x[1] = X(1)";
    if (spec->problem.layout == LAYOUT_HALFCOMPLEX)
        return pool_format("x[k] = Re X(k) for k = 0..%d, and x[%d-k] = Im X(k) for k = 1..%d",
                           half, spec->problem.size, half - 1);
    return pool_format("x[0] = X(0) and x[1] = X(%d), which are real;\n"
                       "x[2k] = Re X(k) and x[2k+1] = Im X(k) for k = 1..%d",
                       half, half - 1);
}

/* What the array holds on one side of the transform. */
static const char *layout(const Spec *spec, bool input) {
    bool spectrum = input == spec->problem.inverse;
    if (!is_dft(spec))
        return input ? "x[n] = x(n)" : "x[k] = y(k)";
    if (spec->problem.layout == LAYOUT_SPLIT)
        return spectrum ? "re[k] = Re X(k) and im[k] = Im X(k)"
                        : "re[n] = Re x(n) and im[n] = Im x(n)";
    if (spec->problem.transform == CDFT)
        return spectrum ? "x[2k] = Re X(k) and x[2k+1] = Im X(k)"
                        : "x[2n] = Re x(n) and x[2n+1] = Im x(n)";
    if (spec->problem.layout != LAYOUT_PADDED)
        return spectrum ? real_spectrum(spec) : "x[n] = x(n)";
    if (!spectrum)
        return pool_format("x[n] = x(n) for n = 0..%d; the cells after them %s",
                           spec->problem.size - 1,
                           input ? "need no value" : "end with unspecified contents");
    return pool_format("%s%s", real_spectrum(spec),
                       input ? ";\nthe first and the last imaginary part are ignored" : "");
}

static const char *pruning(const Spec *spec, bool input) {
    Band band = input ? spec->problem.inputs : spec->problem.bins;
    if (!band.given)
        return NULL;
    char letter = input == (is_dft(spec) && spec->problem.inverse) ? 'k' : 'n';
    return pool_format(input ? "only %c = %d..%d; the other inputs count as zero"
                             : "only %c = %d..%d; the other results are unspecified",
                       letter, band.first, band.last);
}

static const char *scaling(const Function *function) {
    const Spec *spec = &function->spec;
    Number factor = describe_scale(function);
    const char *scale = in_words(factor);
    if (spec->problem.norm == NORM_DEFAULT && problem_is_fixed(&spec->problem))
        return pool_format("%s times the unscaled transform, in both directions", scale);
    if (spec->problem.norm == NORM_DEFAULT || spec->problem.norm == NORM_NONE)
        return "none in either direction, as in FFTW";
    return pool_format("%s, as with SciPy's norm=\"%s\"",
                       factor == NUMBER_ONE ? "none"
                                            : pool_format("%s times the unscaled transform", scale),
                       norm_words[spec->problem.norm]);
}

static const char *method(const Function *function) {
    const Spec *spec = &function->spec;
    Buffer text = {0};
    if (spec->settings.algorithm == AMQFT)
        buffer_printf(&text, "AM-QFT, variant %d", spec->settings.variant);
    else
        buffer_printf(&text, "%s", algorithm_words[spec->settings.algorithm]);
    for (int i = 0; i < function->version_count; i++) {
        const Version *version = &function->versions[i];
        if (!version->programs[0].method)
            continue;
        buffer_printf(&text, "\n");
        if (function->version_count > 1)
            buffer_printf(&text,
                          "%s: ", version->bits ? pool_format("%d bits", version->bits) : "scalar");
        buffer_printf(&text, "%s", version->programs[0].method);
    }
    return buffer_text(&text);
}

static const char *cost(const Function *function, const Counts *counts) {
    const struct {
        int count;
        const char *noun;
    } kinds[] = {{counts->additions, "addition"},
                 {counts->multiplications, "multiplication"},
                 {counts->halvings, "halving"},
                 {counts->fmas, "fused multiply-add"},
                 {counts->negations, "negation"}};
    const char *terms[COUNT_OF(kinds) + 1] = {0};
    int count = 0;
    for (int i = 0; i < COUNT_OF(kinds); i++)
        if (kinds[i].count)
            terms[count++] = counted(kinds[i].count, kinds[i].noun);
    int bits = function->versions[0].bits;
    return pool_format("%s%s%s", count ? words_join(terms, ", ", " and ") : "no arithmetic",
                       function->spec.problem.batch ? " for each transform" : "",
                       bits ? pool_format(", counting every lane at %d bits", bits) : "");
}

/* The most elements that any program keeps on the stack. */
static int work_length(const Function *function) {
    int most = 0;
    for (int i = 0; i < function->version_count; i++) {
        for (int j = 0; j < function->versions[i].program_count; j++) {
            const Program *program = &function->versions[i].programs[j];
            int length = 0;
            for (int k = 0; k < program->array_count; k++)
                length += program->arrays[k].kind == ARRAY_WORK ? program->arrays[k].length : 0;
            most = length > most ? length : most;
        }
    }
    return most;
}

Description describe(const Function *function, const Counts *counts) {
    const Spec *spec = &function->spec;
    /* Fixed point chooses its own width for a work area, and reports it. */
    int work = problem_is_fixed(&spec->problem) ? 0 : work_length(function);
    const Fact facts[] = {
        {"Definition",
         is_dft(spec) ? dft_definition(function) : trigonometric_definition(&function->shape)},
        {"Scaling", scaling(function)},
        {"Array", arrays(function)},
        {"On entry", layout(spec, true)},
        {"On return", layout(spec, false)},
        {"Reads", pruning(spec, true)},
        {"Computes", pruning(spec, false)},
        {"Method", method(function)},
        {"Cost", cost(function, counts)},
        {"Work area", work ? pool_format("%s on the stack", elements(spec, work)) : NULL},
    };
    Description description = {.summary = summary(spec)};
    for (int i = 0; i < COUNT_OF(facts); i++)
        if (facts[i].text)
            *APPEND(description.facts, description.fact_count) = facts[i];
    return description;
}
