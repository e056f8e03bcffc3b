#pragma once

#include "any/real.h"

/* Cosine and sine transforms, as FFTW defines them, times a gain. `edge` weights the samples that
   the definition counts half. Each gathers its samples at the start of the work area. */

/* exp(-2 pi i (start + k step) / period), as pairs. */
static const $T *any_weights(any_arena *arena, ptrdiff_t count, int start, int step,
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

static void any_dct1(const any_plan *plan, const $T *in, $T *out, $T *work, $T gain, $T edge) {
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

static void any_dst1(const any_plan *plan, const $T *in, $T *out, $T *work, $T gain) {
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
static void any_plan_type2(any_plan *plan, any_arena *arena, ptrdiff_t n) {
    any_plan_halfcomplex(plan, arena, n);
    plan->weights[0] = any_weights(arena, n / 2 + 1, 0, 1, 4 * (long long)n);
}

static void any_type2(const any_plan *plan, int sign, const $T *in, $T *out, $T *work, $T gain) {
    const ptrdiff_t n = plan->n;
    const $T *w = plan->weights[0];
    for (ptrdiff_t j = 0; 2 * j < n; j++)
        work[j] = in[2 * j];
    for (ptrdiff_t j = 0; 2 * j + 1 < n; j++)
        work[n - 1 - j] = ($T)sign * in[2 * j + 1];
    any_r2c(plan, any_padded, work, work, work + any_room(n + 2));
    $T *bins = sign > 0 ? out : out + n - 1;
    gain *= 2;
    bins[0] = gain * work[0];
    for (ptrdiff_t k = 1; 2 * k <= n; k++) {
        const $T re = work[2 * k], im = work[2 * k + 1];
        bins[sign * (n - k)] = -gain * (w[2 * k] * im + w[2 * k + 1] * re);
        bins[sign * k] = gain * (w[2 * k] * re - w[2 * k + 1] * im);
    }
}

static void any_type3(const any_plan *plan, int sign, const $T *in, $T *out, $T *work, $T gain,
                      $T edge) {
    const ptrdiff_t n = plan->n;
    const $T *w = plan->weights[0], *bins = sign > 0 ? in : in + n - 1;
    work[0] = edge * bins[0];
    for (ptrdiff_t k = 1; 2 * k <= n; k++) {
        const $T low = bins[sign * k], high = bins[sign * (n - k)];
        work[2 * k] = w[2 * k] * low - w[2 * k + 1] * high;
        work[2 * k + 1] = -(w[2 * k] * high + w[2 * k + 1] * low);
    }
    any_c2r(plan, any_padded, work, work, work + any_room(n + 2));
    for (ptrdiff_t j = 0; 2 * j < n; j++)
        out[2 * j] = gain * work[j];
    for (ptrdiff_t j = 0; 2 * j + 1 < n; j++)
        out[2 * j + 1] = ($T)sign * gain * work[n - 1 - j];
}

/* Type IV is a complex transform between two products, of half the size if that is even. For
   sines, the samples are reversed and the odd bins negated. */
static void any_plan_even4(any_plan *plan, any_arena *arena, ptrdiff_t n) {
    any_plan_complex(plan, arena, n / 2);
    plan->n = n;
    plan->work = 2 * any_room(n) + any_work_apart(plan);
    plan->weights[0] = any_weights(arena, n / 2, 1, 8, 16 * (long long)n);
}

/* `in` and `out` may also be the second array of the work area. */
static void any_even4(const any_plan *plan, int sign, const $T *in, $T *out, $T *work, $T gain) {
    const ptrdiff_t n = plan->n;
    const $T *w = plan->weights[0];
    $T *bins = work + any_room(n);
    for (ptrdiff_t j = 0; j < n; j += 2) {
        const $T re = in[sign > 0 ? j : n - 1 - j], im = in[sign > 0 ? n - 1 - j : j];
        work[j] = w[j] * re - w[j + 1] * im;
        work[j + 1] = w[j] * im + w[j + 1] * re;
    }
    any_complex(plan, 0, work, bins, bins + any_room(n));
    const $T even = 2 * gain, odd = -2 * ($T)sign * gain;
    for (ptrdiff_t low = 0, high = n - 2; low <= high; low += 2, high -= 2) {
        const $T a = bins[low], b = bins[low + 1], c = bins[high], d = bins[high + 1];
        out[low] = even * (w[low] * a - w[low + 1] * b);
        out[high + 1] = odd * (w[low] * b + w[low + 1] * a);
        out[high] = even * (w[high] * c - w[high + 1] * d);
        out[low + 1] = odd * (w[high] * d + w[high + 1] * c);
    }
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
static void any_mdct(const any_plan *plan, const $T *in, $T *out, $T *work, $T gain) {
    const ptrdiff_t n = plan->n, half = n / 2;
    $T *folded = work + any_room(n);
    for (ptrdiff_t j = 0; j < half; j++) {
        folded[j] = -in[3 * half - 1 - j] - in[3 * half + j];
        folded[half + j] = in[j] - in[n - 1 - j];
    }
    any_even4(plan, 1, folded, out, work, gain / 2);
}

static void any_imdct(const any_plan *plan, const $T *in, $T *out, $T *work, $T gain) {
    const ptrdiff_t n = plan->n, half = n / 2;
    $T *folded = work + any_room(n);
    any_even4(plan, 1, in, folded, work, gain / 2);
    for (ptrdiff_t j = 0; j < half; j++) {
        out[3 * half - 1 - j] = out[3 * half + j] = -folded[j];
        out[j] = folded[half + j];
        out[n - 1 - j] = -folded[half + j];
    }
}
