#include "render/describe_problem.h"

#include <ctype.h>
#include <math.h>

#include "base/buffer.h"
#include "base/pool.h"
#include "problem/window.h"

const char *count_in_words(long long count, const char *noun) {
    return pool_format("%lld %s%s", count, noun, count == 1 ? "" : "s");
}

const char *elements_in_words(const Problem *problem, int count) {
    static const char *const nouns[] = {[TYPE_DOUBLE] = "double",
                                        [TYPE_FLOAT] = "float",
                                        [TYPE_Q15] = "Q15 value",
                                        [TYPE_Q31] = "Q31 value"};
    return count_in_words(count, nouns[problem->type]);
}

static bool is_whole(double value) {
    return fabs(value - round(value)) < 1e-14 * value;
}

/* Scales and weights are whole numbers, a small power of two over one, or the roots of these. */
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
    for (int top = 2; top <= 16; top *= 2) {
        if (is_whole(top / value))
            return pool_format("%d/%.0f", top, top / value);
        if (is_whole(top / (value * value)))
            return pool_format("sqrt(%d/%.0f)", top, top / (value * value));
    }
    return pool_format("%.17g", value);
}

static const char *times(Number number) {
    return number == NUMBER_ONE ? "" : pool_format("%s * ", in_words(number));
}

/* The factor of --scale as it was given, which has only digits, signs, a point, e and /. */
static const char *times_scale(const Problem *problem) {
    return problem->scale ? pool_format("%s * ", problem->scale) : "";
}

/* The share of scale_beyond_none() that comes from --norm. */
static Number norm_factor(Problem problem) {
    problem.scale = NULL;
    return scale_beyond_none(&problem);
}

Number scale_beyond_none(const Problem *problem) {
    Problem unscaled = *problem;
    unscaled.norm = NORM_NONE;
    unscaled.scale = NULL;
    return number_divide(transform_scale(problem), transform_scale(&unscaled));
}

static bool has_axes(const Problem *problem) {
    return problem_rank(problem) > 1;
}

const char *index_in_words(const Problem *problem, char letter, int dimension) {
    int rank = problem_rank(problem);
    return rank > 2 ? pool_format("%c%d", letter, dimension + 1)
                    : pool_format("%c", letter - (rank - 1 - dimension));
}

/* The indices of all axes, each in brackets of its own, with a text between them. */
static const char *each_index(const Problem *problem, char letter, const char *open,
                              const char *close, const char *between) {
    Buffer text = {0};
    for (int d = 0; d < problem_rank(problem); d++)
        buffer_printf(&text, "%s%s%s%s", d ? between : "", open, index_in_words(problem, letter, d),
                      close);
    return buffer_text(&text);
}

const char *value_in_words(const Problem *problem, const char *name, char letter) {
    return pool_format("%s(%s)", name, each_index(problem, letter, "", "", ","));
}

static int columns_of(const Problem *problem) {
    return problem_length(problem, problem_rank(problem) - 1);
}

static bool is_periodic(const Problem *problem) {
    return problem->transform == DCT0 || problem->transform == DST0;
}

const char *summary_in_words(const Problem *problem) {
    const Kind *kind = transform_kind(problem->transform);
    const char *size = is_periodic(problem) ? pool_format("period %s", problem_size_text(problem))
                       : has_axes(problem)
                           ? pool_format("%s points", problem_size_text(problem))
                           : count_in_words(problem->size, kind->lapped ? "coefficient" : "point");
    return pool_format("the %s%s of %s, %s", problem->inverse ? "inverse " : "", kind->title, size,
                       problem->out_of_place ? "out of place" : "in place");
}

/* "X(k) = scale * sum of w(n) x(n)", or the other way. */
static const char *sum_of(const Problem *problem) {
    const char *sample = value_in_words(problem, "x", 'n');
    const char *bin = value_in_words(problem, "X", 'k');
    const char *window = problem->window ? each_index(problem, 'n', "w(", ") ", "") : "";
    const char *scale = pool_format("%s%s", times_scale(problem), times(norm_factor(*problem)));
    if (problem->inverse)
        return pool_format("%s = %s%s%ssum of %s", sample, scale, window, *window ? "* " : "", bin);
    return pool_format("%s = %ssum of %s%s", bin, scale, window, sample);
}

static const char *definition_over_axes(const Problem *problem) {
    int last = problem_rank(problem) - 1;
    Buffer angle = {0}, ranges = {0}, image = {0};
    for (int d = 0; d <= last; d++) {
        int length = problem_length(problem, d);
        const char *k = index_in_words(problem, 'k', d);
        buffer_printf(&angle, "%s%s %s / %d", d ? " + " : "", index_in_words(problem, 'n', d), k,
                      length);
        buffer_printf(&ranges, "%s%s = 0..%d",
                      !d         ? ""
                      : d < last ? ", "
                                 : " and ",
                      index_in_words(problem, problem->inverse ? 'k' : 'n', d), length - 1);
        buffer_printf(&image, "%s",
                      d < last ? pool_format("-%s mod %d, ", k, length)
                               : pool_format("%d-%s", length, k));
    }
    return pool_format(
        "%s\nexp(%c2 pi i (%s))%sover %s%s", sum_of(problem), problem->inverse ? '+' : '-',
        buffer_text(&angle), last > 1 ? "\n" : " ", buffer_text(&ranges),
        problem->inverse && problem->transform == RDFT
            ? pool_format(",\nwhere %s for %s > %d is the conjugate of X(%s);\nx is the real part "
                          "of that sum",
                          value_in_words(problem, "X", 'k'), index_in_words(problem, 'k', last),
                          columns_of(problem) / 2, buffer_text(&image))
            : "");
}

