#include "audit/definition.h"

#include "base/bits.h"
#include "base/pool.h"

/* As weights. */
enum { ROOT_TWO = 1, TWO = 2 };

/* Each of the next three sets the axis's divisor to its share of the factor of an unscaled round
   trip, and returns the rest of that factor as a weight. */

static int define_fourier(Axis *axis, const Problem *problem, int size, bool halved) {
    Points samples = {size, 0, .step = 1};
    Points bins = {halved ? size / 2 + 1 : size, 0, .step = 1};
    if (halved && problem->inverse) /* a bin stands for its mirror image too, if it has one */
        bins = (Points){bins.count, 0, 1, TWO, -TWO, .last_weight = size % 2 ? 0 : -TWO};
    *axis = (Axis){
        .period = size, .positive = problem->inverse, .window_length = size, .divisor = size};
    axis->in = problem->inverse ? bins : samples;
    axis->out = problem->inverse ? samples : bins;
    return 0;
}

static int define_lapped(Axis *axis, const Problem *problem, int size) {
    Points samples = {2 * size, 1 + size, .step = 2};
    Points bins = {size, 1, .step = 2};
    *axis = (Axis){8 * size, true, KEEP_COSINES, .window_length = 2 * size, .divisor = size};
    axis->in = problem->inverse ? bins : samples;
    axis->out = problem->inverse ? samples : bins;
    return -TWO;
}

/* Type 0 to 4 of a DCT or DST. */
typedef struct {
    int type;
    bool sine;
} Trigonometric;

static Trigonometric trigonometric_of(const Problem *problem) {
    static const Trigonometric all[TRANSFORM_COUNT] = {
        [DCT0] = {0, false}, [DCT1] = {1, false}, [DCT2] = {2, false}, [DCT3] = {3, false},
        [DCT4] = {4, false}, [DST0] = {0, true},  [DST1] = {1, true},  [DST2] = {2, true},
        [DST3] = {3, true},  [DST4] = {4, true}};
    Trigonometric kind = all[problem->transform];
    if (problem->inverse && (kind.type == 2 || kind.type == 3))
        kind.type = 5 - kind.type;
    return kind;
}

/* Indices 0 and `span` are edges, which lie on an axis of symmetry. Odd indices have none. */
static Points trigonometric_points(const Problem *problem, int count, int span, bool input) {
    Trigonometric kind = trigonometric_of(problem);
    Points points = {count, 1, 2, .weight = input && kind.type > 0 ? TWO : 0};
    if (kind.type == 4 || kind.type == (input ? 2 : 3))
        return points;
    bool halved = kind.type == 0 ? problem->inverse : input;
    int edge = problem->norm == NORM_ORTHO ? -ROOT_TWO : halved ? -TWO : 0;
    points.first = kind.sine;
    points.step = 1;
    points.first_weight = points.first == 0 ? edge : 0;
    points.last_weight = points.first + count - 1 == span ? edge : 0;
    points.window_first = kind.type == 0 ? points.first : 0;
    return points;
}

static int define_trigonometric(Axis *axis, const Problem *problem, int size) {
    Trigonometric kind = trigonometric_of(problem);
    int outer = kind.sine ? -1 : 1; /* by how much an array of type 0 or 1 exceeds its span */
    int span = kind.type == 0 ? size / 2 : kind.type == 1 ? size - outer : size;
    int count = kind.type == 0 ? span + outer : size;
    *axis = (Axis){.positive = true,
                   .keep = kind.sine ? KEEP_SINES : KEEP_COSINES,
                   .in = trigonometric_points(problem, count, span, true),
                   .out = trigonometric_points(problem, count, span, false),
                   .window_length = size,
                   .divisor = span};
    axis->period = 2 * span * axis->in.step * axis->out.step;
    return kind.type == 0 ? -TWO : TWO;
}

static Axis define_axis(const Problem *problem, int dimension) {
    int size = problem_length(problem, dimension);
    bool halved = problem->transform == RDFT && dimension == problem_rank(problem) - 1;
    Axis axis = {0};
    int round_trip = problem->transform == CDFT || problem->transform == RDFT || problem->taps[0]
                         ? define_fourier(&axis, problem, size, halved)
                     : problem->transform == MDCT ? define_lapped(&axis, problem, size)
                                                  : define_trigonometric(&axis, problem, size);
    Points *samples = problem->inverse ? &axis.out : &axis.in;
    Points *bins = problem->inverse ? &axis.in : &axis.out;
    samples->windowed = problem->window;
    samples->kept = samples->count;
    bins->kept = bins->count;
    bins->shift = problem->shift ? size / 2 : 0;
    if (problem->samples[dimension]) {
        samples->kept = axis.window_length = problem->samples[dimension];
        samples->window_first = 0;
    }
    axis.rooted = problem->norm == NORM_ORTHO;
    if (axis.rooted || problem->norm == (problem->inverse ? NORM_BACKWARD : NORM_FORWARD))
        axis.out.weight -= axis.rooted ? round_trip / 2 : round_trip;
    else
        axis.divisor = problem->norm == NORM_DEFAULT && problem_is_fixed(problem) ? size : 1;
    return axis;
}

