#pragma once

#include "api/line.h"

enum { own_dht = own_dst4 + 1 };

/* A dimension of the transform, or a loop over transforms, which has only n and strides. */
typedef struct {
    ptrdiff_t n, strides[3]; /* in cells: of the input, the output, and a copy without gaps */
    int kind;
    own_line line;
    int across;          /* whether it has transforms side by side */
    const void *columns; /* the plan for those, or NULL */
} own_axis;

static int own_is_wave(int kind) {
    return kind >= own_dct1 && kind <= own_dst4;
}

static void own_axis_start(own_axis *axis) {
    const int kind = axis->kind == own_dht ? (int)own_r2hc : axis->kind;
    if (!own_line_start(&axis->line, kind, axis->n))
        own_log_unlisted(kind, 0, axis->n);
}

/* Returns the cells of work area, or -1 if it cannot be done. */
static ptrdiff_t own_axis_plan(own_axis *axis, any_arena *arena) {
    if (!own_line_plan(&axis->line, arena))
        return -1;
    ptrdiff_t work = 0;
#if $COLUMNS
#ifndef AMQFT_LISTED_ONLY
    if (axis->across)
        work = own_columns_plan(&axis->columns, arena, axis->n);
#endif
#endif
    return work > axis->line.work[1] ? work : axis->line.work[1];
}

/* The two arrays have no gaps. They are the same, or do not overlap. */
static void own_axis_run(const own_axis *axis, const $T *in, $T *out, $T *work) {
    own_line_run_in(&axis->line, in, out, work);
    if (axis->kind != own_dht)
        return;
    for ($T *re = out + 1, *im = out + axis->n - 1; re < im; re++, im--) {
        $T sum = *re + *im;
        *re -= *im;
        *im = sum;
    }
}

/* Where the elements of an array start. Real ones have no other part. */
typedef struct {
    $T *re, *im;
} own_parts;

/* A loop, with the strides of what it reads and what it writes. */
typedef struct {
    ptrdiff_t n, strides[2];
} own_loop;

/* How a sweep reaches its transforms: by a listed function for all dimensions, each where it lies,
   side by side in vectors, or through a copy of a few at a time. */
enum { own_by_whole, own_by_rows, own_by_columns, own_by_tiles };

/* One pass over all the data: the transforms along an axis, or a move between two arrays. */
typedef struct {
    int way;
    const own_axis *axis;   /* NULL for a move */
    const own_entry *whole; /* of own_by_whole */
    int arrays[2];          /* what it reads and writes, numbered as an axis's strides are */
    int units[2];           /* cells in an element of each */
    ptrdiff_t lengths[2], strides[2]; /* along the axis */
    own_loop *loops;                  /* the last has the shortest strides */
    int depth;
    ptrdiff_t tile, row; /* rows in a tile, and cells in each */
} own_sweep;

/* Between `count` transforms and the rows of a tile. */
static void own_move(const own_sweep *sweep, int side, own_parts x, ptrdiff_t count, $T *tile) {
    const ptrdiff_t unit = sweep->units[side], apart = sweep->loops[sweep->depth - 1].strides[side];
    const ptrdiff_t n = sweep->lengths[side], stride = sweep->strides[side], row = sweep->row;
    for (ptrdiff_t part = 0; part < unit; part++) {
        $T *cells = part ? x.im : x.re, *rows = tile + part;
        for (ptrdiff_t j = 0; j < n && side == 0; j++)
            for (ptrdiff_t i = 0; i < count; i++)
                rows[i * row + j * unit] = cells[i * apart + j * stride];
        for (ptrdiff_t j = 0; j < n && side == 1; j++)
            for (ptrdiff_t i = 0; i < count; i++)
                cells[i * apart + j * stride] = rows[i * row + j * unit];
    }
}

static own_parts own_moved_on(own_parts x, ptrdiff_t cells) {
    x.re += cells;
    x.im += cells;
    return x;
}

static void own_run_innermost(const own_sweep *sweep, own_parts in, own_parts out, $T *work) {
    const own_loop loop = sweep->loops[sweep->depth - 1];
    const own_entry *whole = sweep->whole;
    ptrdiff_t i = 0;
    for (; sweep->way <= own_by_rows && i < loop.n; i++) {
        $T *from = in.re + i * loop.strides[0], *to = out.re + i * loop.strides[1];
        if (sweep->way == own_by_rows)
            own_axis_run(sweep->axis, from, to, work);
        else if (whole->work)
            whole->workers[from == to](from, to, work);
        else
            (from == to ? whole->within : whole->apart)(from, to);
    }
#if $COLUMNS
#ifndef AMQFT_LISTED_ONLY
    if (sweep->way == own_by_columns && sweep->axis->columns)
        i = own_columns_run(sweep->axis->columns, sweep->axis->kind, loop.n, in.re,
                            sweep->strides[0], out.re, sweep->strides[1], work);
#endif
#endif
    for (; i < loop.n; i += sweep->tile) {
        const ptrdiff_t count = loop.n - i < sweep->tile ? loop.n - i : sweep->tile;
        own_move(sweep, 0, own_moved_on(in, i * loop.strides[0]), count, work);
        for ($T *row = work; sweep->axis && row < work + count * sweep->row; row += sweep->row)
            own_axis_run(sweep->axis, row, row, work + sweep->tile * sweep->row);
        own_move(sweep, 1, own_moved_on(out, i * loop.strides[1]), count, work);
    }
}

static void own_run_sweep(const own_sweep *sweep, int level, own_parts in, own_parts out,
                          $T *work) {
    const own_loop *loop = sweep->loops + level;
    if (level == sweep->depth - 1)
        own_run_innermost(sweep, in, out, work);
    for (ptrdiff_t i = 0; level < sweep->depth - 1 && i < loop->n; i++)
        own_run_sweep(sweep, level + 1, own_moved_on(in, i * loop->strides[0]),
                      own_moved_on(out, i * loop->strides[1]), work);
}
