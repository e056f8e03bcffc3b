#include "kernel/kernel.h"

#include "base/bits.h"
#include "base/pool.h"
#include "graph/transpose.h"

#include "kernel/rivals.h"
#include "kernel/walk.h"

static void amqft_real(Graph *graph, const void *variant, const Value *x, Complex *bins, int size) {
    walk_real(graph, walk_signal, variant, x, bins, size);
}

/* The matrix is symmetric, so an inverse only reads the harmonics from the other end. */
void kernel_complex(Graph *graph, const Kernels *kernels, Complex *x, int size, bool inverse) {
    if (!is_power_of_two(size))
        walk_complex(graph, odd_real, &kernels->fused, x, size);
    else if (kernels->algorithm == AMQFT)
        walk_complex(graph, amqft_real, variant_numbered(kernels->variant), x, size);
    else
        rival_complex(graph, kernels->algorithm, x, size);
    for (int k = 1; inverse && k < size - k; k++) {
        Complex harmonic = x[k];
        x[k] = x[size - k];
        x[size - k] = harmonic;
    }
}

/* In the other algorithms the zero imaginary parts drop out, and the simplifier finds the
   symmetry that is left. */
static void transform_real(Graph *graph, const Kernels *kernels, const Value *samples, Complex *x,
                           int size) {
    if (!is_power_of_two(size)) {
        odd_real(graph, &kernels->fused, samples, x, size);
    } else if (kernels->algorithm == AMQFT) {
        amqft_real(graph, variant_numbered(kernels->variant), samples, x, size);
    } else {
        for (int n = 0; n < size; n++)
            x[n] = (Complex){samples[n], ZERO, false};
        rival_complex(graph, kernels->algorithm, x, size);
    }
}

static int sample_count(SignalType type) {
    return type.context == CONTEXT_RE ? type.period : indices_count(signal_samples(type));
}

static void forward(Graph *graph, const Kernels *kernels, Complex *x, SignalType type) {
    int count = sample_count(type);
    Value *samples = NEW(Value, count);
    for (int n = 0; n < count; n++)
        samples[n] = x[n].re;
    if (type.context == CONTEXT_RE) {
        transform_real(graph, kernels, samples, x, count);
    } else {
        walk_signal(graph, variant_numbered(kernels->variant), type, samples);
        for (int k = 0; k < count; k++)
            x[k] = (Complex){samples[k], ZERO, false};
    }
    pool_free(samples);
}

static void backward(Graph *graph, const Kernels *kernels, Complex *x, SignalType type) {
    int count = sample_count(type);
    int results = type.context == CONTEXT_RE ? count / 2 + 1 : count;
    Graph *original = graph_new(1, graph->simplify);
    Complex *y = NEW(Complex, count);
    for (int n = 0; n < count; n++)
        y[n].re = graph_input(original, n);
    forward(original, kernels, y, type);
    Value *from = NEW(Value, 2 * results);
    Value *to = NEW(Value, count);
    for (int part = 0; part < 2 * results; part++) {
        graph_output(original, part, part % 2 ? y[part / 2].im : y[part / 2].re);
        from[part] = part % 2 ? x[part / 2].im : x[part / 2].re;
    }
    graph_transpose_into(graph, original, from, to);
    for (int n = 0; n < count; n++)
        x[n] = (Complex){to[n], ZERO, false};
    graph_free(original);
    pool_free(y);
    pool_free(from);
    pool_free(to);
}

/* A product can fuse only into a sum that follows it. Types II and IV have theirs at one end, and
   either the diagram or the transpose of its counterpart has them first. Type IV rounds more that
   way, so it turns only on demand, and not in variants 3 and 7, which lose most. */
void kernel_signal(Graph *graph, const Kernels *kernels, Complex *x, SignalType type,
                   bool transposed) {
    if (kernels->fused && type.parities == (transposed ? TO : OT)) {
        transposed = !variant_numbered(kernels->variant)->weights_samples;
        type.parities = transposed ? TO : OT;
    } else if (kernels->all_fused && type.parities == OO) {
        const Variant *variant = variant_numbered(kernels->variant);
        transposed = !variant->weights_samples && variant->reciprocal;
    }
    (transposed ? backward : forward)(graph, kernels, x, type);
}

void kernel_real(Graph *graph, const Kernels *kernels, Complex *x, int size, bool transposed) {
    kernel_signal(graph, kernels, x, (SignalType){CONTEXT_RE, TT, size}, transposed);
}

/* The paper's formulas, and for an odd prime the plain sums less what odd.c saves. */
static Operations real_operations(int size) {
    double n = size;
    double half = (n - 1) / 2;
    if (size <= 2)
        return (Operations){.additions = 2 * n - 2};
    if (is_power_of_two(size))
        return (Operations){1.5 * n * log2_of(size) - 2.5 * n + 4,
                            0.5 * n * log2_of(size) - 1.5 * n + 2, 0};
    double share = size % 4 == 1 && size > 5 ? 0.75 : 1;
    return (Operations){share * 2 * half * (half + 1), share * 2 * half * half, 0};
}

Operations kernel_operations(SignalType type) {
    if (type.context == CONTEXT_RE)
        return real_operations(type.period);
    if (type.context == CONTEXT_CX) {
        Operations real = real_operations(type.period);
        int pairs = (type.period - 1) / 2;
        return (Operations){2 * real.additions + 4 * pairs, 2 * real.multiplications, pairs};
    }
    double count = sample_count(type);
    double depth = log2_of(sample_count(type));
    return (Operations){1.5 * count * depth, 0.5 * count * depth, 0};
}
