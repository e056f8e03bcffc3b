#pragma once

#include "api/fftw.h"
#include "api/fftw_axis.h"
#include "api/memory.h"

enum { own_input, own_output, own_copy };

/* The sweeps that make a transform, out of place or in place. */
typedef struct {
    own_sweep *sweeps;
    int count;
    ptrdiff_t copy, work; /* cells for a copy of all the data, and for the sweeps */
} own_schedule;

/* Loops round a transform of any rank, with any strides. */
struct $X_plan_s {
    own_function *direct; /* if one call does it all, on the arrays below */
    const own_line *line; /* if one line does it all */
    $T *re[2], *im[2];    /* of the input and the output */
    int split;
    int units[2];                /* cells in an element of each side */
    int loops, depth;            /* axes[0..loops) are loops, and axes[loops..depth) dimensions */
    ptrdiff_t count, row, cells; /* transforms; cells in a row without gaps, and in a transform */
    const own_entry *whole;      /* a listed function for several dimensions */
    own_axis *axes;
    own_schedule schedules[2];
    void *tables;
    own_reserve *reserve;
};

/* Elements along an axis of one side. */
static ptrdiff_t own_extent(const struct $X_plan_s *p, int axis, int side) {
    ptrdiff_t n = p->axes[axis].n;
    return axis == p->depth - 1 && p->units[side] > p->units[1 - side] ? n / 2 + 1 : n;
}

/* A side that is real, or interleaved, has no array of imaginary parts. */
static AMQFT_NOINLINE void own_run(const struct $X_plan_s *p, $T *ri, $T *ii, $T *ro, $T *io) {
    if (p->count == 0)
        return;
    const int in_place = ri == ro || (p->split && (ri == io || ii == ro || (ii && ii == io)));
    const own_schedule *schedule = p->schedules + in_place;
    own_scratch scratch;
    $T *copy = own_borrow_from(&scratch, schedule->copy + schedule->work, p->reserve);
    const own_parts arrays[3] = {{ri, ii ? ii : ri + 1}, {ro, io ? io : ro + 1}, {copy, copy + 1}};
    for (const own_sweep *sweep = schedule->sweeps; sweep < schedule->sweeps + schedule->count;
         sweep++)
        own_run_sweep(sweep, 0, arrays[sweep->arrays[0]], arrays[sweep->arrays[1]],
                      copy + schedule->copy);
    own_give_back(&scratch);
}

static inline void own_run_on(const struct $X_plan_s *p, $T *in, $T *out) {
    if (p->line)
        own_line_run(p->line, in, out);
    else
        own_run(p, in, NULL, out, NULL);
}

static void own_destroy($X_plan p) {
    if (p)
        own_release(p->tables);
    free(p);
}

/* `kind` is that of the last axis; own_r2hc stands for all real-to-real ones. A transform of rank
   0 is one of size 1. */
static $X_plan own_begin(int kind, int rank, int loops, int split) {
    if (rank < 0 || loops < 0 || rank > 64 || loops > 64)
        return NULL;
    const size_t depth = (size_t)loops + (size_t)(rank ? rank : 1),
                 most = depth + 1 - (size_t)loops;
    $X_plan p = ($X_plan)calloc(1, sizeof *p + depth * sizeof(own_axis) +
                                       2 * most * (sizeof(own_sweep) + depth * sizeof(own_loop)));
    if (!p)
        return NULL;
    p->axes = (own_axis *)(void *)(p + 1);
    own_sweep *sweeps = (own_sweep *)(void *)(p->axes + depth);
    for (size_t i = 0; i < 2 * most; i++)
        sweeps[i].loops = (own_loop *)(void *)(sweeps + 2 * most) + i * depth;
    p->schedules[0].sweeps = sweeps;
    p->schedules[1].sweeps = sweeps + most;
    p->split = split;
    p->units[0] = kind <= own_backward || kind == own_c2r ? 2 : 1;
    p->units[1] = kind <= own_r2c ? 2 : 1;
    p->loops = loops;
    p->depth = (int)depth;
    for (int axis = loops; axis < p->depth; axis++)
        p->axes[axis].kind = kind == own_r2c   ? (int)own_forward
                             : kind == own_c2r ? (int)own_backward
                                               : kind;
    p->axes[depth - 1].kind = kind;
    p->axes[depth - 1].n = 1;
    return p;
}

