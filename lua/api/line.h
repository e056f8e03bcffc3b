#pragma once

#include <string.h>

#include "any/arena.h"
#include "api/scratch.h"
#include "api/table.h"
#include "api/unlisted.h"

/* Define AMQFT_UNLISTED as a function of a string, such as puts, to learn of each size that is
   planned and not listed. */
#ifdef AMQFT_UNLISTED
#include <stdio.h>
#endif

static void own_log_lengths(int kind, int rank, const ptrdiff_t *lengths) {
#ifdef AMQFT_UNLISTED
    static const char transforms[][5] = {$TRANSFORMS};
    char options[128];
    int used = snprintf(options, sizeof options, "-t %s -N", transforms[kind]);
    for (int i = 0; i < rank; i++)
        used += snprintf(options + used, sizeof options - (size_t)used, "%c%ld", i ? 'x' : ' ',
                         (long)lengths[i]);
    (void)AMQFT_UNLISTED(options);
#else
    (void)kind, (void)rank, (void)lengths;
#endif
}

static AMQFT_SPARE void own_log_unlisted(int kind, ptrdiff_t rows, ptrdiff_t n) {
    const ptrdiff_t lengths[2] = {rows, n};
    own_log_lengths(kind, rows ? 2 : 1, lengths + !rows);
}

/* A transform along one dimension, of a size that is known only at run time. */
typedef struct {
    own_function *apart, *within; /* NULL unless a listed function needs nothing but the arrays */
    int kind;
    ptrdiff_t n;
    const own_entry *entry; /* if the size is listed */
    const void *plan;       /* if it is not */
    ptrdiff_t work[2];      /* cells, out of place and in place */
    own_reserve *reserve;   /* or NULL */
} own_line;

/* Whether the size is listed. */
static int own_line_start(own_line *line, int kind, ptrdiff_t n) {
    const own_entry *entry = own_find(kind, 0, n);
    memset(line, 0, sizeof *line);
    line->kind = kind;
    line->n = n;
    line->entry = entry;
    if (entry && !entry->work) {
        line->apart = entry->apart;
        line->within = entry->within;
    }
    return entry != NULL;
}

/* The most cells of either array. */
static ptrdiff_t own_line_cells(const own_line *line) {
    return line->kind <= own_backward ? 2 * line->n : line->n + 2;
}

/* Whether it can be done. A listed size with no function that works in place runs on a copy. */
static int own_line_plan(own_line *line, any_arena *arena) {
    const own_entry *entry = line->entry;
    if (entry) {
        line->work[0] = (ptrdiff_t)entry->work;
        line->work[1] = line->work[0] + (entry->within ? 0 : any_room(own_line_cells(line)));
        return 1;
    }
#if $PLANS
#ifndef AMQFT_LISTED_ONLY
    return own_unlisted_plan(&line->plan, line->work, arena, line->kind, line->n);
#endif
#endif
    (void)arena;
    return 0;
}

/* The two arrays are the same, or do not overlap. */
static inline void own_line_run_in(const own_line *line, const $T *in, $T *out, $T *work) {
    const own_entry *entry = line->entry;
#if $PLANS
#ifndef AMQFT_LISTED_ONLY
    if (!entry) {
        own_unlisted_run(line->plan, line->kind, in, out, work);
        return;
    }
#endif
#endif
    const int within = in == out && entry->within;
    if (in == out && !within) {
        const ptrdiff_t cells = line->kind == own_r2c ? line->n : own_line_cells(line);
        in = (const $T *)memcpy(work, in, (size_t)cells * sizeof($T));
        work += any_room(own_line_cells(line));
    }
    if (entry->work)
        entry->workers[within](in, out, work);
    else
        (within ? entry->within : entry->apart)(in, out);
}

static AMQFT_NOINLINE void own_line_run_slowly(const own_line *line, const $T *in, $T *out) {
    own_scratch scratch;
    own_line_run_in(line, in, out, own_borrow_from(&scratch, line->work[in == out], line->reserve));
    own_give_back(&scratch);
}

static AMQFT_SPARE void own_line_run(const own_line *line, const $T *in, $T *out) {
    own_function *function = in == out ? line->within : line->apart;
    if (function)
        function(in, out);
#if $PLANS
#ifndef AMQFT_LISTED_ONLY
    else if (!line->work[1] && !line->entry)
        own_unlisted_run_kernel(line->plan, line->kind, in, out);
#endif
#endif
    else
        own_line_run_slowly(line, in, out);
}

/* Takes a reserve for that many cells, unless the stack has room for them. */
static own_reserve *own_reserve_for(any_arena *arena, ptrdiff_t cells) {
    if (cells <= (ptrdiff_t)($BYTES / sizeof($T)))
        return NULL;
    own_reserve *reserve = (own_reserve *)any_take(arena, 1, sizeof(own_reserve) + 64);
    (void)any_take(arena, cells, sizeof($T));
    if (reserve) {
        reserve->cells = cells;
        reserve->taken = 0;
    }
    return reserve;
}

/* Returns how many cells of tables the line must be filled with, or -1 if it cannot be done. */
static AMQFT_SPARE ptrdiff_t own_line_choose(own_line *line, int kind, ptrdiff_t n) {
    any_arena arena = any_arena_at(NULL, 0);
    const unsigned long long slack = arena.bytes;
    if (!own_line_start(line, kind, n))
        own_log_unlisted(kind, 0, n);
    if (!own_line_plan(line, &arena))
        return -1;
    (void)own_reserve_for(&arena, line->work[1]);
    if (arena.bytes > PTRDIFF_MAX / 2)
        return -1;
    return arena.bytes == slack ? 0 : (ptrdiff_t)(arena.bytes / sizeof($T));
}

/* The line may move afterwards, but not the tables. */
static AMQFT_SPARE void own_line_fill(own_line *line, $T *tables) {
    any_arena arena = any_arena_at(tables, 0);
    (void)own_line_plan(line, &arena);
    line->reserve = own_reserve_for(&arena, line->work[1]);
}
