#include <math.h>
#include <string.h>

#include "api/scratch.h"
#include "api/table.h"

/* out[k] = sum of in[j] exp(sign 2 pi i (2j + a)(2k + b) / 4 period), for complex numbers. Since
   2uv = u^2 + v^2 - (v - u)^2, that is a convolution between two multiplications. */
typedef struct {
    own_function *transform;
    ptrdiff_t length, inputs, outputs;
    $T *before, *filter, *after;
} own_chirp;

/* The shortest listed power of two from `least`, or NULL. */
static const own_entry *own_power_from(ptrdiff_t least) {
    const own_entry *entry = NULL;
    for (ptrdiff_t length = 1; length <= $LONGEST && !entry; length *= 2)
        if (length >= least)
            entry = own_find(own_forward, 0, length);
    return entry;
}

/* Returns the cells that its tables take, or -1 if the list has no room for the size n. */
static ptrdiff_t own_chirp_choose(own_chirp *chirp, ptrdiff_t n, ptrdiff_t inputs,
                                  ptrdiff_t outputs) {
    if (n > ($LONGEST + 1) / 2)
        return -1;
    const own_entry *entry = own_power_from(inputs + outputs - 1);
    if (!entry)
        return -1;
    chirp->transform = entry->apart;
    chirp->length = (ptrdiff_t)entry->n;
    chirp->inputs = inputs;
    chirp->outputs = outputs;
    return 2 * (chirp->length + inputs + outputs);
}

/* gain exp(2 pi i k / period). Whole quarter turns are taken out exactly. */
static void own_turn($T *to, long long k, long long period, double gain) {
    k = (k % period + period) % period;
    long long quarters = (8 * k + period) / (2 * period);
    double angle = 1.5707963267948966 * (double)(4 * k - quarters * period) / (double)period;
    double re = gain * cos(angle), im = gain * sin(angle);
    for (; quarters > 0; quarters--) {
        double old = re;
        re = -im;
        im = old;
    }
    to[0] = ($T)re;
    to[1] = ($T)im;
}

static void own_chirp_fill(own_chirp *chirp, $T *tables, long long period, int a, int b, int sign,
                           double gain) {
    ptrdiff_t length = chirp->length;
    chirp->filter = tables;
    chirp->before = chirp->filter + 2 * length;
    chirp->after = chirp->before + 2 * chirp->inputs;
    for (long long j = 0; j < chirp->inputs; j++)
        own_turn(chirp->before + 2 * j, sign * (2 * j + a) * (2 * j + a), 8 * period, 1);
    for (long long k = 0; k < chirp->outputs; k++)
        own_turn(chirp->after + 2 * k, sign * (2 * k + b) * (2 * k + b), 8 * period, gain);
    own_scratch scratch;
    $T *response = own_borrow(&scratch, 2 * length);
    memset(response, 0, 2 * (size_t)length * sizeof($T));
    for (long long lag = 1 - chirp->inputs; lag < chirp->outputs; lag++)
        own_turn(response + 2 * ((lag + length) % length),
                 -sign * (2 * lag + b - a) * (2 * lag + b - a), 8 * period, 1 / (double)length);
    chirp->transform(response, chirp->filter);
    own_give_back(&scratch);
    for (ptrdiff_t k = 0; k < length; k++)
        chirp->filter[2 * k + 1] = -chirp->filter[2 * k + 1];
}

/* At -O2, GCC makes vector code only of a loop whose count it knows to fill whole vectors. */
static AMQFT_NOINLINE void own_product($T *AMQFT_RESTRICT to, const $T *x, const $T *w,
                                       ptrdiff_t points) {
    size_t most = (size_t)points / 16 * 16;
    for (size_t k = 0; k < most; k++) {
        to[2 * k] = w[2 * k] * x[2 * k] - w[2 * k + 1] * x[2 * k + 1];
        to[2 * k + 1] = w[2 * k + 1] * x[2 * k] + w[2 * k] * x[2 * k + 1];
    }
    for (size_t k = most; k < (size_t)points; k++) {
        to[2 * k] = w[2 * k] * x[2 * k] - w[2 * k + 1] * x[2 * k + 1];
        to[2 * k + 1] = w[2 * k + 1] * x[2 * k] + w[2 * k] * x[2 * k + 1];
    }
}

static AMQFT_NOINLINE void own_conjugate_product($T *AMQFT_RESTRICT to, const $T *x, const $T *w,
                                                 ptrdiff_t points) {
    size_t most = (size_t)points / 16 * 16;
    for (size_t k = 0; k < most; k++) {
        to[2 * k] = w[2 * k] * x[2 * k] + w[2 * k + 1] * x[2 * k + 1];
        to[2 * k + 1] = w[2 * k + 1] * x[2 * k] - w[2 * k] * x[2 * k + 1];
    }
    for (size_t k = most; k < (size_t)points; k++) {
        to[2 * k] = w[2 * k] * x[2 * k] + w[2 * k + 1] * x[2 * k + 1];
        to[2 * k + 1] = w[2 * k + 1] * x[2 * k] - w[2 * k] * x[2 * k + 1];
    }
}

/* `cells` has 4 * length cells. `in` may lie in its second half, and `out` in its first. The
   transform of the conjugate stands for the inverse one. */
static void own_chirp_run(const own_chirp *chirp, const $T *in, $T *out, $T *cells) {
    ptrdiff_t length = chirp->length;
    $T *spectrum = cells + 2 * length;
    own_product(cells, in, chirp->before, chirp->inputs);
    memset(cells + 2 * chirp->inputs, 0, 2 * (size_t)(length - chirp->inputs) * sizeof($T));
    chirp->transform(cells, spectrum);
    own_conjugate_product(cells, spectrum, chirp->filter, length);
    chirp->transform(cells, spectrum);
    own_conjugate_product(out, spectrum, chirp->after, chirp->outputs);
}
