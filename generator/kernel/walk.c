/* A diagram is walked down for the forward phases and up again for the backward ones. At its
   leaves the diagram of another function takes over, until the period is too short. */
#include "kernel/walk.h"

#include <string.h>

#include "base/pool.h"
#include "kernel/elaboration.h"

static Signal signal_new(SignalType type) {
    Indices samples = signal_samples(type);
    int count = indices_count(samples);
    Value *values = NEW(Value, 2 * count);
    return (Signal){type, {samples, values}, {signal_harmonics(type), values + count}};
}

/* Where the recursion ends, a signal has at most two samples, and the definition serves. */
static void transform_directly(Graph *graph, Signal *signal) {
    SignalType type = signal->type;
    Indices samples = signal->samples.indices;
    Indices harmonics = signal->harmonics.indices;
    graph_step(graph, function_name(type), signal_name(type), type.period, PHASE_NONE);
    for (int i = 0; i < indices_count(harmonics); i++)
        for (int j = 0; j < indices_count(samples); j++) {
            int angle = (harmonics.first + i * harmonics.step) * (samples.first + j * samples.step);
            Number wave =
                (type.context == CONTEXT_DC ? number_cos : number_sin)(angle, type.period);
            Value term = graph_multiply(graph, wave, signal->samples.values[j]);
            signal->harmonics.values[i] = graph_add(graph, signal->harmonics.values[i], term);
        }
}

static void walk(Graph *graph, const Variant *variant, const Diagram *diagram, Signal *signal) {
    SignalType type = signal->type;
    if (diagram->elaboration == CALL) {
        if (type.period <= function_base_period(type)) {
            transform_directly(graph, signal);
            return;
        }
        diagram = function_diagram(variant, type);
    }
    Elaboration elaboration = diagram->elaboration;
    const char *step = elaboration_name(elaboration, variant);
    SignalType types[2];
    int count = elaboration_children(elaboration, variant, type, types);
    Family family = {.graph = graph, .variant = variant, .mother = signal};
    for (int i = 0; i < count; i++)
        family.children[i] = signal_new(types[i]);

    graph_step(graph, step, signal_name(type), type.period, PHASE_FORWARD);
    elaborate_forward(elaboration, &family);
    for (int i = 0; i < count; i++)
        walk(graph, variant, diagram->children[i], &family.children[i]);
    graph_step(graph, step, signal_name(type), type.period, PHASE_BACKWARD);
    elaborate_backward(elaboration, &family);

    for (int i = 0; i < count; i++)
        pool_free(family.children[i].samples.values);
}

void walk_signal(Graph *graph, const void *variant, SignalType type, Value *x) {
    static const Diagram call = {CALL, {NULL}};
    Signal signal = signal_new(type);
    size_t bytes = (size_t)indices_count(signal.samples.indices) * sizeof *x;
    memcpy(signal.samples.values, x, bytes);
    walk(graph, variant, &call, &signal);
    memcpy(x, signal.harmonics.values, bytes);
    pool_free(signal.samples.values);
}

/* i (a - b) for pairs. Their shuffles are free, and spare the result a sign in one lane. */
static Value turned_difference(Graph *graph, Value a, Value b) {
    if (a == ZERO || b == ZERO)
        return complex_times_i(graph, (Complex){graph_subtract(graph, a, b), ZERO, true}).re;
    Value plus = graph_shuffle(graph, (Pattern){{3, 0}}, a, b);
    return graph_subtract(graph, plus, graph_shuffle(graph, (Pattern){{1, 2}}, a, b));
}

void walk_real(Graph *graph, SignalFunction *function, const void *how, const Value *x,
               Complex *bins, int size) {
    int half = size / 2;
    Value *cosines = NEW(Value, half + 1);
    Value *sines = NEW(Value, half + 1);
    cosines[0] = x[0];
    cosines[half] = x[half]; /* unless the size is odd */
    graph_step(graph, "D_r", "re_tt", size, PHASE_FORWARD);
    for (int n = 1; n < size - n; n++) {
        cosines[n] = graph_add(graph, x[n], x[size - n]);
        sines[n] = (graph->paired ? turned_difference : graph_subtract)(graph, x[n], x[size - n]);
    }
    if (size >= 2)
        function(graph, how, (SignalType){CONTEXT_DC, TT, size}, cosines);
    if (size >= 3)
        function(graph, how, (SignalType){CONTEXT_DS, TT, size}, sines + 1);
    for (int k = 0; k <= half; k++)
        bins[k] = (Complex){cosines[k], negate(sines[k]), false};
    pool_free(cosines);
    pool_free(sines);
}

/* All constants are real, so an interleaved signal needs only one real transform.
   Pairs take D_c's factor i before the sine transform: from there on their lanes never cross. */
void walk_complex(Graph *graph, RealFunction *real, const void *how, Complex *x, int size) {
    bool interleaved = x[0].interleaved;
    int half = size / 2;
    Value *samples = NEW(Value, size);
    Complex *spectra[2] = {NEW(Complex, half + 1), NEW(Complex, half + 1)};
    for (int part = 0; part < (interleaved ? 1 : 2); part++) {
        for (int n = 0; n < size; n++)
            samples[n] = part ? x[n].im : x[n].re;
        real(graph, how, samples, spectra[part], size);
    }
    graph_step(graph, "D_c", "cx_tt", size, PHASE_BACKWARD);
    for (int k = 0; k <= half; k++) {
        x[k] = (Complex){spectra[0][k].re, spectra[1][k].re, interleaved};
        if (k == 0 || 2 * k == size)
            continue;
        Complex odd = {spectra[0][k].im, spectra[1][k].im, interleaved};
        x[size - k] = graph->paired ? odd : complex_times_i(graph, odd);
        complex_butterfly(graph, &x[k], &x[size - k]);
    }
    pool_free(samples);
    pool_free(spectra[0]);
    pool_free(spectra[1]);
}