/* The strides count elements. */
static void own_set_axis($X_plan p, int axis, ptrdiff_t n, ptrdiff_t is, ptrdiff_t os) {
    p->axes[axis].n = n;
    p->axes[axis].strides[0] = p->split ? is : is * p->units[0];
    p->axes[axis].strides[1] = p->split ? os : os * p->units[1];
}

/* Whether the sizes are valid, and a copy of all the data can be addressed. */
static int own_measure($X_plan p) {
    ptrdiff_t room = PTRDIFF_MAX / 64;
    for (int axis = 0; axis < p->depth; axis++) {
        ptrdiff_t n = p->axes[axis].n;
        if (n < (axis >= p->loops) || n > room)
            return 0;
        room /= n ? n : 1;
    }
    const int side = p->units[1] > p->units[0];
    p->row = p->cells = p->units[side] * own_extent(p, p->depth - 1, side);
    p->count = 1;
    for (int axis = p->depth - 2; axis >= 0; axis--) {
        p->axes[axis].strides[own_copy] = p->count * p->cells;
        *(axis < p->loops ? &p->count : &p->cells) *= p->axes[axis].n;
    }
    return 1;
}

/* Whether a transform lies in rows without gaps. In place, real rows are padded. */
static int own_is_dense(const struct $X_plan_s *p, int in_place) {
    for (int side = 0; side < 2; side++) {
        ptrdiff_t stride = p->units[side];
        for (int axis = p->depth - 1; axis >= p->loops; axis--) {
            if (p->axes[axis].strides[side] != stride)
                return 0;
            stride = in_place && axis == p->depth - 1 ? p->row : stride * own_extent(p, axis, side);
        }
    }
    return !p->split;
}

/* Whether in place no row's results land on the input of another. */
static int own_is_separate(const struct $X_plan_s *p) {
    const own_axis *last = p->axes + p->depth - 1;
    for (const own_axis *axis = p->axes; axis < last; axis++)
        if (axis->n > 1 && axis->strides[0] != axis->strides[1])
            return 0;
    if (p->count * p->cells == p->row && !p->whole)
        return 1;
    if (p->units[0] == p->units[1])
        return last->strides[0] == last->strides[1];
    return !p->split && last->strides[0] == p->units[0] && last->strides[1] == p->units[1];
}

static ptrdiff_t own_stride(const struct $X_plan_s *p, int axis, int array, int side) {
    return array == own_copy && axis == p->depth - 1 ? p->units[side]
                                                     : p->axes[axis].strides[array];
}

static size_t own_reach(const ptrdiff_t *strides) {
    return (strides[0] < 0 ? 0 - (size_t)strides[0] : (size_t)strides[0]) +
           (strides[1] < 0 ? 0 - (size_t)strides[1] : (size_t)strides[1]);
}

/* The loops of a sweep: the axes before `end` but its own. Those that follow on become one. */
static void own_set_loops(const struct $X_plan_s *p, own_sweep *sweep, int along, int end,
                          const int *sides) {
    own_loop *loops = sweep->loops;
    int depth = 0, least = 0;
    for (int axis = 0; axis < end; axis++) {
        own_loop loop = {own_extent(p, axis, sides[0]),
                         {own_stride(p, axis, sweep->arrays[0], sides[0]),
                          own_stride(p, axis, sweep->arrays[1], sides[1])}};
        if (axis == along || loop.n == 1)
            continue;
        int follows = depth > 0;
        for (int i = 0; i < 2 && follows; i++)
            follows =
                (size_t)loops[depth - 1].strides[i] == (size_t)loop.strides[i] * (size_t)loop.n;
        loop.n *= follows ? loops[--depth].n : 1;
        loops[depth++] = loop;
    }
    if (depth == 0)
        loops[depth++].n = 1;
    for (int i = 1; i < depth; i++)
        least = own_reach(loops[i].strides) <= own_reach(loops[least].strides) ? i : least;
    const own_loop innermost = loops[least];
    memmove(loops + least, loops + least + 1, (size_t)(depth - 1 - least) * sizeof *loops);
    loops[depth - 1] = innermost;
    sweep->depth = depth;
}