static const Points *points_of(const Definition *definition, int dimension, bool output) {
    return output ? &definition->axes[dimension].out : &definition->axes[dimension].in;
}

static bool is_paired(const Problem *problem, bool output) {
    if (output && problem->power)
        return false;
    if (problem->transform == CDFT || problem->transform == CCONV || problem->transform == CFIR)
        return problem->layout != LAYOUT_SPLIT;
    return problem->layout == LAYOUT_PADDED && output != problem->inverse;
}

/* Whether a side is a packed or a halfcomplex spectrum. */
static bool is_compact(const Problem *problem, bool output) {
    return problem->transform == RDFT && output != problem->inverse && !problem->power &&
           problem->layout != LAYOUT_PADDED;
}

/* The points along a dimension that have cells. */
static int stored(const Definition *definition, int dimension, bool output) {
    const Points *points = points_of(definition, dimension, output);
    return definition->in_place ? points->count : points->kept;
}

/* The elements that a row of one array needs. */
static int row_of(const Definition *definition, const Problem *problem, bool output) {
    int last = definition->rank - 1;
    if (is_compact(problem, output))
        return problem_length(problem, last);
    return (is_paired(problem, output) ? 2 : 1) * stored(definition, last, output);
}

/* The packed and the halfcomplex spectrum. */
static Term compact_term(const Problem *problem, int i) {
    int size = problem->size;
    if (problem->layout == LAYOUT_HALFCOMPLEX)
        return (Term){.point = min_of(i, size - i), .imaginary = 2 * i > size};
    if (i == 1 && size % 2 == 0)
        return (Term){.point = size / 2};
    int padded = i > 0 ? i + size % 2 : 0;
    return (Term){.point = padded / 2, .imaginary = padded % 2};
}

/* From a column of a row of cells to the point of the grid; -1 if it holds none. */
static int point_at(const Definition *definition, bool output, int row, int column) {
    int point = 0;
    for (int d = definition->rank - 1, step = 1; d >= 0; d--) {
        const Points *points = points_of(definition, d, output);
        int at = column;
        if (d < definition->rank - 1) {
            at = row % stored(definition, d, output);
            row /= stored(definition, d, output);
        }
        if (at >= points->kept)
            return -1;
        point += modulo(at - points->shift, points->count) * step;
        step *= points->count;
    }
    return point;
}

static Term *define_terms(const Definition *definition, const Problem *problem, bool output,
                          const Elements *side, int row) {
    bool real_bins = problem->transform == RDFT && output != problem->inverse;
    Term *terms = NEW(Term, elements_count(side));
    for (int i = 0; i < elements_count(side); i++) {
        int cell = i % row;
        Term term = is_paired(problem, output) ? (Term){.point = cell / 2, .imaginary = cell % 2}
                    : is_compact(problem, output)
                        ? compact_term(problem, cell)
                        : (Term){.point = cell, .imaginary = i >= side->length};
        bool ignored = real_bins && !output && definition->rank == 1 && term.imaginary &&
                       2 * term.point % problem->size == 0;
        term.point = point_at(definition, output, i % side->length / row, term.point);
        term.used = term.point >= 0 && !ignored &&
                    band_has(output ? problem->bins : problem->inputs, term.point);
        terms[i] = term;
    }
    return terms;
}

static Elements define_elements(const Definition *definition, const Problem *problem, bool output) {
    int row = row_of(definition, problem, output);
    if (definition->in_place)
        row = max_of(row, row_of(definition, problem, !output));
    bool own = output && !definition->in_place; /* its spacing is not that of the input */
    Elements side = {.arrays =
                         problem->layout == LAYOUT_SPLIT && !(output && problem->power) ? 2 : 1,
                     .length = row,
                     .pair = is_paired(problem, own) ? 2 : 1,
                     .stride = max_of(own ? problem->out_stride : problem->stride, 1)};
    for (int d = 0; d < definition->rank - 1; d++)
        side.length *= stored(definition, d, output);
    side.distance = side.length * side.stride;
    if (own ? problem->has_out_distance : problem->distance > 0)
        side.distance = side.pair * (own ? problem->out_distance : problem->distance);
    side.terms = define_terms(definition, problem, output, &side, row);
    return side;
}

Definition definition_of(const Problem *problem) {
    Definition definition = {.rank = problem_rank(problem),
                             .window = problem->window,
                             .problem = problem,
                             .in_place = !problem->out_of_place,
                             .squared = problem->power,
                             .accumulates = problem->accumulate};
    for (int d = 0; d < definition.rank; d++)
        definition.axes[d] = define_axis(problem, d);
    definition.in = define_elements(&definition, problem, false);
    definition.out = define_elements(&definition, problem, true);
    return definition;
}
