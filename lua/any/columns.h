#pragma once

#include "any/passes.h"

/* Complex transforms down the columns of an array, with a column in each lane. A strip of columns
   goes to the work area in the first pass, and comes back in the last. */
typedef struct {
    any_passes passes;
    ptrdiff_t n;
    ptrdiff_t unit, strip; /* columns in a vector, and at most in a strip */
    ptrdiff_t work;        /* cells; 0 if there is no plan */
} any_columns;

static void any_plan_columns(any_columns *plan, any_arena *arena, ptrdiff_t n) {
    const any_kit *kit = any_kits();
    const any_factors factors = any_factor(kit, n, any_first_across, 1);
    if (!factors.count || n > 65536)
        return;
    any_plan_steps(&plan->passes, arena, kit, &factors, n, any_first_across);
    /* A strip fits the first cache if it can, but its rows are never short. */
    const ptrdiff_t point = 2 * sizeof($T), least = 256 / point, fitting = 16384 / point / n;
    plan->n = n;
    plan->unit = kit->points;
    plan->strip = fitting > least ? fitting / least * least : least;
    plan->work = any_room(2 * n * plan->strip);
}

/* The rows of the two arrays lie `from` and `to` cells apart. */
static void any_run_strip(const any_columns *plan, int backward, ptrdiff_t width, const $T *in,
                          ptrdiff_t from, $T *out, ptrdiff_t to, $T *work) {
    const any_step *step = plan->passes.steps, *last = step + plan->passes.count - 1;
    const ptrdiff_t kernels = plan->passes.starts->points, row = 2 * width;
    any_loops first = {width,
                       kernels * from,
                       step == last ? to : row,
                       0,
                       0,
                       kernels,
                       from,
                       width,
                       0,
                       plan->passes.starts->places};
    if (backward)
        first = any_reversed(first, step->radix);
    plan->passes.first(in, step == last ? out : work, NULL, &first);
    while (step++ < last) {
        const ptrdiff_t done = step->loops.points, out_row = step == last ? to : row;
        const any_loops loops = {width, done * row, done * out_row,         0,   0, done,
                                 row,   out_row,    step->loops.table_step, NULL};
        for (ptrdiff_t at = 0; at < plan->n * row; at += step->radix * loops.in_row)
            step->run[backward](work + at, step == last ? out : work + at, step->table, &loops);
    }
}

/* Does as many of the columns as fill whole vectors, and returns how many that is. */
static ptrdiff_t any_run_columns(const any_columns *plan, int backward, ptrdiff_t columns,
                                 const $T *in, ptrdiff_t from, $T *out, ptrdiff_t to, $T *work) {
    columns -= columns % plan->unit;
    for (ptrdiff_t at = 0; at < columns; at += plan->strip)
        any_run_strip(plan, backward, columns - at < plan->strip ? columns - at : plan->strip,
                      in + 2 * at, from, out + 2 * at, to, work);
    return columns;
}
