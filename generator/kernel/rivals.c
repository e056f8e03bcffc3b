/* All but the QFT decimate in time: they transform evenly spaced subsets of the samples, turn the
   results by twiddle factors, and join them in butterflies. */
#include "kernel/rivals.h"

#include <string.h>

#include "base/pool.h"
#include "kernel/qft.h"
#include "kernel/walk.h"

typedef struct {
    Graph *graph;
    Algorithm algorithm;
    const Complex *samples;
    int size;
} Job;

/* `size` samples, evenly spaced round the whole signal from `first`. */
typedef struct {
    int first, size;
} Subset;

/* Every `ways`th sample of a subset, from its sample `which`, which may be -1. */
static Subset decimate(const Job *job, Subset subset, int ways, int which) {
    int first = subset.first + which * (job->size / subset.size);
    return (Subset){(first + job->size) % job->size, subset.size / ways};
}

static void step(const Job *job, const char *name, int size) {
    graph_step(job->graph, name, "cx_tt", size, PHASE_BACKWARD);
}

/* Transforms one sample or two. */
static void transform_smallest(const Job *job, Subset subset, Complex *x) {
    x[0] = job->samples[subset.first];
    if (subset.size == 2) {
        x[1] = job->samples[decimate(job, subset, 2, 1).first];
        step(job, "butterfly", 2);
        complex_butterfly(job->graph, &x[0], &x[1]);
    }
}

/* (c + i s) a with 3 multiplications and 3 additions. */
static Complex multiply_in_three(Graph *graph, Number c, Number s, Complex a) {
    Value shared = graph_multiply(graph, c, graph_add(graph, a.re, a.im));
    Value re = graph_subtract(graph, shared, graph_multiply(graph, number_add(c, s), a.im));
    Value im = graph_multiply(graph, number_add(s, number_negate(c)), a.re);
    return (Complex){re, graph_add(graph, shared, im), false};
}

/* Multiplies by e^(-2 pi i k / period). Lanes that hold both parts gain nothing from three
   multiplications, so they always take four. */
static Complex twiddle(const Job *job, int k, int period, Complex a) {
    if (job->algorithm != SPLIT_RADIX_33 || a.interleaved || 8 * k % period == 0)
        return complex_multiply(job->graph, number_cos(k, period), number_sin(-k, period), a);
    /* Quarter turns are free. With them and conjugation taken out, mirrored twiddles share their
       constants, and in a real transform their products too. */
    Graph *graph = job->graph;
    if (8 * k > period)
        return complex_negate(complex_times_i(graph, twiddle(job, k - period / 4, period, a)));
    if (k < 0)
        return complex_conjugate(graph, twiddle(job, -k, period, complex_conjugate(graph, a)));
    return multiply_in_three(graph, number_cos(k, period), number_sin(-k, period), a);
}

/* The four results of a butterfly stand a quarter of the size apart, from x[0]. The upper two
   come in turned, as the transforms of the samples 1 and 3 modulo 4. */

static void join_odd(const Job *job, Complex *x, int quarter) {
    complex_butterfly(job->graph, &x[2 * quarter], &x[3 * quarter]);
    x[3 * quarter] = complex_negate(complex_times_i(job->graph, x[3 * quarter]));
}

static void join_halves(const Job *job, Complex *x, int quarter) {
    complex_butterfly(job->graph, &x[0], &x[2 * quarter]);
    complex_butterfly(job->graph, &x[quarter], &x[3 * quarter]);
}

static void radix2(const Job *job, Subset subset, Complex *x) {
    int half = subset.size / 2;
    if (subset.size <= 2) {
        transform_smallest(job, subset, x);
        return;
    }
    radix2(job, decimate(job, subset, 2, 0), x);
    radix2(job, decimate(job, subset, 2, 1), x + half);
    for (int k = 0; k < half; k++) {
        step(job, "twiddle", subset.size);
        x[half + k] = twiddle(job, k, subset.size, x[half + k]);
        step(job, "butterfly", subset.size);
        complex_butterfly(job->graph, &x[k], &x[half + k]);
    }
}

/* An odd power of two ends in transforms of size 2. */
static void radix4(const Job *job, Subset subset, Complex *x) {
    static const int residues[] = {0, 2, 1, 3};
    int quarter = subset.size / 4;
    if (subset.size <= 2) {
        transform_smallest(job, subset, x);
        return;
    }
    for (int i = 0; i < 4; i++)
        radix4(job, decimate(job, subset, 4, residues[i]), x + i * quarter);
    for (int k = 0; k < quarter; k++) {
        step(job, "twiddle", subset.size);
        for (int i = 1; i < 4; i++)
            x[k + i * quarter] = twiddle(job, residues[i] * k, subset.size, x[k + i * quarter]);
        step(job, "butterfly", subset.size);
        complex_butterfly(job->graph, &x[k], &x[k + quarter]);
        join_odd(job, x + k, quarter);
        join_halves(job, x + k, quarter);
    }
}

