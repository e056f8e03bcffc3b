#include "problem/shape.h"

#include <limits.h>

#include "base/bits.h"
#include "base/pool.h"
#include "problem/scale.h"
#include "problem/window.h"

static bool is_spectrum(const Problem *problem, bool output) {
    return output != problem->inverse;
}

int transform_points(const Problem *problem, int dimension, bool frequency) {
    int length = problem_length(problem, dimension);
    if (problem->preparing && transform_filters(problem->transform) && !frequency)
        return problem->taps[0];
    if (transform_kind(problem->transform)->lapped)
        return frequency ? length : 2 * length;
    if (!transform_is_dft(problem->transform))
        return indices_count(signal_samples(transform_signal(problem->transform, length)));
    bool halved = problem->transform == RDFT && frequency && dimension == problem_rank(problem) - 1;
    return halved ? length / 2 + 1 : length;
}

int transform_existing(const Problem *problem, int dimension, bool frequency) {
    bool cut = !frequency && problem->samples[dimension];
    return cut ? problem->samples[dimension] : transform_points(problem, dimension, frequency);
}

int transform_stored(const Problem *problem, int dimension, bool frequency) {
    return (problem->out_of_place ? transform_existing : transform_points)(problem, dimension,
                                                                           frequency);
}

int transform_shift(const Problem *problem, int dimension, bool frequency) {
    return frequency && problem->shift ? problem_length(problem, dimension) / 2 : 0;
}

static bool has_real_bins(const Problem *problem, bool frequency) {
    return problem->transform == RDFT && frequency && !problem->power;
}

/* Whether a side holds complex numbers as pairs of neighbours, and nothing else. */
static bool has_pairs(const Problem *problem, bool frequency) {
    if (frequency && problem->power)
        return false;
    return transform_is_complex(problem->transform) ? problem->layout != LAYOUT_SPLIT
                                                    : problem->layout == LAYOUT_PADDED && frequency;
}

static int own_row_length(const Problem *problem, bool frequency) {
    int last = problem_rank(problem) - 1;
    if (has_pairs(problem, frequency))
        return 2 * transform_stored(problem, last, frequency);
    return has_real_bins(problem, frequency) ? problem_length(problem, last)
                                             : transform_stored(problem, last, frequency);
}

/* The elements in one row of one array. In place, the longer side decides. */
static int row_length(const Problem *problem, bool frequency) {
    int own = own_row_length(problem, frequency);
    return problem->out_of_place ? own : max_of(own, own_row_length(problem, !frequency));
}

static int saturated(long long cells) {
    return cells < INT_MAX ? (int)cells : INT_MAX;
}

Side transform_side(const Problem *problem, bool output) {
    if (output && !problem->out_of_place) {
        Side same = transform_side(problem, false);
        same.output = true;
        return same;
    }
    bool frequency = is_spectrum(problem, output);
    Side side = {.problem = problem,
                 .output = output,
                 .length = row_length(problem, frequency),
                 .unit = has_pairs(problem, frequency) ? 2 : 1,
                 .stride = max_of(output ? problem->out_stride : problem->stride, 1)};
    for (int d = 0; d < problem_rank(problem) - 1; d++)
        side.length *= transform_stored(problem, d, frequency);
    side.span = saturated((long long)(side.length - side.unit) * side.stride + side.unit);
    bool given = output ? problem->has_out_distance : problem->distance > 0;
    long long distance = output ? problem->out_distance : problem->distance;
    side.distance = saturated(given ? distance * side.unit : (long long)side.length * side.stride);
    return side;
}

/* Transform t meets the first where t * distance is a multiple of the stride within its span. */
int problem_most_transforms(const Problem *problem) {
    Side side = transform_side(problem, true);
    int distance = side.distance / side.unit;
    int common = (int)gcd_of((uint64_t)distance, (uint64_t)side.stride);
    bool meet = distance / common < side.length / side.unit;
    return meet ? side.stride / common : INT_MAX;
}

static Element element(int point, bool imaginary) {
    return (Element){.point = point, .imaginary = imaginary, .used = true};
}

static Element real_bin_at(const Problem *problem, int at) {
    int size = problem_length(problem, problem_rank(problem) - 1);
    if (problem->layout == LAYOUT_HALFCOMPLEX)
        return at <= size / 2 ? element(at, false) : element(size - at, true);
    if (problem->layout != LAYOUT_PADDED && size % 2 && at > 0)
        return element((at + 1) / 2, at % 2 == 0);
    if (problem->layout != LAYOUT_PADDED && at == 1)
        return element(size / 2, false);
    Element bin = element(at / 2, at % 2);
    bin.zero = bin.imaginary && 2 * bin.point % size == 0 && problem_rank(problem) == 1;
    return bin;
}

