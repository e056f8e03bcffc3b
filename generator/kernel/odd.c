/* D_c and D_r serve any period, and leave a cosine and a sine sum over half of it. With its indices
   in the order of a generator's powers, as Rader found, the first is a cyclic convolution and the
   second a negacyclic one. Those are split as far as that saves operations. */
#include "kernel/odd.h"

#include "base/bits.h"

#include "kernel/walk.h"

enum { LONGEST = LARGEST_ODD_KERNEL / 2 };

/* y(m) = offset + the sum of x(q) c(m - q), where c(j - n) is c(j), or -c(j) if `negacyclic`. */
typedef struct {
    int n;
    bool negacyclic;
    Value x[LONGEST], offset;
    Number c[LONGEST];
} Convolution;

static Number difference(Number a, Number b) {
    return number_add(a, number_negate(b));
}

static Number coefficient(const Convolution *job, int j) {
    Number c = job->c[modulo(j, job->n)];
    return j < 0 && job->negacyclic ? number_negate(c) : c;
}

static Value add_product(Graph *graph, Value sum, Number factor, Value a) {
    return graph_add(graph, sum, graph_multiply(graph, factor, a));
}

/* These set y, and return the sum of x if the convolution is cyclic. */
static Value convolve(Graph *graph, const Convolution *job, bool fused, Value *y);

static Value by_sums(Graph *graph, const Convolution *job, Value *y) {
    Value sum = ZERO;
    for (int m = 0; m < job->n; m++) {
        sum = graph_add(graph, sum, job->x[m]);
        y[m] = job->offset;
        for (int q = 0; q < job->n; q++)
            y[m] = add_product(graph, y[m], coefficient(job, m - q), job->x[q]);
    }
    return sum;
}

/* z^n - 1 = (z^h - 1) (z^h + 1) */
static Value by_halves(Graph *graph, const Convolution *job, bool fused, Value *y) {
    int h = job->n / 2;
    Convolution plus = {.n = h, .offset = job->offset};
    Convolution minus = {.n = h, .negacyclic = true};
    for (int q = 0; q < h; q++) {
        plus.x[q] = graph_add(graph, job->x[q], job->x[q + h]);
        minus.x[q] = graph_subtract(graph, job->x[q], job->x[q + h]);
        plus.c[q] = number_multiply(NUMBER_HALF, number_add(job->c[q], job->c[q + h]));
        minus.c[q] = number_multiply(NUMBER_HALF, difference(job->c[q], job->c[q + h]));
    }
    Value sum = convolve(graph, &plus, fused, y);
    convolve(graph, &minus, fused, y + h);
    for (int m = 0; m < h; m++) {
        Value odd = y[m + h];
        y[m + h] = graph_subtract(graph, y[m], odd);
        y[m] = graph_add(graph, y[m], odd);
    }
    return sum;
}

/* Karatsuba: the even and the odd terms need three convolutions, not four. */
static Value by_parity(Graph *graph, const Convolution *job, Value *y) {
    int h = job->n / 2;
    Convolution parts[3] = {{.n = h, .negacyclic = true}};
    parts[1] = parts[2] = parts[0];
    for (int j = 0; j < job->n; j += 2) {
        parts[0].x[j / 2] = job->x[j + 1];
        parts[0].c[j / 2] = difference(coefficient(job, j - 1), job->c[j]);
        parts[1].x[j / 2] = job->x[j];
        parts[1].c[j / 2] = difference(job->c[j + 1], job->c[j]);
        parts[2].x[j / 2] = graph_add(graph, job->x[j], job->x[j + 1]);
        parts[2].c[j / 2] = job->c[j];
    }
    Value results[3][LONGEST] = {{ZERO}};
    for (int i = 0; i < 3; i++)
        convolve(graph, &parts[i], false, results[i]);
    for (int m = 0; m < job->n; m++)
        y[m] = graph_add(graph, results[2][m / 2], results[m % 2][m / 2]);
    return ZERO;
}

