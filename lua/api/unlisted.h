#pragma once

#include "any/columns.h"
#include "any/waves.h"
#include "api/table.h"

/* Whether a size that is not listed can be done. Sets the cells of work area that it needs out of
   place and in place, and once the arena has memory, the plan. */
static int own_unlisted_plan(const void **made, ptrdiff_t *work, any_arena *arena, int kind,
                             ptrdiff_t n) {
    any_plan measured, *plan = (any_plan *)any_take(arena, 1, sizeof measured);
    *made = plan;
    plan = plan ? plan : &measured;
    memset(plan, 0, sizeof *plan);
    if (n < 1 || !any_is_size((unsigned long long)n))
        return 0;
    if (kind <= own_backward)
        any_plan_complex(plan, arena, n);
#if $WAVES
    else if (kind == own_r2hc || kind == own_hc2r)
        any_plan_halfcomplex(plan, arena, n);
    else if (kind == own_dct1 && n == 1)
        return 0;
    else if (kind == own_dct1)
        any_plan_dct1(plan, arena, n);
    else if (kind == own_dst1)
        any_plan_dst1(plan, arena, n);
    else if (kind == own_dct4 || kind == own_dst4)
        any_plan_type4(plan, arena, n);
    else if (kind >= own_dct2)
        any_plan_type2(plan, arena, kind >= own_dst1 ? -1 : 1, n);
#endif
    else
        any_plan_real(plan, arena, n);
    work[0] = kind <= own_backward ? any_work_apart(plan) : plan->work;
    work[1] = plan->work;
    return 1;
}

#if $WAVES
static void own_run_r2r(const any_plan *plan, int kind, const $T *in, $T *out, $T *work) {
    const int sign = kind >= own_dst1 ? -1 : 1;
    if (kind == own_r2hc)
        any_r2hc(plan, in, out, work);
    else if (kind == own_hc2r)
        any_hc2r(plan, in, out, work);
    else if (kind == own_dct1)
        any_dct1(plan, in, out, work, 1, 1);
    else if (kind == own_dst1)
        any_dst1(plan, in, out, work, 1);
    else if (kind == own_dct2 || kind == own_dst2)
        any_type2(plan, sign, in, out, work, 1);
    else if (kind == own_dct3 || kind == own_dst3)
        any_type3(plan, sign, in, out, work, 1, 1);
    else
        any_type4(plan, sign, in, out, work, 1);
}
#endif

static AMQFT_NOINLINE void own_run_unlisted_real(const any_plan *plan, int kind, const $T *in,
                                                 $T *out, $T *work) {
    if (kind == own_r2c)
        any_r2c(plan, $LAYOUT, in, out, work);
#if $WAVES
    else if (kind > own_c2r)
        own_run_r2r(plan, kind, in, out, work);
#endif
    else
        any_c2r(plan, $LAYOUT, in, out, work);
}

static inline void own_unlisted_run(const void *plan, int kind, const $T *in, $T *out, $T *work) {
    if (kind <= own_backward)
        any_complex((const any_plan *)plan, kind, in, out, work);
    else
        own_run_unlisted_real((const any_plan *)plan, kind, in, out, work);
}

/* A plan that needs no work area in place is complex, and has one pass. */
static inline void own_unlisted_run_kernel(const void *plan, int kind, const $T *in, $T *out) {
    const any_passes *passes = &((const any_plan *)plan)->passes;
    passes->first(in, out, NULL, passes->starts + kind);
}

#if $COLUMNS
/* Returns the cells of work area, or 0 if columns of that length have no plan. */
static ptrdiff_t own_columns_plan(const void **made, any_arena *arena, ptrdiff_t n) {
    any_columns measured, *plan = (any_columns *)any_take(arena, 1, sizeof measured);
    any_columns *filled = plan ? plan : &measured;
    filled->work = 0;
    any_plan_columns(filled, arena, n);
    *made = filled->work ? plan : NULL;
    return filled->work;
}

static ptrdiff_t own_columns_run(const void *plan, int kind, ptrdiff_t count, const $T *in,
                                 ptrdiff_t from, $T *out, ptrdiff_t to, $T *work) {
    return any_run_columns((const any_columns *)plan, kind, count, in, from, out, to, work);
}
#endif
