#pragma once

#include "any/passes.h"

/* Every transform is a complex one, with some work before and after it. The functions that plan
   start from zeros. In those that run, `in` may be `out`. */
typedef struct {
    ptrdiff_t n;       /* as the caller counts */
    ptrdiff_t work;    /* cells */
    ptrdiff_t points;  /* of the complex transform */
    any_passes passes; /* of those points, or of Bluestein's convolution */
    const any_kit *kit;
    ptrdiff_t length; /* of that convolution, or 0 */
    const $T *chirp, *filter;
    ptrdiff_t samples; /* of the real transform */
    any_pass *const *untangle;
    any_loops pairs;
    int in_place; /* whether untangling in place is possible, and pays */
    const $T *turns;
    const $T *weights[2]; /* of a cosine transform, before and after */
} any_plan;

/* Whether a transform may have that size: lengths of up to 16 n must fit their type. */
static int any_is_size(unsigned long long n) {
    return n >= 1 && n <= 134217728 && n <= PTRDIFF_MAX / 32;
}

static void any_multiply(const any_plan *plan, any_pass *pass, const $T *in, $T *out,
                         const $T *factors, ptrdiff_t points) {
    const any_loops loops = {points, 0, 0, 0, 2 * (ptrdiff_t)plan->kit->points, 1, 0, 0, 0, NULL};
    pass(in, out, factors, &loops);
}

/* Bluestein's method: as 2jk = j^2 + k^2 - (k - j)^2, a DFT is a convolution between two products
   with a chirp. The length has few factors but 2, and none of its vectors overlap. */
static void any_plan_chirp(any_plan *plan, any_arena *arena) {
    static const int eighths[5] = {8, 9, 10, 12, 15};
    const any_kit *kit = any_kits();
    const ptrdiff_t n = plan->points;
    while (kit->points > n)
        kit++;
    ptrdiff_t length = 0;
    for (int i = 0; length < 2 * n - 1 || length % (kit->points * kit->points); i++)
        length = (ptrdiff_t)eighths[i % 5] << i / 5;
    const any_factors factors = any_factor(kit, length, any_first, kit->points);
    any_plan_passes(&plan->passes, arena, kit, &factors, length);
    const any_table chirp = any_table_for(arena, kit, n, 1, any_plain);
    $T *response = ($T *)any_take(arena, 2 * length, sizeof($T));
    $T *spectrum = ($T *)any_take(arena, 2 * length, sizeof($T));
    plan->kit = kit;
    plan->length = length;
    plan->chirp = chirp.cells;
    plan->filter = spectrum;
    plan->work = 2 * any_room(2 * length);
    if (!arena->start)
        return;
    memset(response, 0, 2 * (size_t)length * sizeof($T));
    for (ptrdiff_t k = 0; k < n; k++) {
        const any_root root = any_root_at((long long)k * k, 2 * (long long)n);
        const ptrdiff_t mirror = k ? length - k : 0;
        any_put(&chirp, k, ($T)root.re, ($T)root.im);
        response[2 * k] = response[2 * mirror] = ($T)(root.re / (any_wide)length);
        response[2 * k + 1] = response[2 * mirror + 1] = ($T)(root.im / (any_wide)length);
    }
    /* The response is symmetric, so either direction will do. */
    const int backward = !kit->product[0];
    $T *const homes[3] = {spectrum, spectrum, spectrum};
    plan->passes.first(response, spectrum, NULL, plan->passes.starts + backward);
    any_join(&plan->passes, backward, plan->passes.steps + factors.count - 1, homes, 0);
}

/* The transform of the conjugate stands for the inverse one. */
static AMQFT_NOINLINE void any_run_chirp(const any_plan *plan, int backward, const $T *in, $T *out,
                                         $T *work) {
    const ptrdiff_t n = plan->points, length = plan->length;
    any_pass *conjugate = plan->kit->conjugate[backward];
    $T *spectrum = work + any_room(2 * length);
    any_multiply(plan, plan->kit->product[backward], in, work, plan->chirp, n);
    memset(work + 2 * n, 0, 2 * (size_t)(length - n) * sizeof($T));
    any_run_passes(&plan->passes, backward, work, spectrum, work);
    any_multiply(plan, conjugate, spectrum, spectrum, plan->filter, length);
    any_run_passes(&plan->passes, backward, spectrum, work, spectrum);
    any_multiply(plan, conjugate, work, out, plan->chirp, n);
}

static void any_plan_complex(any_plan *plan, any_arena *arena, ptrdiff_t n) {
    plan->n = plan->points = n;
    for (const any_kit *kit = any_kits();; kit++) {
        const any_factors factors = any_factor(kit, n, any_first, 1);
        if (factors.count) {
            any_plan_passes(&plan->passes, arena, kit, &factors, n);
            plan->work = plan->passes.work[1];
            return;
        }
        if (kit->points == 1)
            break;
    }
    any_plan_chirp(plan, arena);
}

/* The cells of work area that the complex transform needs out of place. */
static ptrdiff_t any_work_apart(const any_plan *plan) {
    return plan->length ? 2 * any_room(2 * plan->length) : plan->passes.work[0];
}

static inline void any_complex(const any_plan *plan, int backward, const $T *in, $T *out,
                               $T *work) {
#if !$VECTORS
    /* Small code has only forward passes. The inverse has the same bins, in another order. */
    const ptrdiff_t swaps = backward ? (plan->points - 1) / 2 : 0;
    backward = 0;
#endif
    if (plan->length)
        any_run_chirp(plan, backward, in, out, work);
    else
        any_run_passes(&plan->passes, backward, in, out, work);
#if !$VECTORS
    for (ptrdiff_t k = 1; k <= swaps; k++) {
        $T *low = out + 2 * k, *high = out + 2 * (plan->points - k);
        const $T re = low[0], im = low[1];
        low[0] = high[0], low[1] = high[1];
        high[0] = re, high[1] = im;
    }
#endif
}

static AMQFT_LOOPS void any_scale($T *x, ptrdiff_t cells, $T gain) {
    for (ptrdiff_t i = 0; i < cells; i++)
        x[i] *= gain;
}

/* The caller's work area has room for this. A null pointer stays one. */
static inline $T *any_aligned($T *work) { /* NOLINT(readability-non-const-parameter) */
    const uintptr_t address = ((uintptr_t)work + $ALIGNMENT - 1) / $ALIGNMENT * $ALIGNMENT;
    return ($T *)address; /* NOLINT(performance-no-int-to-ptr) */
}