/* Adds a sweep along an axis, from the elements of one side to those of one. */
static own_sweep *own_add_sweep($X_plan p, own_schedule *schedule, int axis, int transforms,
                                int from, int from_side, int to, int to_side) {
    own_sweep *sweep = schedule->sweeps + schedule->count++;
    const int sides[2] = {from_side, to_side};
    int rows = transforms, columns = transforms && p->axes[axis].kind <= own_backward;
    sweep->axis = transforms ? p->axes + axis : NULL;
    sweep->arrays[0] = from;
    sweep->arrays[1] = to;
    own_set_loops(p, sweep, axis, p->depth, sides);
    const own_loop *inner = sweep->loops + sweep->depth - 1;
    for (int i = 0; i < 2; i++) {
        const int whole = !p->split || sweep->arrays[i] == own_copy || p->units[sides[i]] == 1;
        sweep->units[i] = p->units[sides[i]];
        sweep->lengths[i] = own_extent(p, axis, sides[i]);
        sweep->strides[i] = own_stride(p, axis, sweep->arrays[i], sides[i]);
        rows = rows && whole && sweep->strides[i] == sweep->units[i];
        columns = columns && whole && inner->strides[i] == 2;
    }
    sweep->way = rows ? own_by_rows : columns ? own_by_columns : own_by_tiles;
    p->axes[axis].across |= sweep->way == own_by_columns;
    /* An odd number of cache lines keeps the rows of a tile out of each other's sets. */
    sweep->row = any_room(axis == p->depth - 1 ? p->row : sweep->units[0] * sweep->lengths[0]);
    sweep->row |= (ptrdiff_t)(64 / sizeof($T));
    sweep->tile = own_reach(inner->strides) < own_reach(sweep->strides) && inner->n > 1 ? 8 : 1;
    sweep->tile = rows ? 0 : sweep->tile;
    if (from == own_copy || to == own_copy)
        schedule->copy = any_room(p->count * p->cells);
    return sweep;
}

static void own_schedule_whole($X_plan p, own_schedule *schedule, int in_place) {
    static const int sides[2] = {0, 1};
    const int last = p->depth - 1;
    const int copied = !own_is_dense(p, in_place) || (in_place && !own_is_separate(p));
    if (copied)
        own_add_sweep(p, schedule, last, 0, own_input, 0, own_copy, 0);
    own_sweep *sweep = schedule->sweeps + schedule->count++;
    sweep->whole = p->whole;
    sweep->arrays[0] = copied ? own_copy : own_input;
    sweep->arrays[1] = copied ? own_copy : own_output;
    own_set_loops(p, sweep, -1, p->loops, sides);
    if (copied)
        own_add_sweep(p, schedule, last, 0, own_copy, 1, own_output, 1);
}

/* Rows first and then the other axes in the output. From bins to samples the rows come last, and
   out of place the other axes work on a copy, which keeps the input. */
static void own_schedule_axes($X_plan p, own_schedule *schedule, int in_place) {
    const int last = p->depth - 1, rows_last = p->axes[last].kind == own_c2r;
    int from = own_input;
    if (in_place && !own_is_separate(p)) {
        own_add_sweep(p, schedule, last, 0, own_input, 0, own_copy, 0);
        from = own_copy;
    }
    const int middle = !rows_last ? own_output : in_place ? from : own_copy;
    if (!rows_last) {
        own_add_sweep(p, schedule, last, 1, from, 0, own_output, 1);
        from = own_output;
    }
    for (int axis = last - 1; axis >= p->loops; axis--, from = middle)
        own_add_sweep(p, schedule, axis, 1, from, !rows_last, middle, !rows_last);
    if (rows_last)
        own_add_sweep(p, schedule, last, 1, from, 0, own_output, 1);
}

/* Finds a listed function for all dimensions, or else starts each. */
static void own_choose($X_plan p) {
    own_axis *first = p->axes + p->loops, *last = p->axes + p->depth - 1;
    const int rank = p->depth - p->loops;
    int alike = rank >= 2 && rank <= 4;
    ptrdiff_t lengths[4] = {0, 0, 0, 0};
    for (int i = 0; i < rank && alike; i++) {
        alike = last->kind <= own_c2r || (first[i].kind == last->kind && own_is_wave(last->kind));
        lengths[4 - rank + i] = first[i].n;
    }
    if (alike)
        p->whole = own_find_volume(last->kind, lengths[0], lengths[1], lengths[2], lengths[3]);
    if (alike && !p->whole)
        own_log_lengths(last->kind, rank, lengths + 4 - rank);
    for (own_axis *axis = first; axis <= last && !p->whole; axis++)
        own_axis_start(axis);
}

