#pragma once

#include <float.h>

#include "any/arena.h"
#include "any/kit.h"

/* Factors are worked out in a wider type, and rounded once. */
typedef $WIDE any_wide;

typedef struct {
    any_wide re, im;
} any_root;

/* exp(-i angle) within an eighth of a turn, by Taylor's series. The C library's sine and cosine
   would double the size of a small program. */
static any_root any_small_root(any_wide angle) {
    static const any_wide ratios[10][2] = {
#define AMQFT_RATIOS(j) {(any_wide)1 / ((j) * ((j)-1)), (any_wide)1 / ((j) * ((j) + 1))}
        AMQFT_RATIOS(20), AMQFT_RATIOS(18), AMQFT_RATIOS(16), AMQFT_RATIOS(14),
        AMQFT_RATIOS(12), AMQFT_RATIOS(10), AMQFT_RATIOS(8),  AMQFT_RATIOS(6),
        AMQFT_RATIOS(4),  AMQFT_RATIOS(2)
#undef AMQFT_RATIOS
    };
    const any_wide square = angle * angle;
    any_root tail = {0, 0}; /* 1 - cos x, and 1 - sin x / x */
    for (int i = 0; i < 10; i++) {
        tail.re = square * ratios[i][0] * (1 - tail.re);
        tail.im = square * ratios[i][1] * (1 - tail.im);
    }
    const any_root root = {1 - tail.re, angle * tail.im - angle};
    return root;
}

/* exp(-2 pi i k / period), for k from 0. Whole quarter turns are taken out exactly. */
static any_root any_root_at(long long k, long long period) {
    k %= period;
    long long quarters = (8 * k + period) / (2 * period), rest = 4 * k - quarters * period;
    const any_wide quarter = (any_wide)1.57079632679489661923132169163975144L;
    any_root root = any_small_root(quarter * (any_wide)rest / (any_wide)period);
    for (; quarters > 0; quarters--) {
        any_wide re = root.re;
        root.re = root.im;
        root.im = -re;
    }
    return root;
}

/* How a vector of factors lies: as one of points; for a next pass in vectors, with each real part
   twice, and then each imaginary part negated and as it is; or so, with one factor in all lanes. */
enum { any_plain, any_doubled, any_spread };

/* A factor for each point of a row. */
typedef struct {
    $T *cells;
    ptrdiff_t count, step; /* factors, and cells from one vector of them to the next */
    int points, factor;    /* in a vector, and its cells */
    int form;
} any_table;

/* Room for `rows` tables, whose vectors take turns. This describes the first. */
static any_table any_table_for(any_arena *arena, const any_kit *kit, ptrdiff_t count,
                               ptrdiff_t rows, int form) {
    const int factor = form == any_plain ? 2 * kit->points : kit->factor;
    any_table table = {NULL, count, rows * factor, kit->points, factor, form};
    ptrdiff_t vectors = form == any_spread ? count : (count + kit->points - 1) / kit->points;
    table.cells = ($T *)any_take(arena, vectors, (size_t)table.step * sizeof($T));
    return table;
}

static inline void any_put_lane(const any_table *table, ptrdiff_t vector, ptrdiff_t lane, $T re,
                                $T im) {
    $T *cell = table->cells + vector * table->step + 2 * lane;
    cell[0] = re;
    cell[1] = table->form == any_plain ? im : re;
    if (table->form != any_plain) {
        cell[table->factor / 2] = -im;
        cell[table->factor / 2 + 1] = im;
    }
}

static inline void any_put(const any_table *table, ptrdiff_t k, $T re, $T im) {
#if $VECTORS
    if (table->factor > 2) {
        ptrdiff_t vector = (ptrdiff_t)((unsigned)k / (unsigned)table->points);
        ptrdiff_t last = table->count - table->points, whole = table->count & -table->points;
        const int across = table->form == any_spread;
        for (int lane = 0; across && lane < table->points; lane++)
            any_put_lane(table, k, lane, re, im);
        if (!across && k < whole)
            any_put_lane(table, vector, k - vector * table->points, re, im);
        if (!across && k >= last && whole < table->count)
            any_put_lane(table, whole / table->points, k - last, re, im);
        return;
    }
#endif
    table->cells[k * table->step] = re;
    table->cells[k * table->step + 1] = im;
}

/* Factor k is centre + (1 - centre) exp(-2 pi i (start + k step) / period). Where the wider type
   has bits to spare, most roots come from the one before. */
static void any_fill(const any_table *table, long long start, long long step, long long period,
                     any_wide centre) {
    const ptrdiff_t run = $SPARE >= 11 ? 64 : 1;
    const any_root turn = any_root_at(step, period);
    for (ptrdiff_t k = 0; k < table->count;) {
        any_root root = any_root_at(start + k * step, period);
        root.re *= 1 - centre;
        root.im *= 1 - centre;
        for (ptrdiff_t end = k + run < table->count ? k + run : table->count; k < end; k++) {
            any_put(table, k, ($T)(centre + root.re), ($T)root.im);
            any_wide re = root.re * turn.re - root.im * turn.im;
            root.im = root.re * turn.im + root.im * turn.re;
            root.re = re;
        }
    }
}