static void split_radix(const Job *job, Subset subset, Complex *x) {
    int quarter = subset.size / 4;
    if (subset.size <= 2) {
        transform_smallest(job, subset, x);
        return;
    }
    split_radix(job, decimate(job, subset, 2, 0), x);
    split_radix(job, decimate(job, subset, 4, 1), x + 2 * quarter);
    split_radix(job, decimate(job, subset, 4, 3), x + 3 * quarter);
    for (int k = 0; k < quarter; k++) {
        step(job, "twiddle", subset.size);
        x[k + 2 * quarter] = twiddle(job, k, subset.size, x[k + 2 * quarter]);
        x[k + 3 * quarter] = twiddle(job, 3 * k, subset.size, x[k + 3 * quarter]);
        step(job, "butterfly", subset.size);
        join_odd(job, x + k, quarter);
        join_halves(job, x + k, quarter);
    }
}

/* Johnson and Frigo (2007) take samples -1 in place of 3 modulo 4, which makes the two twiddles
   conjugates. Their subtransforms leave harmonic k divided by this scale, s(size, k), which turns
   one part of most twiddles into 1. It is 1 up to size 4; size 0 stands for no scale. */
static Number scale_at(int size, int k) {
    if (size <= 4)
        return NUMBER_ONE;
    k %= size / 4;
    return number_multiply(scale_at(size / 4, k),
                           (8 * k <= size ? number_cos : number_sin)(k, size));
}

/* Takes x[k] from the scale s(size, k) to s(multiple * size, k). */
static void rescale(const Job *job, int size, int multiple, Complex *x, int k) {
    step(job, "rescale", size);
    Number ratio = number_divide(scale_at(size, k), scale_at(multiple * size, k));
    x[k] = complex_scale(job->graph, ratio, x[k]);
}

static void scaled_butterfly(const Job *job, int size, int multiple, Complex *x, int k) {
    int quarter = size / 4;
    Number ratio = number_divide(scale_at(quarter, k), scale_at(multiple ? size : 0, k));
    Number re = number_multiply(ratio, number_cos(k, size));
    Number im = number_multiply(ratio, number_sin(k, size));
    step(job, "twiddle", size);
    x[k + 2 * quarter] = complex_multiply(job->graph, re, number_negate(im), x[k + 2 * quarter]);
    x[k + 3 * quarter] = complex_multiply(job->graph, re, im, x[k + 3 * quarter]);
    step(job, "butterfly", size);
    join_odd(job, x + k, quarter);
    for (int i = 2; multiple == 2 && i < 4; i++)
        rescale(job, size, multiple, x, k + i * quarter);
    step(job, "butterfly", size);
    join_halves(job, x + k, quarter);
    for (int i = 0; multiple == 4 && i < 4; i++)
        rescale(job, size, multiple, x, k + i * quarter);
}

/* Leaves harmonic k divided by s(multiple * size, k), for a multiple of 0, 1, 2 or 4. */
static void johnson_frigo(const Job *job, Subset subset, int multiple, Complex *x) {
    int quarter = subset.size / 4;
    if (subset.size <= 2) {
        transform_smallest(job, subset, x);
        if (multiple == 4)
            rescale(job, subset.size, multiple, x, subset.size - 1);
        return;
    }
    johnson_frigo(job, decimate(job, subset, 2, 0), multiple == 4 ? 2 : 2 * multiple, x);
    johnson_frigo(job, decimate(job, subset, 4, 1), 1, x + 2 * quarter);
    johnson_frigo(job, decimate(job, subset, 4, -1), 1, x + 3 * quarter);
    for (int k = 0; k < quarter; k++)
        scaled_butterfly(job, subset.size, multiple, x, k);
}

void rival_complex(Graph *graph, Algorithm algorithm, Complex *x, int size) {
    if (algorithm == QFT) {
        walk_complex(graph, qft_real, NULL, x, size);
        return;
    }
    Complex *samples = memcpy(NEW(Complex, size), x, (size_t)size * sizeof *x);
    Job job = {graph, algorithm, samples, size};
    Subset all = {0, size};
    if (algorithm == RADIX2)
        radix2(&job, all, x);
    else if (algorithm == RADIX4)
        radix4(&job, all, x);
    else if (algorithm == JOHNSON_FRIGO)
        johnson_frigo(&job, all, 0, x);
    else
        split_radix(&job, all, x);
    pool_free(samples);
}