/* Whether every dimension can be done. The reserve is for the plan's own arrays. */
static int own_lay_out($X_plan p, any_arena *arena, int in_place) {
    ptrdiff_t most = p->whole ? (ptrdiff_t)p->whole->work : 0;
    for (int axis = p->loops; axis < p->depth && !p->whole; axis++) {
        const ptrdiff_t work = own_axis_plan(p->axes + axis, arena);
        if (work < 0)
            return 0;
        most = work > most ? work : most;
    }
    for (own_schedule *schedule = p->schedules; schedule < p->schedules + 2; schedule++)
        for (int i = 0; i < schedule->count; i++) {
            const ptrdiff_t work = most + schedule->sweeps[i].tile * schedule->sweeps[i].row;
            schedule->work = work > schedule->work ? work : schedule->work;
        }
    const own_schedule *own = p->schedules + in_place;
    p->reserve = own_reserve_for(arena, own->copy + own->work);
    return arena->bytes <= PTRDIFF_MAX;
}

/* Whether the plan has all that it needs. */
static int own_prepare($X_plan p, int in_place) {
    own_choose(p);
    for (int i = 0; i < 2; i++)
        (p->whole ? own_schedule_whole : own_schedule_axes)(p, p->schedules + i, i);
    any_arena arena = any_arena_at(NULL, 0);
    const unsigned long long slack = arena.bytes;
    if (!own_lay_out(p, &arena, in_place))
        return 0;
    if (arena.bytes == slack)
        return 1;
    p->tables = own_allocate((size_t)arena.bytes);
    arena = any_arena_at(p->tables, 0);
    return p->tables && own_lay_out(p, &arena, in_place);
}

/* Takes a plan whose axes are set, and returns it or NULL. */
static $X_plan own_finish($X_plan p, int rank, const $X_r2r_kind *kinds, $T *ri, $T *ii, $T *ro,
                          $T *io) {
    static const int r2r[11] = {own_r2hc, own_hc2r, own_dht,  own_dct1, own_dct3, own_dct2,
                                own_dct4, own_dst1, own_dst3, own_dst2, own_dst4};
    int valid = 1;
    for (int i = 0; kinds && i < rank && valid; i++) {
        valid = (unsigned)kinds[i] < 11;
        p->axes[p->loops + i].kind = r2r[valid ? (unsigned)kinds[i] : 0];
    }
    if (!valid || !own_measure(p) || !own_prepare(p, ri == ro)) {
        own_destroy(p);
        return NULL;
    }
    p->re[0] = ri, p->im[0] = ii, p->re[1] = ro, p->im[1] = io;
    own_axis *last = p->axes + p->depth - 1;
    if (p->count == 1 && rank <= 1 && last->kind != own_dht && own_is_dense(p, 0)) {
        last->line.reserve = p->reserve;
        p->line = &last->line;
        p->direct = ri == ro ? p->line->within : p->line->apart;
    }
    return p;
}

/* Without `embed` an array has no gaps, but for those at the ends of real rows in place. */
static $X_plan own_many(int kind, int rank, const int *n, int howmany, $T *in, const int *inembed,
                        int istride, int idist, $T *out, const int *onembed, int ostride, int odist,
                        const $X_r2r_kind *kinds) {
    $X_plan p = own_begin(kind, rank, 1, 0);
    if (!p)
        return NULL;
    own_set_axis(p, 0, howmany, idist, odist);
    const int *embed[2] = {inembed, onembed};
    ptrdiff_t strides[2] = {istride, ostride};
    for (int axis = rank; axis > 0; axis--) {
        own_set_axis(p, axis, n[axis - 1], strides[0], strides[1]);
        for (int side = 0; side < 2 && axis > 1; side++) {
            int padded = axis == rank && in == out && p->units[side] < p->units[1 - side];
            ptrdiff_t length = embed[side] ? embed[side][axis - 1]
                               : padded    ? 2 * own_extent(p, axis, 1 - side)
                                           : own_extent(p, axis, side);
            /* Sizes so large that this wraps are refused later. */
            strides[side] = (ptrdiff_t)((size_t)strides[side] * (size_t)length) % (PTRDIFF_MAX / 2);
        }
    }
    return own_finish(p, rank, kinds, in, NULL, out, NULL);
}
