/* Which options make sense together. Each refusal names the options and a way out. */
#include "algorithm/transform.h"
#include "base/bits.h"
#include "base/pool.h"

static void check_size(const Spec *spec, bool printed) {
    Transform transform = spec->transform;
    const char *name = transform_words[transform];
    int offset = transform_size_near(transform, 0);
    int largest = transform_size_near(transform, MAX_SIZE);
    int size = spec->size;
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
    if (printed && !spec->loop && size - offset > MAX_UNROLLED_SIZE)
        refuse("-N %d is too large to unroll: the limit is %d; %s", size,
               MAX_UNROLLED_SIZE + offset,
               transform <= RDFT ? "add --loop" : "--count and --accuracy go further");
}

static void resolve_algorithm(Spec *spec) {
    const char *name = algorithm_words[spec->algorithm];
    if (spec->variant < 0 || spec->variant > VARIANT_COUNT)
        refuse("-v %d is not a variant; choose 1 to %d", spec->variant, VARIANT_COUNT);
    if (spec->algorithm == AMQFT && !spec->variant)
        spec->variant = DEFAULT_VARIANT;
    if (spec->algorithm != AMQFT && spec->variant)
        refuse("--variant cannot go with --algorithm %s: only amqft has variants", name);
    if (spec->algorithm != AMQFT && spec->transform > RDFT)
        refuse("--transform %s cannot go with --algorithm %s, which does only cdft and rdft; "
               "use amqft",
               transform_words[spec->transform], name);
}

static void resolve_layout(Spec *spec) {
    Transform owner = spec->layout <= LAYOUT_SPLIT ? CDFT : RDFT;
    if (spec->layout == LAYOUT_DEFAULT && spec->transform <= RDFT)
        spec->layout = spec->transform == CDFT ? LAYOUT_INTERLEAVED : LAYOUT_PACKED;
    else if (spec->layout != LAYOUT_DEFAULT && spec->transform != owner)
        refuse("--layout %s cannot go with --transform %s; %s", layout_words[spec->layout],
               transform_words[spec->transform],
               spec->transform == CDFT   ? "choose interleaved or split"
               : spec->transform == RDFT ? "choose packed, halfcomplex or padded"
                                         : "leave it out");
}

static void check_factoring(const Spec *spec) {
    const char *name = transform_words[spec->transform];
    if (spec->kernel && (spec->kernel < 2 || !is_power_of_two(spec->kernel)))
        refuse("--kernel %d is not a power of two from 2; try 16", spec->kernel);
    if (spec->transform > RDFT && (spec->kernel || spec->loop))
        refuse("%s cannot go with --transform %s, which has no factored form; leave it out",
               spec->kernel ? "--kernel" : "--loop", name);
    if (spec->transform > RDFT && spec->simd && !spec->batch)
        refuse("--simd cannot go with a single --transform %s; add --batch, which puts one "
               "transform in each lane",
               name);
    if (spec->loop && (spec->inputs.given || spec->bins.given))
        refuse("--loop cannot go with %s: pruning makes the kernels unequal; use --kernel alone",
               spec->inputs.given ? "--inputs" : "--bins");
}

static void check_type(const Spec *spec) {
    if (spec_is_fixed(spec) && (spec->simd || spec->fma))
        refuse("%s cannot go with --type %s; it is for float and double",
               spec->simd ? "--simd" : "--fma", type_words[spec->type]);
}

static void check_constants(const Spec *spec) {
    if (spec->constants != CONSTANTS_ON_THE_FLY)
        return;
    if (spec_is_fixed(spec))
        refuse("--constants on-the-fly is for floating point, not --type %s; use --constants table",
               type_words[spec->type]);
    if (spec->simd != SIMD_OFF || spec->fma)
        refuse("--constants on-the-fly cannot go with %s, whose fused constants are ratios of many "
               "cosines; leave one of them out",
               spec->fma ? "--fma" : "--simd");
}

static void check_band(const Spec *spec, const char *option, Band band, bool frequency) {
    if (!band.given)
        return;
    int count = spec->size;
    if (spec->transform == RDFT && frequency)
        count = count / 2 + 1;
    else if (spec->transform > RDFT)
        count = transform_shape(spec).length;
    if (band.first < 0 || band.first > band.last || band.last >= count)
        refuse("%s %d..%d does not fit -N %d; give a rising range within 0..%d", option, band.first,
               band.last, spec->size, count - 1);
}

void transform_resolve(Spec *spec, bool printed) {
    check_size(spec, printed);
    resolve_algorithm(spec);
    resolve_layout(spec);
    check_factoring(spec);
    check_type(spec);
    check_constants(spec);
    check_band(spec, "--inputs", spec->inputs, spec->inverse);
    check_band(spec, "--bins", spec->bins, !spec->inverse);
}
