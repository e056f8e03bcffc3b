/* With indices n = a + b j and k = c + d m, the angle n k is a k + b c j + b d j m. The last term
   is a DFT of length period / (b d), and the others are factors after and before it. */
#include "audit/reference.h"

#include <stdlib.h>

#include "audit/fourier.h"
#include "base/bits.h"
#include "base/pool.h"
#include "problem/scale.h"
#include "problem/window.h"

/* One axis, ready to run. */
typedef struct {
    int length;
    const Fourier *fourier;
    Pair *before, *after; /* for each point, with all its weights */
    Pair *signal, *spectrum;
} Sum;

struct Reference {
    const Definition *definition;
    const Algebra *algebra;
    Sum sums[MAX_RANK];
    int extents[MAX_RANK]; /* of the grid: room for the inputs and for the outputs */
    int points;
    Pair *grid;
};

static Real root_two_to(const Algebra *algebra, int power) {
    int twos = (power - abs(power) % 2) / 2;
    Real whole = algebra->ratio(1 << max_of(twos, 0), 1 << max_of(-twos, 0));
    return power % 2 ? algebra->multiply(whole, algebra_sqrt(algebra, 2)) : whole;
}

static Real *make_window(const Algebra *algebra, const Window *window, int length) {
    static const struct {
        int whole, first, second; /* the shares of the first two harmonics; the mean has the rest */
    } sums[] = {
        [WINDOW_HANN] = {2, 1, 0}, [WINDOW_HAMMING] = {50, 23, 0}, [WINDOW_BLACKMAN] = {50, 25, 4}};
    Real *weights = NEW(Real, length);
    /* These obey no identity, so their residues are a matter of agreement. */
    if (!window || window->kind >= WINDOW_VORBIS || window->symmetric) {
        for (int n = 0; n < length; n++)
            weights[n] = algebra->number(window_weight(window, length, n));
        return weights;
    }
    Roots roots = roots_new(algebra, 4 * length);
    if (window->kind == WINDOW_SINE) {
        for (int n = 0; n < length; n++)
            weights[n] = roots_at(&roots, 2 * n + 1).im;
        return weights;
    }
    int whole = sums[window->kind].whole;
    Real mean = algebra->ratio(whole - sums[window->kind].first - sums[window->kind].second, whole);
    Real first = algebra->negate(algebra->ratio(sums[window->kind].first, whole));
    Real second = algebra->ratio(sums[window->kind].second, whole);
    for (long long n = 0; n < length; n++) {
        Real waves = algebra->add(algebra->multiply(first, roots_at(&roots, 4 * n).re),
                                  algebra->multiply(second, roots_at(&roots, 8 * n).re));
        weights[n] = length == 1 ? algebra->ratio(1, 1) : algebra->add(mean, waves);
    }
    return weights;
}

/* For each point: its weights, times `scale`, times the root of the angle start + j * step. */
static Pair *make_factors(const Reference *reference, const Axis *axis, const Points *points,
                          Real scale, long long start, long long step) {
    const Algebra *algebra = reference->algebra;
    Roots roots = roots_new(algebra, axis->period);
    const Definition *definition = reference->definition;
    const Window *along = window_along(definition->window, (int)(axis - definition->axes));
    Real *window = points->windowed ? make_window(algebra, along, axis->window_length) : NULL;
    Pair *factors = NEW(Pair, points->count);
    scale = algebra->multiply(scale, root_two_to(algebra, points->weight));
    for (int j = 0; j < points->count; j++) {
        Real weight = window && j < points->kept
                          ? algebra->multiply(scale, window[points->window_first + j])
                          : scale;
        factors[j] = pair_scale(
            algebra, roots_at(&roots, (axis->positive ? 1 : -1) * (start + j * step)), weight);
    }
    Pair *last = &factors[points->count - 1];
    *factors = pair_scale(algebra, *factors, root_two_to(algebra, points->first_weight));
    *last = pair_scale(algebra, *last, root_two_to(algebra, points->last_weight));
    pool_free(window);
    return factors;
}

