#pragma once

#include "any/complex.h"

/* An even real transform is a complex one of half the size, whose bins k and n/2 - k are then
   untangled. An odd one is a complex one of the same size. */

enum { any_packed, any_padded };

static void any_plan_real(any_plan *plan, any_arena *arena, ptrdiff_t n) {
    any_plan_complex(plan, arena, n % 2 ? n : n / 2);
    plan->n = plan->samples = n;
    plan->work = (n % 2 + 1) * any_room(2 * plan->points) + any_work_apart(plan);
    const ptrdiff_t pairs = n % 2 ? 0 : n / 4;
    if (!pairs)
        return;
    const any_kit *kit = any_kits();
    while (kit->points > pairs)
        kit++;
    const any_table turns = any_table_for(arena, kit, pairs, 1, any_plain);
    const ptrdiff_t row = n - 2 - 2 * kit->points;
    const any_loops loops = {pairs, row, row, 0, turns.step, 1, 0, 0, 0, NULL};
    plan->untangle = kit->untangle;
    plan->pairs = loops;
    plan->in_place = n >= 1024 && pairs % kit->points == 0;
    plan->turns = turns.cells;
    if (turns.cells)
        any_fill(&turns, n + 4, 4, 4 * (long long)n, 0.5);
}

/* Where bin 1 starts, in a layout that keeps the parts of each bin together. */
static inline ptrdiff_t any_second_bin(ptrdiff_t n, int layout) {
    return layout == any_packed && n % 2 ? 1 : 2;
}

static inline void any_r2c(const any_plan *plan, int layout, const $T *in, $T *out, $T *work) {
    const ptrdiff_t n = plan->samples, room = any_room(2 * plan->points);
    $T *bins = work, last = 0;
    if (n % 2) {
        $T *points = work + room;
        for (ptrdiff_t j = 0; j < n; j++)
            points[2 * j] = in[j], points[2 * j + 1] = 0;
        any_complex(plan, 0, points, bins, points + room);
        memcpy(out + any_second_bin(n, layout), bins + 2, (size_t)(n - 1) * sizeof($T));
        out[0] = bins[0];
    } else {
        const int direct = plan->in_place && in != out && (uintptr_t)out % $ALIGNMENT == 0;
        bins = direct ? out : work;
        any_complex(plan, 0, in, bins, direct ? work : work + room);
        if (plan->untangle)
            plan->untangle[0](bins + 2, out + 2, plan->turns, &plan->pairs);
        last = bins[0] - bins[1];
        out[0] = bins[0] + bins[1];
    }
    if (layout == any_padded)
        out[1] = 0;
    if (n % 2 == 0 && layout == any_padded)
        out[n] = last, out[n + 1] = 0;
    else if (n % 2 == 0)
        out[1] = last;
}

static inline void any_c2r(const any_plan *plan, int layout, const $T *in, $T *out, $T *work) {
    const ptrdiff_t n = plan->samples, room = any_room(2 * plan->points);
    $T *bins = work;
    if (n % 2) {
        const $T *bin = in + any_second_bin(n, layout);
        $T *points = work + room;
        bins[0] = in[0], bins[1] = 0;
        for (ptrdiff_t k = 1; 2 * k < n; k++, bin += 2) {
            bins[2 * k] = bins[2 * (n - k)] = bin[0];
            bins[2 * k + 1] = bin[1];
            bins[2 * (n - k) + 1] = -bin[1];
        }
        any_complex(plan, 1, bins, points, points + room);
        for (ptrdiff_t j = 0; j < n; j++)
            out[j] = points[2 * j];
    } else {
        const $T last = in[layout == any_packed ? 1 : n];
        bins[0] = in[0] + last;
        bins[1] = in[0] - last;
        if (plan->untangle)
            plan->untangle[1](in + 2, bins + 2, plan->turns, &plan->pairs);
        any_complex(plan, 1, bins, out, work + room);
    }
}

/* The first of each pair goes upwards from `up`, and the second downwards from `down`. */
static AMQFT_LOOPS void any_unzip(const $T *x, ptrdiff_t pairs, $T *up, $T *down, $T odd) {
    for (ptrdiff_t j = 0; j < pairs; j++) {
        const $T first = x[2 * j], second = x[2 * j + 1];
        up[j] = first;
        down[-j] = odd * second;
    }
}

static AMQFT_LOOPS void any_zip(const $T *up, const $T *down, ptrdiff_t pairs, $T *x, $T even,
                                $T odd) {
    for (ptrdiff_t j = 0; j < pairs; j++) {
        const $T first = up[j], second = down[-j];
        x[2 * j] = even * first;
        x[2 * j + 1] = odd * second;
    }
}

/* The halfcomplex layout goes through the padded one, at the start of the work area. */
static void any_plan_halfcomplex(any_plan *plan, any_arena *arena, ptrdiff_t n) {
    any_plan_real(plan, arena, n);
    plan->work += any_room(n + 2);
}

static void any_r2hc(const any_plan *plan, const $T *in, $T *out, $T *work) {
    const ptrdiff_t n = plan->n;
    any_r2c(plan, any_padded, in, work, work + any_room(n + 2));
    out[0] = work[0];
    out[n / 2] = work[n / 2 * 2];
    any_unzip(work + 2, (n - 1) / 2, out + 1, out + n - 1, 1);
}

static void any_hc2r(const any_plan *plan, const $T *in, $T *out, $T *work) {
    const ptrdiff_t n = plan->n;
    work[0] = in[0];
    work[n / 2 * 2] = in[n / 2];
    any_zip(in + 1, in + n - 1, (n - 1) / 2, work + 2, 1, 1);
    any_c2r(plan, any_padded, work, out, work + any_room(n + 2));
}
