#pragma once

#include "any/real.h"

/* Cosine and sine transforms, as FFTW defines them, times a gain. `edge` weights the samples that
   the definition counts half. Each gathers its samples at the start of the work area. */

/* exp(-2 pi i (start + k step) / period), as pairs. */
static const $T *any_weights(any_arena *arena, ptrdiff_t count, long long start, int step,
                             long long period) {
    const any_table table = {
        ($T *)any_take(arena, 2 * count, sizeof($T)), count, 2, 1, 2, any_plain};
    if (table.cells)
        any_fill(&table, start, step, period, 0);
    return table.cells;
}

/* Type I is the real transform of a whole period. */
static void any_plan_dct1(any_plan *plan, any_arena *arena, ptrdiff_t n) {
    any_plan_halfcomplex(plan, arena, 2 * (n - 1));
    plan->n = n;
}

static AMQFT_LOOPS void any_dct1(const any_plan *plan, const $T *in, $T *out, $T *work, $T gain,
                                 $T edge) {
    const ptrdiff_t half = plan->n - 1;
    for (ptrdiff_t j = 1; j < half; j++)
        work[j] = work[2 * half - j] = in[j];
    work[0] = edge * in[0];
    work[half] = edge * in[half];
    any_r2c(plan, any_padded, work, work, work + any_room(2 * half + 2));
    for (ptrdiff_t k = 0; k <= half; k++)
        out[k] = gain * work[2 * k];
}

static void any_plan_dst1(any_plan *plan, any_arena *arena, ptrdiff_t n) {
    any_plan_halfcomplex(plan, arena, 2 * (n + 1));
    plan->n = n;
}

static AMQFT_LOOPS void any_dst1(const any_plan *plan, const $T *in, $T *out, $T *work, $T gain) {
    const ptrdiff_t half = plan->n + 1;
    for (ptrdiff_t j = 1; j < half; j++)
        work[j] = -in[j - 1], work[2 * half - j] = in[j - 1];
    work[0] = work[half] = 0;
    any_r2c(plan, any_padded, work, work, work + any_room(2 * half + 2));
    for (ptrdiff_t k = 1; k < half; k++)
        out[k - 1] = gain * work[2 * k + 1];
}

/* Types II and III are a real transform of the even samples and the odd ones in reverse. `sign`
   is -1 for sines, which negates the odd samples and reverses the bins. */
static void any_plan_type2(any_plan *plan, any_arena *arena, int sign, ptrdiff_t n) {
    any_plan_halfcomplex(plan, arena, n);
    /* For sines the weights are times i, so that the two parts of a bin change places. */
    plan->weights[0] =
        any_weights(arena, (n - 1) / 2, sign > 0 ? 1 : 1 + 3 * (long long)n, 1, 4 * (long long)n);
}

static AMQFT_LOOPS void any_type2(const any_plan *plan, int sign, const $T *in, $T *out, $T *work,
                                  $T gain) {
    const ptrdiff_t n = plan->n, pairs = (n - 1) / 2, shift = sign < 0;
    work[pairs] = in[2 * pairs];
    any_unzip(in, n / 2, work, work + n - 1, ($T)sign);
    any_r2c(plan, any_padded, work, work, work + any_room(n + 2));
    const $T *w = plan->weights[0], *bins = work + 2, upper = 2 * gain,
             lower = -2 * ($T)sign * gain;
    $T *up = out + 1 - shift, *down = out + n - shift;
    out[shift ? n - 1 : 0] = upper * work[0];
    if (n % 2 == 0)
        out[n / 2 - shift] = ($T)1.41421356237309504880 * gain * work[n];
    for (ptrdiff_t k = 0; k < pairs; k++) {
        const $T re = bins[2 * k], im = bins[2 * k + 1], c = w[2 * k], s = w[2 * k + 1];
        up[k] = upper * (c * re - s * im);
        down[-1 - k] = lower * (c * im + s * re);
    }
}

static AMQFT_LOOPS void any_type3(const any_plan *plan, int sign, const $T *in, $T *out, $T *work,
                                  $T gain, $T edge) {
    const ptrdiff_t n = plan->n, pairs = (n - 1) / 2, shift = sign < 0;
    const $T *w = plan->weights[0], *up = in + 1 - shift, *down = in + n - shift;
    $T *bins = work + 2;
    work[0] = edge * in[shift ? n - 1 : 0];
    if (n % 2 == 0)
        work[n] = ($T)1.41421356237309504880 * in[n / 2 - shift];
    for (ptrdiff_t k = 0; k < pairs; k++) {
        const $T re = up[k], im = ($T)sign * down[-1 - k], c = w[2 * k], s = w[2 * k + 1];
        bins[2 * k] = c * re - s * im;
        bins[2 * k + 1] = -(c * im + s * re);
    }
    any_c2r(plan, any_padded, work, work, work + any_room(n + 2));
    out[2 * pairs] = gain * work[pairs];
    any_zip(work, work + n - 1, n / 2, out, gain, ($T)sign * gain);
}

/* Type IV is a complex transform between two products, of half the size if that is even. For
   sines, the samples are reversed and the odd bins negated. */