static Sum prepare_sum(const Reference *reference, const Axis *axis) {
    const Algebra *algebra = reference->algebra;
    const Points *in = &axis->in;
    const Points *out = &axis->out;
    int length = axis->period / (in->step * out->step);
    Real scale = algebra->ratio(1, axis->divisor);
    if (axis == reference->definition->axes)
        scale =
            algebra->multiply(scale, algebra->number(scale_factor(reference->definition->problem)));
    if (axis->rooted)
        scale = algebra->multiply(scale, algebra_sqrt(algebra, axis->divisor));
    return (Sum){length,
                 fourier_new(algebra, length),
                 make_factors(reference, axis, in, algebra->ratio(1, 1), 0,
                              (long long)in->step * out->first),
                 make_factors(reference, axis, out, scale, (long long)in->first * out->first,
                              (long long)in->first * out->step),
                 NEW(Pair, length),
                 NEW(Pair, length)};
}

Reference *reference_new(const Definition *definition, const Algebra *algebra) {
    Reference *reference = NEW(Reference, 1);
    *reference = (Reference){.definition = definition, .algebra = algebra, .points = 1};
    for (int d = 0; d < definition->rank; d++) {
        const Axis *axis = &definition->axes[d];
        reference->sums[d] = prepare_sum(reference, axis);
        reference->extents[d] = max_of(axis->in.count, axis->out.count);
        reference->points *= reference->extents[d];
    }
    reference->grid = NEW(Pair, reference->points);
    return reference;
}

static void run_line(const Reference *reference, int dimension, Pair *line, size_t stride) {
    const Algebra *algebra = reference->algebra;
    const Axis *axis = &reference->definition->axes[dimension];
    const Sum *sum = &reference->sums[dimension];
    for (int j = 0; j < sum->length; j++)
        sum->signal[j] = j < axis->in.count
                             ? pair_multiply(algebra, line[(size_t)j * stride], sum->before[j])
                             : (Pair){0};
    fourier_run(sum->fourier, sum->signal, sum->spectrum);
    for (int m = 0; m < axis->out.count; m++) {
        Pair y = pair_multiply(algebra, sum->spectrum[modulo(axis->positive ? m : -m, sum->length)],
                               sum->after[m]);
        line[(size_t)m * stride] =
            axis->keep == KEEP_BOTH ? y : (Pair){.re = axis->keep == KEEP_SINES ? y.im : y.re};
    }
}

/* Only the last axis can have fewer points than the grid has room for. */
static Real *grid_part(const Reference *reference, Term term, bool output) {
    int last = reference->definition->rank - 1;
    const Axis *axis = &reference->definition->axes[last];
    int columns = output ? axis->out.count : axis->in.count;
    Pair *point =
        &reference->grid[term.point / columns * reference->extents[last] + term.point % columns];
    return term.imaginary ? &point->im : &point->re;
}

static Real result_of(const Reference *reference, Term term) {
    const Algebra *algebra = reference->algebra;
    Real part = *grid_part(reference, term, true);
    if (!reference->definition->squared)
        return part;
    term.imaginary = true;
    Real other = *grid_part(reference, term, true);
    return algebra->add(algebra->multiply(part, part), algebra->multiply(other, other));
}

void reference_run(const Reference *reference, const Real *inputs, Real *outputs) {
    const Definition *definition = reference->definition;
    for (int i = 0; i < reference->points; i++)
        reference->grid[i] = (Pair){0};
    for (int i = 0; i < elements_count(&definition->in); i++)
        if (definition->in.terms[i].used)
            *grid_part(reference, definition->in.terms[i], false) = inputs[i];
    for (int d = 0, stride = reference->points; d < definition->rank; d++) {
        stride /= reference->extents[d];
        for (int start = 0; start < reference->points; start += stride * reference->extents[d])
            for (int i = 0; i < stride; i++)
                run_line(reference, d, &reference->grid[start + i], (size_t)stride);
    }
    for (int i = 0; i < elements_count(&definition->out); i++)
        if (definition->out.terms[i].used)
            outputs[i] = result_of(reference, definition->out.terms[i]);
}