/* What element `at` of a row holds. Its point counts within the row. */
static Element element_at(const Problem *problem, bool frequency, int array, int at) {
    if (has_real_bins(problem, frequency))
        return real_bin_at(problem, at);
    return has_pairs(problem, frequency) ? element(at / 2, at % 2) : element(at, array == 1);
}

static int real_bin_element(const Problem *problem, int k, bool imaginary) {
    int size = problem_length(problem, problem_rank(problem) - 1);
    if (problem->layout == LAYOUT_PADDED)
        return 2 * k + imaginary;
    if (2 * k % size == 0 && imaginary)
        return NO_ELEMENT;
    if (problem->layout == LAYOUT_HALFCOMPLEX)
        return imaginary ? size - k : k;
    return 2 * k % size == 0 ? k > 0 : 2 * k + imaginary - size % 2;
}

int side_element_of(const Side *side, int point, bool imaginary) {
    const Problem *problem = side->problem;
    bool frequency = is_spectrum(problem, side->output);
    int columns = transform_stored(problem, problem_rank(problem) - 1, frequency);
    int at = point % columns;
    if (has_real_bins(problem, frequency))
        at = real_bin_element(problem, at, imaginary);
    else if (has_pairs(problem, frequency))
        at = 2 * at + imaginary;
    else if (imaginary && !(frequency && problem->power))
        at = problem->transform == CDFT ? side->length + at : NO_ELEMENT;
    return at == NO_ELEMENT ? at : point / columns * row_length(problem, frequency) + at;
}

static int index_of(const Problem *problem, int dimension, bool frequency, int point) {
    int length = problem_length(problem, dimension);
    if (transform_is_dft(problem->transform))
        return point;
    SignalType signal = transform_signal(problem->transform, length);
    Indices indices = frequency ? signal_harmonics(signal) : signal_samples(signal);
    bool shifted = transform_kind(problem->transform)->lapped && !frequency;
    return indices.first + point * indices.step + (shifted ? length : 0);
}

/* Such an index appears half as often as the others in the whole period. */
static bool is_own_mirror(const Problem *problem, int dimension, bool frequency, int index) {
    SignalType signal = transform_signal(problem->transform, problem_length(problem, dimension));
    bool halved = frequency && dimension == problem_rank(problem) - 1;
    if (signal.context == CONTEXT_CX || (signal.context == CONTEXT_RE && !halved))
        return false;
    return index == 0 || 2 * index == signal.period ||
           (signal.parities == (frequency ? OT : TO) && 4 * index == signal.period);
}

static Number mirror_weight(const Problem *problem, bool output) {
    if (problem->norm == NORM_ORTHO && problem->transform != RDFT)
        return number_root_two(-1);
    bool halved = transform_kind(problem->transform)->doubled
                      ? !output
                      : problem->inverse; /* the forward transform has no weights at all */
    return halved ? NUMBER_HALF : NUMBER_ONE;
}

/* The weight of each point along one dimension. */
static Number *weights_along(const Problem *problem, int dimension, bool output) {
    bool frequency = is_spectrum(problem, output);
    int count = transform_points(problem, dimension, frequency);
    Number *weights = NEW(Number, count);
    for (int point = 0; point < count; point++) {
        int index = index_of(problem, dimension, frequency, point);
        weights[point] = is_own_mirror(problem, dimension, frequency, index)
                             ? mirror_weight(problem, output)
                             : NUMBER_ONE;
        if (!problem->window || frequency || point >= transform_existing(problem, dimension, false))
            continue;
        /* Where N is the period, the window spans it. */
        int n = transform_kind(problem->transform)->periods == 1 && !problem->samples[dimension]
                    ? index
                    : point;
        weights[point] =
            number_multiply(weights[point], window_weight(problem_window(problem, dimension),
                                                          window_length(problem, dimension), n));
    }
    return weights;
}

