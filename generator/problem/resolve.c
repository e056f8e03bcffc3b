/* Which options make sense together. Each refusal names the options and a way out. */
#include "base/bits.h"
#include "base/pool.h"
#include "problem/shape.h"

static void check_size(const Spec *spec, bool printed) {
    Transform transform = spec->problem.transform;
    const char *name = transform_words[transform];
    int offset = transform_size_near(transform, 0);
    int largest = transform_size_near(transform, MAX_SIZE);
    int size = spec->problem.size;
    if (size < transform_smallest_size(transform))
        refuse("-N %d is too small: %s starts at -N %d", size, name,
               transform_smallest_size(transform));
    if (size > largest)
        refuse("-N %d is too large: the limit is %d", size, largest);
    if (!is_power_of_two(size - offset)) {
        int below = 1 << log2_of(size - offset);
        const char *rule = offset > 0 ? " plus one" : offset < 0 ? " minus one" : "";
        refuse("-N %d is not a power of two%s, as %s needs; the nearest sizes are %d and %d", size,
               rule, name, below + offset, 2 * below + offset);
    }
    if (printed && !spec->settings.loop && size - offset > MAX_UNROLLED_SIZE)
        refuse("-N %d is too large to unroll: the limit is %d; %s", size,
               MAX_UNROLLED_SIZE + offset,
               transform <= RDFT ? "add --loop" : "--count and --accuracy go further");
}

static void resolve_algorithm(Spec *spec) {
    const char *name = algorithm_words[spec->settings.algorithm];
    if (spec->settings.variant < 0 || spec->settings.variant > VARIANT_COUNT)
        refuse("-v %d is not a variant; choose 1 to %d", spec->settings.variant, VARIANT_COUNT);
    if (spec->settings.algorithm == AMQFT && !spec->settings.variant)
        spec->settings.variant = DEFAULT_VARIANT;
    if (spec->settings.algorithm != AMQFT && spec->settings.variant)
        refuse("--variant cannot go with --algorithm %s: only amqft has variants", name);
    if (spec->settings.algorithm != AMQFT && spec->problem.transform > RDFT)
        refuse("--transform %s cannot go with --algorithm %s, which does only cdft and rdft; "
               "use amqft",
               transform_words[spec->problem.transform], name);
}

static void resolve_layout(Spec *spec) {
    Transform owner = spec->problem.layout <= LAYOUT_SPLIT ? CDFT : RDFT;
    if (spec->problem.layout == LAYOUT_DEFAULT && spec->problem.transform <= RDFT)
        spec->problem.layout = spec->problem.transform == CDFT ? LAYOUT_INTERLEAVED : LAYOUT_PACKED;
    else if (spec->problem.layout != LAYOUT_DEFAULT && spec->problem.transform != owner)
        refuse("--layout %s cannot go with --transform %s; %s", layout_words[spec->problem.layout],
               transform_words[spec->problem.transform],
               spec->problem.transform == CDFT   ? "choose interleaved or split"
               : spec->problem.transform == RDFT ? "choose packed, halfcomplex or padded"
                                                 : "leave it out");
}

static void check_factoring(const Spec *spec) {
    const char *name = transform_words[spec->problem.transform];
    if (spec->settings.kernel &&
        (spec->settings.kernel < 2 || !is_power_of_two(spec->settings.kernel)))
        refuse("--kernel %d is not a power of two from 2; try 16", spec->settings.kernel);
    if (spec->problem.transform > RDFT && (spec->settings.kernel || spec->settings.loop))
        refuse("%s cannot go with --transform %s, which has no factored form; leave it out",
               spec->settings.kernel ? "--kernel" : "--loop", name);
    if (spec->problem.transform > RDFT && spec->settings.simd && !spec->problem.batch)
        refuse("--simd cannot go with a single --transform %s; add --batch, which puts one "
               "transform in each lane",
               name);
    if (spec->settings.loop && (spec->problem.inputs.given || spec->problem.bins.given))
        refuse("--loop cannot go with %s: pruning makes the kernels unequal; use --kernel alone",
               spec->problem.inputs.given ? "--inputs" : "--bins");
}

static void check_type(const Spec *spec) {
    if (problem_is_fixed(&spec->problem) && (spec->settings.simd || spec->settings.fma))
        refuse("%s cannot go with --type %s; it is for float and double",
               spec->settings.simd ? "--simd" : "--fma", type_words[spec->problem.type]);
}

static void check_constants(const Spec *spec) {
    if (spec->settings.constants != CONSTANTS_ON_THE_FLY)
        return;
    if (problem_is_fixed(&spec->problem))
        refuse("--constants on-the-fly is for floating point, not --type %s; use --constants table",
               type_words[spec->problem.type]);
    if (spec->settings.simd != SIMD_OFF || spec->settings.fma)
        refuse("--constants on-the-fly cannot go with %s, whose fused constants are ratios of many "
               "cosines; leave one of them out",
               spec->settings.fma ? "--fma" : "--simd");
}

static void check_band(const Spec *spec, const char *option, Band band, bool frequency) {
    if (!band.given)
        return;
    int count = spec->problem.size;
    if (spec->problem.transform == RDFT && frequency)
        count = count / 2 + 1;
    else if (spec->problem.transform > RDFT)
        count = transform_shape(spec).in.length;
    if (band.first < 0 || band.first > band.last || band.last >= count)
        refuse("%s %d..%d does not fit -N %d; give a rising range within 0..%d", option, band.first,
               band.last, spec->problem.size, count - 1);
}

void spec_resolve(Spec *spec, bool printed) {
    check_size(spec, printed);
    resolve_algorithm(spec);
    resolve_layout(spec);
    check_factoring(spec);
    check_type(spec);
    check_constants(spec);
    check_band(spec, "--inputs", spec->problem.inputs, spec->problem.inverse);
    check_band(spec, "--bins", spec->problem.bins, !spec->problem.inverse);
}
