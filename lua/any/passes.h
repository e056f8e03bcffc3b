#pragma once

#include <string.h>

#include "any/factors.h"
#include "any/tables.h"

/* Cooley and Tukey's method, by decimation in time. The first pass goes out of place, and leaves
   its small transforms where the later passes join them in place. */

/* Where a pass leaves its results. One whose last vector overlaps goes from one home to the
   other. */
enum { any_near, any_far, any_last };

/* Of the first step, only the radix and the home are set. */
typedef struct {
    any_pass *run[2]; /* by direction */
    any_loops loops;
    const $T *table;
    int radix, home;
} any_step;

typedef struct {
    any_pass *first;
    any_loops starts[2]; /* its loops, by direction */
    any_step *steps;
    int count;
    int cached;        /* the last step whose blocks fit the first cache */
    ptrdiff_t work[2]; /* cells, out of place and in place */
} any_passes;

/* The digits of each kernel's number, reversed. */
static void any_fill_places(const any_passes *passes, uint32_t *places) {
    ptrdiff_t count = 1;
    places[0] = 0;
    for (const any_step *step = passes->steps + passes->count - 1; step > passes->steps; step--) {
        for (ptrdiff_t j = count; j < count * step->radix; j++)
            places[j] = places[j - count] + (uint32_t)step->loops.in_row;
        count *= step->radix;
    }
}

/* The inverse DFT of x(j) is the forward one of x(-j), so a first pass serves both. */
static inline any_loops any_reversed(any_loops loops, ptrdiff_t radix) {
    loops.in_turn = radix * loops.in_row;
    loops.in_row = -loops.in_row;
    return loops;
}

/* `first` is the kind of the first pass. */
static void any_plan_steps(any_passes *passes, any_arena *arena, const any_kit *kit,
                           const any_factors *factors, ptrdiff_t n, int first) {
    any_step *steps = (any_step *)any_take(arena, factors->count, sizeof(any_step));
    ptrdiff_t done = kit->radices[factors->radices[0]].radix;
    uint32_t *places = (uint32_t *)any_take(arena, n / done, sizeof(uint32_t));
    passes->steps = steps;
    passes->count = factors->count;
    const any_loops start = {n / done, 2 * (n / done), 0, 0, 0, 1, 0, 0, 0, places};
    passes->first = kit->radices[factors->radices[0]].first[first];
    passes->starts[0] = start;
    passes->starts[1] = any_reversed(start, done);
    if (steps) {
        steps->radix = (int)done;
        steps->home = any_last;
    }
    for (int i = 1; i < factors->count; i++) {
        const any_radix *radix = kit->radices + factors->radices[i];
        const ptrdiff_t size = done * radix->radix;
        const int lean = first == any_first && any_is_lean(radix, size);
        const int form = lean ? any_plain : first == any_first ? any_doubled : any_spread;
        any_table table = any_table_for(arena, kit, done, radix->radix - 1, form);
        if (steps) {
            const any_step step = {
                {radix->later[lean][0], radix->later[lean][1]},
                {done, 2 * done, 2 * done, 0, table.step, 1, 2 * size, 2 * size, 0, NULL},
                table.cells,
                radix->radix,
                any_last};
            steps[i] = step;
            for (int row = 1; row < radix->radix; row++, table.cells += table.factor)
                any_fill(&table, 0, row, size, 0);
        }
        done = size;
    }
    if (steps)
        any_fill_places(passes, places);
}

static void any_plan_passes(any_passes *passes, any_arena *arena, const any_kit *kit,
                            const any_factors *factors, ptrdiff_t n) {
    any_plan_steps(passes, arena, kit, factors, n, any_first);
    const int overlaps = kit->radices[factors->radices[0]].radix % kit->points != 0;
    passes->work[0] = overlaps ? any_room(2 * n) : 0;
    passes->work[1] = passes->count > 1 ? passes->work[0] + any_room(2 * n) : 0;
    any_step *steps = passes->steps;
    if (!steps)
        return;
    int home = any_near;
    for (int i = passes->count - 1; i > 0; i--) {
        home ^= steps[i].loops.points % kit->points != 0;
        steps[i - 1].home = home;
    }
    int cached = passes->count - 1;
    while (cached > 1 && steps[cached].loops.in_block > (ptrdiff_t)(16384 / sizeof($T)))
        cached--;
    for (int i = 1; i < cached; i++)
        steps[i].loops.blocks = steps[cached].loops.in_block / steps[i].loops.in_block;
    passes->cached = cached;
}

/* Finishes one block of a step, depth first. */
static void any_join(const any_passes *passes, int backward, const any_step *last, $T *const *homes,
                     ptrdiff_t start) {
    const any_step *step = passes->steps + 1;
    if (last > passes->steps + passes->cached) {
        for (int i = 0; i < last->radix; i++)
            any_join(passes, backward, last - 1, homes, start + i * last->loops.in_row);
        step = last;
    }
    for (; step <= last; step++)
        step->run[backward](homes[step[-1].home] + start, homes[step->home] + start, step->table,
                            &step->loops);
}

static inline void any_run_passes(const any_passes *passes, int backward, const $T *in, $T *out,
                                  $T *work) {
    if (passes->count == 1) {
        passes->first(in, out, NULL, passes->starts + backward);
        return;
    }
    const any_step *first = passes->steps;
    $T *homes[3];
    homes[any_near] = in == out && first->home == any_near ? work + passes->work[0] : out;
    homes[any_far] = work;
    homes[any_last] = out;
    passes->first(in, homes[first->home], NULL, passes->starts + backward);
    if (passes->count == 2)
        first[1].run[backward](homes[first->home], out, first[1].table, &first[1].loops);
    else
        any_join(passes, backward, first + passes->count - 1, homes, 0);
}