Weighted side_weighted(const Side *side, int dimension) {
    const Problem *problem = side->problem;
    bool frequency = is_spectrum(problem, side->output);
    if (problem->window && !frequency)
        return WEIGHTS_ON_ALL;
    bool halved = problem->transform == RDFT && frequency && problem->inverse &&
                  dimension == problem_rank(problem) - 1;
    return halved || !transform_is_dft(problem->transform) ? WEIGHTS_ON_ENDS : WEIGHTS_ON_NONE;
}

static Number weight_of(const Side *side, int point) {
    bool frequency = is_spectrum(side->problem, side->output);
    Number weight = NUMBER_ONE;
    for (int d = problem_rank(side->problem) - 1; d >= 0; d--) {
        int points = transform_points(side->problem, d, frequency);
        weight = number_multiply(weight, side->weights[d][point % points]);
        point /= points;
    }
    return weight;
}

Element side_element(const Side *side, int element) {
    const Problem *problem = side->problem;
    bool frequency = is_spectrum(problem, side->output);
    int last = problem_rank(problem) - 1;
    int length = row_length(problem, frequency);
    Element e = element_at(problem, frequency, element / side->length, element % length);
    int column = e.point;
    e.point = 0;
    for (int d = last, step = 1, row = element % side->length / length; d >= 0; d--) {
        int points = transform_points(problem, d, frequency);
        int stored = transform_stored(problem, d, frequency);
        int at = d == last ? column : row % stored;
        row /= d == last ? 1 : stored;
        e.used = e.used && at < transform_existing(problem, d, frequency);
        at = at < points ? modulo(at - transform_shift(problem, d, frequency), points) : at;
        if (d == last)
            e.index = index_of(problem, last, frequency, at);
        e.point += at * step;
        step *= points;
    }
    e.weight = e.used ? weight_of(side, e.point) : NUMBER_ONE;
    e.used = e.used && band_has(side->output ? problem->bins : problem->inputs, e.point) &&
             (side->output || !e.zero);
    return e;
}

static Side weighted_side(const Problem *problem, bool output) {
    Side side = transform_side(problem, output);
    for (int d = 0; d < problem_rank(problem); d++)
        side.weights[d] = weights_along(problem, d, output);
    return side;
}

/* What the norm divides by along one dimension. */
static Number norm_divisor(const Problem *problem, int length) {
    const Kind *kind = transform_kind(problem->transform);
    int span = length + kind->offset;
    int twos = log2_of(kind->gain_quarters) - 2;
    if (problem->norm == NORM_DEFAULT && problem_is_fixed(problem))
        return number_integer(length);
    if (problem->norm == NORM_ORTHO)
        return number_multiply(number_sqrt(span), number_root_two(twos));
    if (problem->norm == (problem->inverse ? NORM_BACKWARD : NORM_FORWARD))
        return number_multiply(number_integer(span), number_root_two(2 * twos));
    return NUMBER_ONE;
}

Number transform_scale(const Problem *problem) {
    Number scale = problem->transform == RDFT && problem->inverse ? NUMBER_TWO : NUMBER_ONE;
    scale = number_multiply(scale, scale_factor(problem));
    for (int d = 0; d < problem_rank(problem); d++) {
        if (transform_kind(problem->transform)->doubled)
            scale = number_multiply(scale, NUMBER_TWO);
        scale = number_divide(scale, norm_divisor(problem, problem_length(problem, d)));
    }
    return scale;
}

Shape transform_shape(const Spec *spec) {
    const Problem *problem = &spec->problem;
    int length = problem_length(problem, problem_rank(problem) - 1);
    Shape shape = {.signal = transform_signal(problem->transform, length),
                   .arrays = problem->layout == LAYOUT_SPLIT ? 2 : 1,
                   .scale = transform_scale(problem)};
    shape.in = weighted_side(problem, false);
    shape.out = weighted_side(problem, true);
    return shape;
}

uint64_t problem_root_order(const Problem *problem) {
    uint64_t order = 8;
    for (int d = 0; d < problem_rank(problem) && !transform_convolves(problem->transform); d++) {
        int period = transform_signal(problem->transform, problem_length(problem, d)).period;
        int span = problem_length(problem, d) + transform_kind(problem->transform)->offset;
        order = lcm_of(order, lcm_of((uint64_t)period, 4 * (uint64_t)span));
        /* The reference does a large prime as a convolution, on a power of two twice as long. */
        order = lcm_of(order, UINT64_C(4) << log2_of(largest_factor(period)));
        if (problem->window)
            order = lcm_of(
                order, window_root_order(problem_window(problem, d), window_length(problem, d)));
    }
    return order;
}
