/* Which options make sense together. Each refusal names the options and a way out. */
#include "base/bits.h"
#include "base/pool.h"
#include "problem/convolution.h"
#include "problem/ends.h"
#include "problem/shape.h"
#include "problem/window.h"

enum { MOST_CELLS = 1 << 28 };

/* The option that prunes, or NULL. */
static const char *pruning(const Problem *problem) {
    return problem->inputs.given ? "--inputs" : problem->bins.given ? "--bins" : NULL;
}

const char *spec_bar_to_loops(const Spec *spec) {
    return spec->settings.flat_template ? "--template" : NULL;
}

const char *spec_way_to_loops(const Spec *spec) {
    const char *bar = spec_bar_to_loops(spec);
    if (spec->settings.factors)
        bar = bar ? pool_format("%s and --factors", bar) : "--factors";
    return bar ? pool_format("leave out %s, and add --loop", bar) : "add --loop";
}

static void check_lengths(const Problem *problem) {
    const Kind *kind = transform_kind(problem->transform);
    const char *name = transform_words[problem->transform];
    const char *size = problem_size_text(problem);
    int largest = transform_largest_size(problem->transform, MAX_SIZE);
    for (int d = 0; d < problem_rank(problem); d++) {
        int length = problem_length(problem, d);
        if (length < kind->smallest)
            refuse("-N %s is too small: %s starts at -N %d", size, name, kind->smallest);
        if (length > largest)
            refuse("-N %s is too large: the limit is %d points%s", size, largest,
                   problem_rank(problem) > 1 ? " along an axis" : "");
        if (kind->even && length % 2)
            refuse("-N %s is not even, as %s needs; the nearest sizes are %d and %d", size, name,
                   length - 1, length + 1);
    }
    if (problem_rank(problem) > 1 && kind->lapped)
        refuse("-N %s cannot go with --transform %s, which has one dimension; for rows, give -N %d "
               "--batch",
               size, name, problem_length(problem, problem_rank(problem) - 1));
    if (problem_rank(problem) > 1 && pruning(problem))
        refuse("%s cannot go with -N %s: it counts along one dimension; leave it out",
               pruning(problem), size);
}

static void check_unrolled(const Spec *spec, bool printed) {
    const Problem *problem = &spec->problem;
    int limit =
        transform_largest_size(problem->transform, printed ? MAX_UNROLLED_SIZE : MAX_REPORTED_SIZE);
    if (!spec->settings.loop && !spec->settings.may_loop && problem->size > limit)
        refuse("-N %s is too large to unroll: the limit is %d; %s", problem_size_text(problem),
               limit, spec_way_to_loops(spec));
}

/* Without nests, every round of every loop is looked at. */
static void check_volume(const Spec *spec) {
    const Problem *problem = &spec->problem;
    int largest = transform_largest_size(problem->transform, MAX_SIZE);
    if (problem->size > largest && !spec->settings.nests)
        refuse("-N %s is too large for %s: the limit is %d points", problem_size_text(problem),
               problem_is_fixed(problem) ? pool_format("--type %s", type_words[problem->type])
                                         : "this --template",
               largest);
}

static void resolve_algorithm(Settings *settings) {
    if (settings->variant < 0 || settings->variant > VARIANT_COUNT)
        refuse("-v %d is not a variant; choose 1 to %d", settings->variant, VARIANT_COUNT);
    if (settings->algorithm == AMQFT && !settings->variant)
        settings->variant = DEFAULT_VARIANT;
    if (settings->algorithm != AMQFT && settings->variant)
        refuse("--variant cannot go with --algorithm %s: only amqft has variants",
               algorithm_words[settings->algorithm]);
}

static void resolve_layout(Problem *problem) {
    bool complex = problem->layout == LAYOUT_INTERLEAVED || problem->layout == LAYOUT_SPLIT;
    if (problem->layout != LAYOUT_DEFAULT && problem->transform != (complex ? CDFT : RDFT))
        refuse("--layout %s cannot go with --transform %s; %s", layout_words[problem->layout],
               transform_words[problem->transform],
               problem->transform == CDFT   ? "choose interleaved or split"
               : problem->transform == RDFT ? "choose packed, halfcomplex or padded"
                                            : "leave it out");
    if (problem->layout == LAYOUT_DEFAULT && problem->transform == CDFT)
        problem->layout = LAYOUT_INTERLEAVED;
    if (problem->layout == LAYOUT_DEFAULT && problem->transform == RDFT)
        problem->layout = problem_rank(problem) > 1 ? LAYOUT_PADDED : LAYOUT_PACKED;
    if (problem->transform == RDFT && problem_rank(problem) > 1 && problem->layout != LAYOUT_PADDED)
        refuse("--layout %s cannot go with -N %s; in several dimensions, choose padded",
               layout_words[problem->layout], problem_size_text(problem));
}

/* The range analysis of fixed point has a record for each cell, those in the gaps too. */
static int largest_span(const Problem *problem) {
    return problem_is_fixed(problem) ? MOST_CELLS / 4 : MOST_CELLS;
}

static bool is_too_wide(const Problem *problem, bool output) {
    Side side = transform_side(problem, output);
    return side.span > largest_span(problem) || (problem->batch && side.distance > MOST_CELLS);
}