static void any_plan_even4(any_plan *plan, any_arena *arena, ptrdiff_t n) {
    any_plan_complex(plan, arena, n / 2);
    plan->n = n;
    plan->work = 2 * any_room(n) + any_work_apart(plan);
    plan->weights[0] = any_weights(arena, n / 2, 1, 8, 16 * (long long)n);
}

/* `in` may also be the second array of the work area, and `out` the first. */
static AMQFT_LOOPS void any_even4(const any_plan *plan, int sign, const $T *in, $T *out, $T *work,
                                  $T gain) {
    const ptrdiff_t n = plan->n, half = n / 2;
    const $T *w = plan->weights[0], even = 2 * gain, odd = -2 * ($T)sign * gain;
    $T *other = work + any_room(n);
#if $VECTORS
    /* Compilers have no vectors for every second sample downwards, so those get loops of their own.
     */
    const $T *res = sign > 0 ? work : work + half, *ims = sign > 0 ? work + half : work;
    any_unzip(in, half, work, work + n - 1, 1);
    for (ptrdiff_t j = 0; j < half; j++) {
        const $T re = res[j], im = ims[j], c = w[2 * j], s = w[2 * j + 1];
        other[2 * j] = c * re - s * im;
        other[2 * j + 1] = c * im + s * re;
    }
    any_complex(plan, 0, other, work, other + any_room(n));
    for (ptrdiff_t k = 0; k < half; k++) {
        const $T re = work[2 * k], im = work[2 * k + 1], c = w[2 * k], s = w[2 * k + 1];
        other[k] = c * re - s * im;
        other[half + k] = c * im + s * re;
    }
    any_zip(other, other + n - 1, half, out, even, odd);
#else
    for (ptrdiff_t j = 0; j < half; j++) {
        const $T re = in[sign > 0 ? 2 * j : n - 1 - 2 * j],
                 im = in[sign > 0 ? n - 1 - 2 * j : 2 * j];
        work[2 * j] = w[2 * j] * re - w[2 * j + 1] * im;
        work[2 * j + 1] = w[2 * j] * im + w[2 * j + 1] * re;
    }
    any_complex(plan, 0, work, other, other + any_room(n));
    for (ptrdiff_t k = 0; k < n; k += 2) {
        out[k] = even * (w[k] * other[k] - w[k + 1] * other[k + 1]);
        out[n - 1 - k] = odd * (w[k] * other[k + 1] + w[k + 1] * other[k]);
    }
#endif
}

static void any_plan_type4(any_plan *plan, any_arena *arena, ptrdiff_t n) {
    if (n % 2 == 0) {
        any_plan_even4(plan, arena, n);
        return;
    }
    any_plan_complex(plan, arena, n);
    plan->work = 2 * any_room(2 * n) + any_work_apart(plan);
    plan->weights[0] = any_weights(arena, n, 0, 1, 2 * (long long)n);
    plan->weights[1] = any_weights(arena, n, 1, 2, 8 * (long long)n);
}

static void any_type4(const any_plan *plan, int sign, const $T *in, $T *out, $T *work, $T gain) {
    const ptrdiff_t n = plan->n;
    if (n % 2 == 0) {
        any_even4(plan, sign, in, out, work, gain);
        return;
    }
    const $T *before = plan->weights[0], *after = plan->weights[1];
    const $T *x = sign > 0 ? in : in + n - 1;
    $T *bins = work + any_room(2 * n);
    for (ptrdiff_t j = 0; j < 2 * n; j += 2) {
        const $T sample = j < n ? x[sign * j] : -x[sign * (2 * n - 1 - j)];
        work[j] = before[j] * sample;
        work[j + 1] = before[j + 1] * sample;
    }
    any_complex(plan, 0, work, bins, bins + any_room(2 * n));
    gain *= 2;
    for (ptrdiff_t k = 0; k < n; k++) {
        out[k] = gain * (after[2 * k] * bins[2 * k] - after[2 * k + 1] * bins[2 * k + 1]);
        gain *= ($T)sign;
    }
}

/* The MDCT folds its 2n samples into n, for type IV. */
static AMQFT_LOOPS void any_mdct(const any_plan *plan, const $T *in, $T *out, $T *work, $T gain) {
    const ptrdiff_t n = plan->n, half = n / 2;
    $T *folded = work + any_room(n);
    for (ptrdiff_t j = 0; j < half; j++)
        folded[j] = -in[3 * half - 1 - j] - in[3 * half + j];
    for (ptrdiff_t j = 0; j < half; j++)
        folded[half + j] = in[j] - in[n - 1 - j];
    any_even4(plan, 1, folded, out, work, gain / 2);
}

static AMQFT_LOOPS void any_imdct(const any_plan *plan, const $T *in, $T *out, $T *work, $T gain) {
    const ptrdiff_t n = plan->n, half = n / 2;
    any_even4(plan, 1, in, work, work, gain / 2);
    for (ptrdiff_t j = 0; j < half; j++)
        out[3 * half - 1 - j] = out[3 * half + j] = -work[j];
    for (ptrdiff_t j = 0; j < half; j++) {
        const $T sample = work[half + j];
        out[j] = sample;
        out[n - 1 - j] = -sample;
    }
}
