#include "audit/definition.h"

#include "base/bits.h"
#include "base/pool.h"

/* Weights are powers of the square root of 2. */
enum { ROOT_TWO = 1, TWO = 2 };

static void allocate(Definition *definition, int arrays, int length) {
    definition->arrays = arrays;
    definition->length = length;
    definition->inputs = NEW(Term, arrays * length);
    definition->outputs = NEW(Term, arrays * length);
}

/* Each of these three returns the factor of an unscaled round trip, as a weight. */

static int define_complex(Definition *definition, const Spec *spec) {
    int size = spec->problem.size;
    bool split = spec->problem.layout == LAYOUT_SPLIT;
    allocate(definition, split ? 2 : 1, split ? size : 2 * size);
    for (int i = 0; i < 2 * size; i++) {
        Term term = {.index = split ? i % size : i / 2, .imaginary = split ? i >= size : i % 2};
        definition->inputs[i] = definition->outputs[i] = term;
        definition->inputs[i].used = band_has(spec->problem.inputs, term.index);
        definition->outputs[i].used = band_has(spec->problem.bins, term.index);
    }
    return TWO * log2_of(size);
}

static Term real_spectrum_term(Layout layout, int size, int i) {
    if (layout == LAYOUT_HALFCOMPLEX)
        return (Term){.index = min_of(i, size - i), .imaginary = 2 * i > size};
    if (layout != LAYOUT_PADDED && i == 1)
        return (Term){.index = size / 2};
    return (Term){.index = i / 2, .imaginary = i % 2};
}

static int define_real(Definition *definition, const Spec *spec) {
    int size = spec->problem.size;
    allocate(definition, 1, spec->problem.layout == LAYOUT_PADDED ? 2 * (size / 2 + 1) : size);
    for (int i = 0; i < definition->length; i++) {
        Term sample = {.index = i};
        Term bin = real_spectrum_term(spec->problem.layout, size, i);
        sample.used =
            i < size &&
            band_has(spec->problem.inverse ? spec->problem.bins : spec->problem.inputs, i);
        bin.used =
            band_has(spec->problem.inverse ? spec->problem.inputs : spec->problem.bins, bin.index);
        if (spec->problem.inverse && 2 * bin.index % size != 0)
            bin.weight = TWO; /* it stands for its mirror image too */
        else if (spec->problem.inverse && bin.imaginary)
            bin.used = false;
        definition->inputs[i] = spec->problem.inverse ? bin : sample;
        definition->outputs[i] = spec->problem.inverse ? sample : bin;
    }
    return TWO * log2_of(size);
}

/* The weight of an input or output cell of a DCT or DST. An edge lies on an axis of symmetry. */
static int trigonometric_weight(const Spec *spec, bool input, bool edge) {
    bool type_zero = spec->problem.transform == DCT0 || spec->problem.transform == DST0;
    int weight = input && !type_zero ? TWO : 0;
    if (!edge)
        return weight;
    if (spec->problem.norm == NORM_ORTHO)
        return weight - ROOT_TWO;
    return (type_zero ? spec->problem.inverse : input) ? weight - TWO : weight;
}

static int define_trigonometric(Definition *definition, const Spec *spec) {
    Transform transform = spec->problem.transform;
    bool sine = transform == DST0 || transform >= DST1;
    int type = transform <= DST0 ? 0 : (int)transform - (sine ? DST1 : DCT1) + 1;
    if (spec->problem.inverse && (type == 2 || type == 3))
        type = 5 - type;

    /* Cells 0 and `span` would be the edges, if the array had both. */
    int size = spec->problem.size;
    int span = type == 0 ? size / 2 : type > 1 ? size : sine ? size + 1 : size - 1;
    bool odd_inputs = type == 2 || type == 4;
    bool odd_outputs = type >= 3;
    allocate(definition, 1, type > 0 ? size : sine ? span - 1 : span + 1);
    definition->period = 2 * span << (odd_inputs + odd_outputs);
    definition->positive = true;
    for (int i = 0; i < definition->length; i++) {
        bool edge = (i + sine) % span == 0;
        definition->inputs[i] =
            (Term){odd_inputs ? 2 * i + 1 : i + sine, false, band_has(spec->problem.inputs, i),
                   trigonometric_weight(spec, true, edge && !odd_inputs)};
        definition->outputs[i] =
            (Term){odd_outputs ? 2 * i + 1 : i + sine, sine, band_has(spec->problem.bins, i),
                   trigonometric_weight(spec, false, edge && !odd_outputs)};
    }
    return TWO * (log2_of(span) + (type == 0 ? -1 : 1));
}

Definition definition_of(const Spec *spec) {
    Definition definition = {
        .period = spec->problem.size, .positive = spec->problem.inverse, .divisor = 1};
    int round_trip = spec->problem.transform == CDFT   ? define_complex(&definition, spec)
                     : spec->problem.transform == RDFT ? define_real(&definition, spec)
                                                       : define_trigonometric(&definition, spec);
    int scale = 0;
    if (spec->problem.norm == NORM_ORTHO)
        scale = -round_trip / 2;
    else if (spec->problem.norm == (spec->problem.inverse ? NORM_BACKWARD : NORM_FORWARD))
        scale = -round_trip;
    else if (spec->problem.norm == NORM_DEFAULT && problem_is_fixed(&spec->problem))
        definition.divisor = spec->problem.size;
    for (int i = 0; i < definition.arrays * definition.length; i++)
        definition.outputs[i].weight += scale;
    return definition;
}
