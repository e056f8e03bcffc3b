/* D_k splits the harmonics by parity, as in AM-QFT. But then the whole odd child is weighted by
   1 / (2 cos) and transformed at half the period; neighbouring harmonics of that add up to the odd
   ones. Here the arrays run from index 0 to half the period, with ZERO for what a signal lacks. */
#include "kernel/qft.h"

#include <string.h>

#include "base/pool.h"
#include "kernel/walk.h"
#include "problem/settings.h"

static void transform(Graph *graph, SignalType type, Value *x);

static SignalType halved(SignalType type) {
    type.period /= 2;
    return type;
}

/* Replaces the samples 0..Q of the odd child by its harmonics 1, 3, 5, ... */
static void transform_odd(Graph *graph, SignalType mother, Value *y) {
    SignalType type = {mother.context, TO, mother.period};
    int quarter = type.period / 4;
    if (type.context == CONTEXT_DC && type.period <= 8) {
        walk_signal(graph, variant_numbered(DEFAULT_VARIANT), type, y);
        return;
    }
    /* The cosine is zero at Q. The DCT has no sample there, and the DST adds it afterwards. */
    Value last = y[quarter];
    y[quarter] = ZERO;
    graph_step(graph, "secants", signal_name(type), type.period, PHASE_FORWARD);
    for (int n = 0; n < quarter; n++)
        y[n] = graph_multiply(graph, number_divide(NUMBER_HALF, number_cos(n, type.period)), y[n]);
    transform(graph, halved(mother), y);
    graph_step(graph, "secants", signal_name(type), type.period, PHASE_BACKWARD);
    for (int k = 0; k < quarter; k++)
        y[k] = graph_add(graph, graph_add(graph, y[k], y[k + 1]), k % 2 ? negate(last) : last);
}

static void transform(Graph *graph, SignalType type, Value *x) {
    bool cosine = type.context == CONTEXT_DC;
    int quarter = type.period / 4;
    if (type.period == 2) {
        if (cosine)
            walk_signal(graph, variant_numbered(DEFAULT_VARIANT), type, x);
        return;
    }
    Value *sums = NEW(Value, 2 * (quarter + 1));
    Value *differences = sums + quarter + 1;
    graph_step(graph, "D_k", signal_name(type), type.period, PHASE_FORWARD);
    for (int n = 0; n < quarter; n++) {
        sums[n] = graph_add(graph, x[n], x[2 * quarter - n]);
        differences[n] = graph_subtract(graph, x[n], x[2 * quarter - n]);
    }
    sums[quarter] = x[quarter];
    Value *even = cosine ? sums : differences;
    Value *odd = cosine ? differences : sums;
    transform(graph, halved(type), even);
    transform_odd(graph, type, odd);
    for (int k = 0; k <= 2 * quarter; k++)
        x[k] = (k % 2 ? odd : even)[k / 2];
    pool_free(sums);
}

static void transform_signal(Graph *graph, const void *how, SignalType type, Value *x) {
    (void)how;
    Indices samples = signal_samples(type);
    size_t bytes = (size_t)indices_count(samples) * sizeof *x;
    Value *whole = NEW(Value, type.period / 2 + 1);
    memcpy(whole + samples.first, x, bytes);
    transform(graph, type, whole);
    memcpy(x, whole + samples.first, bytes);
    pool_free(whole);
}

void qft_real(Graph *graph, const void *how, const Value *x, Complex *bins, int size) {
    walk_real(graph, transform_signal, how, x, bins, size);
}