/* The largest value of one of the problem's steps that keeps within the limits. */
static int largest_step(Problem *problem, bool output, int *step) {
    int fitting = 1;
    for (int beyond = *step; beyond - fitting > 1;) {
        *step = fitting + (beyond - fitting) / 2;
        *(is_too_wide(problem, output) ? &beyond : &fitting) = *step;
    }
    return fitting;
}

static void check_width(Problem problem, bool output) {
    int *stride = output ? &problem.out_stride : &problem.stride;
    int *distance = output ? &problem.out_distance : &problem.distance;
    if (!is_too_wide(&problem, output) || (output && !*stride && !*distance))
        return;
    bool spans = transform_side(&problem, output).span > largest_span(&problem);
    bool by_stride = spans || !*distance;
    int *step = by_stride ? stride : distance;
    int given = *step;
    *distance = by_stride && *distance ? 1 : *distance;
    refuse("--%s%s %d is too large for -N %s: %s; give at most %d", output ? "out-" : "",
           by_stride ? "stride" : "distance", given, problem_size_text(&problem),
           spans ? pool_format("a transform must span at most %d elements", largest_span(&problem))
                 : pool_format("with --batch, transforms must start at most %d elements apart",
                               MOST_CELLS),
           largest_step(&problem, output, step));
}

static void check_spacing(const Problem *problem) {
    if (problem->distance && !problem->batch)
        refuse("--distance lies between the transforms of a batch; add --batch");
    if (problem->stride > 1 && problem->layout == LAYOUT_PADDED && !problem->out_of_place)
        refuse("--stride cannot go with --layout padded in place, where samples and bins differ in "
               "size; add --out-of-place");
    check_width(*problem, false);
    check_width(*problem, true);
    if (!problem->batch || problem->accumulate || problem_most_transforms(problem) > 1)
        return;
    Side side = transform_side(problem, true);
    int least = side.length / side.unit * side.stride;
    if (problem->out_of_place)
        refuse("--out-distance %d makes results overlap; give at least %d, or add --accumulate",
               problem->out_distance, least);
    refuse("--distance %d makes transforms overlap in place; give at least %d, or add "
           "--out-of-place",
           problem->distance, least);
}

static void resolve_factoring(Spec *spec) {
    Settings *settings = &spec->settings;
    if (settings->kernel && (settings->kernel < 2 || !is_power_of_two(settings->kernel)))
        refuse("--kernel %d is not a power of two from 2; try 16", settings->kernel);
    settings->loop |= settings->simd && problem_is_fixed(&spec->problem);
}

static void check_type(const Spec *spec) {
    const Problem *problem = &spec->problem;
    if (problem_is_fixed(problem) && spec->settings.fma)
        refuse("--fma cannot go with --type %s: it is for float and double; leave it out",
               type_words[problem->type]);
    if (problem->norm == NORM_BLOCK && !problem_is_fixed(problem))
        refuse("--norm block cannot go with --type %s: it is for q15 and q31; leave it out",
               type_words[problem->type]);
    if (problem->norm == NORM_BLOCK && problem->batch)
        refuse("--norm block cannot go with --batch: the function returns one exponent; drop one");
}

static void check_constants(const Spec *spec) {
    if (spec->settings.constants != CONSTANTS_ON_THE_FLY)
        return;
    if (transform_convolves(spec->problem.transform))
        refuse("--constants on-the-fly cannot go with --transform %s, whose kernel is a table of "
               "its own; leave it out",
               transform_words[spec->problem.transform]);
    if (problem_is_fixed(&spec->problem))
        refuse("--constants on-the-fly is for floating point, not --type %s; use --constants table",
               type_words[spec->problem.type]);
    if (spec->settings.simd != SIMD_OFF || spec->settings.fma)
        refuse("--constants on-the-fly cannot go with %s, whose fused constants are ratios of many "
               "cosines; leave one of them out",
               spec->settings.fma ? "--fma" : "--simd");
}

static void check_band(const Problem *problem, const char *option, Band band, bool output) {
    int count = transform_existing(problem, 0, output != problem->inverse);
    bool cut = problem->samples[0] && output == problem->inverse;
    if (band.given && (band.first < 0 || band.first > band.last || band.last >= count))
        refuse("%s %d..%d does not fit %s %d; give a rising range within 0..%d", option, band.first,
               band.last, cut ? "--samples" : "-N", cut ? count : problem->size, count - 1);
}

void spec_resolve(Spec *spec, bool printed) {
    Problem *problem = &spec->problem;
    check_lengths(problem);
    check_volume(spec);
    resolve_algorithm(&spec->settings);
    if (!spec->settings.stack_given)
        spec->settings.stack = DEFAULT_STACK;
    convolution_resolve(problem);
    ends_resolve(problem);
    resolve_layout(problem);
    check_spacing(problem);
    window_check(problem);
    resolve_factoring(spec);
    check_unrolled(spec, printed);
    check_type(spec);
    check_constants(spec);
    check_band(problem, "--inputs", problem->inputs, false);
    check_band(problem, "--bins", problem->bins, true);
}