/* Winograd: the mean of c meets only the sum of x, and the rest only differences. */
static Value by_mean(Graph *graph, const Convolution *job, Value *y) {
    const Number *c = job->c;
    Number mean = number_divide(number_add(number_add(c[0], c[1]), c[2]), number_integer(3));
    Value sum = graph_add(graph, graph_add(graph, job->x[0], job->x[1]), job->x[2]);
    Value base = add_product(graph, job->offset, mean, sum);
    Value first = graph_subtract(graph, job->x[0], job->x[2]);
    Value second = graph_subtract(graph, job->x[1], job->x[2]);
    Value shared = graph_multiply(graph, difference(c[0], mean), graph_add(graph, first, second));
    Value rest[2];
    rest[0] = add_product(graph, shared, difference(c[2], c[0]), second);
    rest[1] = add_product(graph, shared, difference(c[1], c[0]), first);
    y[2] = graph_subtract(graph, base, graph_add(graph, rest[0], rest[1]));
    for (int m = 0; m < 2; m++)
        y[m] = graph_add(graph, base, rest[m]);
    return sum;
}

static Value convolve(Graph *graph, const Convolution *job, bool fused, Value *y) {
    bool even = job->n % 2 == 0;
    if (even && !job->negacyclic)
        return by_halves(graph, job, fused, y);
    if (!fused && even && job->n >= 6)
        return by_parity(graph, job, y);
    if (!fused && !job->negacyclic && job->n == 3)
        return by_mean(graph, job, y);
    return by_sums(graph, job, y);
}

typedef struct {
    bool fused;
    Number scale; /* of all results */
} How;

/* A SignalFunction. Cosine samples stand from index 0, and sine samples from 1. */
static void transform_signal(Graph *graph, const void *context, SignalType type, Value *x) {
    const How *how = context;
    bool sine = type.context == CONTEXT_DS;
    int p = type.period;
    int generator = primitive_root(p);
    int powers[LARGEST_ODD_KERNEL] = {1};
    for (int q = 1; q < p; q++)
        powers[q] = powers[q - 1] * generator % p;
    graph_step(graph, "odd prime", signal_name(type), p, PHASE_NONE);

    Convolution job = {.n = p / 2, .negacyclic = sine};
    job.offset = sine ? ZERO : graph_multiply(graph, how->scale, x[0]);
    for (int q = 0; q < job.n; q++) {
        int n = powers[q];
        job.x[q] = negate_if(sine && n > p - n, x[min_of(n, p - n) - sine]);
        job.c[q] =
            number_multiply(how->scale, (sine ? number_sin : number_cos)(powers[p - 1 - q], p));
    }
    Value y[LONGEST] = {ZERO};
    Value sum = convolve(graph, &job, how->fused, y);
    if (!sine)
        x[0] = graph_multiply(graph, how->scale, graph_add(graph, x[0], sum));
    for (int m = 0; m < job.n; m++) {
        int k = powers[p - 1 - m];
        x[min_of(k, p - k) - sine] = negate_if(sine && k > p - k, y[m]);
    }
}

/* The number that all the values were just multiplied by, or 1. */
static Number common_factor(const Graph *graph, const Value *x, int size) {
    Constant factor = graph->nodes[value_node(x[0])].detail;
    for (int n = 0; n < size; n++) {
        const Node *node = &graph->nodes[value_node(x[n])];
        if (node->kind != NODE_MUL || node->pinned || node->detail != factor)
            return NUMBER_ONE;
    }
    return constant_is_number(factor) ? factor : NUMBER_ONE;
}

/* A factor that an earlier kernel left on every sample is cheaper among this one's constants. */
void odd_real(Graph *graph, const void *fused, const Value *x, Complex *bins, int size) {
    How how = {*(const bool *)fused, NUMBER_ONE};
    if (graph->simplify && !how.fused)
        how.scale = common_factor(graph, x, size);
    Value samples[LARGEST_ODD_KERNEL];
    for (int n = 0; n < size; n++)
        samples[n] = graph_multiply(graph, number_divide(NUMBER_ONE, how.scale), x[n]);
    walk_real(graph, transform_signal, &how, samples, bins, size);
}
