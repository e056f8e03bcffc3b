#include "problem/shape.h"

#include "base/bits.h"
#include "base/pool.h"

/* The period is `periods` times N + `offset`. Types I to IV follow FFTW: a factor of 2, and half
   weight for a sample that is its own mirror image. */
typedef struct {
    Context context;
    Parities parities;
    int periods, offset, smallest;
    bool doubled;
} Definition;

static const Definition definitions[] = {
    [CDFT] = {CONTEXT_CX, TT, 1, 0, 1, false}, [RDFT] = {CONTEXT_RE, TT, 1, 0, 1, false},
    [DCT0] = {CONTEXT_DC, TT, 1, 0, 2, false}, [DST0] = {CONTEXT_DS, TT, 1, 0, 4, false},
    [DCT1] = {CONTEXT_DC, TT, 2, -1, 2, true}, [DST1] = {CONTEXT_DS, TT, 2, 1, 1, true},
    [DCT2] = {CONTEXT_DC, OT, 4, 0, 1, true},  [DST2] = {CONTEXT_DS, OT, 4, 0, 1, true},
    [DCT3] = {CONTEXT_DC, TO, 4, 0, 1, true},  [DST3] = {CONTEXT_DS, TO, 4, 0, 1, true},
    [DCT4] = {CONTEXT_DC, OO, 8, 0, 1, true},  [DST4] = {CONTEXT_DS, OO, 8, 0, 1, true}};

int transform_size_near(Transform transform, int power_of_two) {
    return power_of_two - definitions[transform].offset;
}

int transform_smallest_size(Transform transform) {
    return definitions[transform].smallest;
}

static Element element(int index, bool imaginary) {
    return (Element){.index = index, .imaginary = imaginary, .used = true, .weight = NUMBER_ONE};
}

static Element real_bin_at(Layout layout, int size, int at) {
    if (layout == LAYOUT_HALFCOMPLEX)
        return at <= size / 2 ? element(at, false) : element(size - at, true);
    if (layout == LAYOUT_PACKED && at == 1)
        return element(size / 2, false);
    Element bin = element(at / 2, at % 2);
    bin.zero = bin.imaginary && (bin.index == 0 || bin.index == size / 2);
    return bin;
}

/* What element `at` holds in time, or in frequency. */
static Element element_at(const Spec *spec, SignalType signal, bool frequency, int at) {
    int size = spec->problem.size;
    if (signal.context == CONTEXT_CX)
        return spec->problem.layout == LAYOUT_SPLIT ? element(at % size, at >= size)
                                                    : element(at / 2, at % 2);
    if (signal.context == CONTEXT_RE) {
        Element sample = element(at, false);
        sample.used = at < size;
        return frequency ? real_bin_at(spec->problem.layout, size, at) : sample;
    }
    Indices indices = frequency ? signal_harmonics(signal) : signal_samples(signal);
    return element(indices.first + at * indices.step, false);
}

/* Such an index appears half as often as the others in the whole period. */
static bool is_own_mirror(SignalType signal, bool frequency, int index) {
    if (signal.context == CONTEXT_CX || (signal.context == CONTEXT_RE && !frequency))
        return false;
    return index == 0 || 2 * index == signal.period ||
           (signal.parities == (frequency ? OT : TO) && 4 * index == signal.period);
}

static Number mirror_weight(const Spec *spec, bool output) {
    if (spec->problem.norm == NORM_ORTHO && spec->problem.transform != RDFT)
        return number_root_two(-1);
    bool halved = definitions[spec->problem.transform].doubled
                      ? !output
                      : spec->problem.inverse; /* the forward transform has no weights at all */
    return halved ? NUMBER_HALF : NUMBER_ONE;
}

static Element *side(const Spec *spec, const Shape *shape, bool output) {
    bool frequency = output != spec->problem.inverse;
    Element *elements = NEW(Element, shape->arrays * shape->in.length);
    for (int at = 0; at < shape->arrays * shape->in.length; at++) {
        Element *e = &elements[at];
        *e = element_at(spec, shape->signal, frequency, at);
        e->point = spec->problem.transform <= RDFT ? e->index : at;
        e->used = e->used &&
                  band_has(output ? spec->problem.bins : spec->problem.inputs, e->point) &&
                  (output || !e->zero);
        if (is_own_mirror(shape->signal, frequency, e->index))
            e->weight = mirror_weight(spec, output);
    }
    return elements;
}

static Number scale_of(const Spec *spec, SignalType signal) {
    const Definition *definition = &definitions[spec->problem.transform];
    bool doubled =
        definition->doubled || (spec->problem.transform == RDFT && spec->problem.inverse);
    Number scale = doubled ? NUMBER_TWO : NUMBER_ONE;
    /* Without a norm, a round trip multiplies by 2 to this power. */
    int gain = log2_of(signal.period);
    if (definition->doubled)
        gain += 1 - log2_of(definition->periods);
    else if (spec->problem.transform > RDFT)
        gain -= 2;

    if (spec->problem.norm == NORM_DEFAULT && problem_is_fixed(&spec->problem))
        return number_divide(scale, number_integer(spec->problem.size));
    if (spec->problem.norm == NORM_ORTHO)
        return number_multiply(scale, number_root_two(-gain));
    if (spec->problem.norm == (spec->problem.inverse ? NORM_BACKWARD : NORM_FORWARD))
        return number_multiply(scale, number_root_two(-2 * gain));
    return scale;
}

Shape transform_shape(const Spec *spec) {
    const Definition *definition = &definitions[spec->problem.transform];
    int size = spec->problem.size;
    Shape shape = {.signal = {definition->context, definition->parities,
                              definition->periods * (size + definition->offset)},
                   .arrays = spec->problem.layout == LAYOUT_SPLIT ? 2 : 1};
    if (spec->problem.transform == CDFT)
        shape.in.length = 2 * size / shape.arrays;
    else if (spec->problem.transform == RDFT)
        shape.in.length = spec->problem.layout == LAYOUT_PADDED ? 2 * (size / 2 + 1) : size;
    else
        shape.in.length = indices_count(signal_samples(shape.signal));
    shape.scale = scale_of(spec, shape.signal);
    shape.in.unit = shape.in.stride = 1;
    shape.in.span = shape.in.distance = shape.in.length;
    shape.out = shape.in;
    shape.in.elements = side(spec, &shape, false);
    shape.out.elements = side(spec, &shape, true);
    return shape;
}