static const char *dft_definition(const Problem *problem) {
    bool mirrored = problem->inverse && problem->transform == RDFT;
    char sign = problem->inverse ? '+' : '-';
    char letter = problem->inverse ? 'k' : 'n';
    int size = columns_of(problem);
    if (has_axes(problem))
        return definition_over_axes(problem);
    return pool_format(
        "%s exp(%c2 pi i n k / %d) over %c = 0..%d%s", sum_of(problem), sign, size, letter,
        size - 1, mirrored ? pool_format(",\nwhere X(%d-k) is the conjugate of X(k)", size) : "");
}

static const char *lapped_definition(const Problem *problem) {
    int size = problem->size;
    return pool_format(
        "%s cos(pi (2n+%d) (2k+1) / %d) over %c = 0..%d%s", sum_of(problem), size + 1, 4 * size,
        problem->inverse ? 'k' : 'n', (problem->inverse ? size : 2 * size) - 1,
        problem->inverse ? pool_format(";\nadd frames that start %d samples apart", size) : "");
}

/* The sample or harmonic in cell `letter`: "n", "(n+1)" or "(2n+1)". */
static const char *index_formula(const Side *side, char letter) {
    int first = side_element(side, 0).index;
    int step = side->length > 1 ? side_element(side, 1).index - first : 1;
    const char *term = step == 1 ? pool_format("%c", letter) : pool_format("%d%c", step, letter);
    return first ? pool_format("(%s+%d)", term, first) : term;
}

/* Names the cells whose weight is not that of the middle one. */
static void add_weights(Buffer *text, const Number *weights, int length, const char *side) {
    for (int i = 0; i < length; i++)
        if (weights[i] != weights[length / 2])
            buffer_printf(text, ",\nwith %s(%d) multiplied by %s", side, i,
                          in_words(number_divide(weights[i], weights[length / 2])));
}

/* It is read off the Shape of that one dimension, without the window. */
static const char *trigonometric_definition(const Problem *problem, int dimension) {
    Spec line = {.problem = *problem};
    line.problem.size = problem_length(problem, dimension);
    line.problem.rank = 1;
    line.problem.window = NULL;
    line.problem.scale = NULL;
    line.problem.samples[0] = 0;
    Shape shape = transform_shape(&line);
    int length = shape.in.length;
    Number factor = number_multiply(shape.scale, number_multiply(shape.in.weights[0][length / 2],
                                                                 shape.out.weights[0][length / 2]));
    const char *window =
        !problem->window
            ? ""
            : pool_format("w(%c%s) ", problem->inverse ? 'k' : 'n',
                          problem->transform == DST0 && !problem->samples[0] ? "+1" : "");
    Buffer text = {0};
    buffer_printf(&text, "y(k) = %s%s%s%ssum of %sx(n) %s(pi %s %s / %d) over n = 0..%d",
                  dimension ? "" : times_scale(problem), times(factor),
                  problem->inverse ? window : "", problem->inverse && *window ? "* " : "",
                  problem->inverse ? "" : window,
                  shape.signal.context == CONTEXT_DC ? "cos" : "sin", index_formula(&shape.in, 'n'),
                  index_formula(&shape.out, 'k'), shape.signal.period / 2, length - 1);
    add_weights(&text, shape.in.weights[0], length, "x");
    add_weights(&text, shape.out.weights[0], length, "y");
    pool_free(shape.in.weights[0]);
    pool_free(shape.out.weights[0]);
    return buffer_text(&text);
}

const char *definition_in_words(const Problem *problem) {
    if (transform_is_dft(problem->transform))
        return dft_definition(problem);
    if (transform_kind(problem->transform)->lapped)
        return lapped_definition(problem);
    if (!has_axes(problem))
        return trigonometric_definition(problem, 0);
    if (problem_rank(problem) == 2)
        return pool_format("along each row,\n%s;\nthen along each column,\n%s",
                           trigonometric_definition(problem, 1),
                           trigonometric_definition(problem, 0));
    Buffer text = {0};
    for (int d = problem_rank(problem) - 1; d >= 0; d--)
        buffer_printf(&text, "%salong axis %d,\n%s", text.length ? ";\nthen " : "", d + 1,
                      trigonometric_definition(problem, d));
    return buffer_text(&text);
}

static const char *norm_in_words(const Problem *problem) {
    Number factor = norm_factor(*problem);
    const char *scale = in_words(factor);
    if (problem->norm == NORM_BLOCK)
        return pool_format("as far as the data needs: the function returns e, and the unscaled %s "
                           "is the result times %d^e",
                           problem->power ? "power" : "transform", problem->power ? 4 : 2);
    if (problem->norm == NORM_DEFAULT && problem_is_fixed(problem))
        return pool_format("%s times the unscaled transform, in both directions", scale);
    if (problem->norm == NORM_DEFAULT || problem->norm == NORM_NONE)
        return "none in either direction, as in FFTW";
    return pool_format("%s, as with SciPy's norm=\"%s\"",
                       factor == NUMBER_ONE ? "none"
                                            : pool_format("%s times the unscaled transform", scale),
                       norm_words[problem->norm]);
}

const char *scaling_in_words(const Problem *problem) {
    if (!problem->scale)
        return norm_in_words(problem);
    bool alone = problem->norm != NORM_BLOCK && norm_factor(*problem) == NUMBER_ONE;
    return alone ? pool_format("%s times the unscaled transform", problem->scale)
                 : pool_format("%s;\nthen times %s", norm_in_words(problem), problem->scale);
}
