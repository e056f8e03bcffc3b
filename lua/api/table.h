#pragma once

#include "lint.h"

enum { $KINDS };

typedef struct {
    long n, rows; /* the last two lengths; rows is 0 in one dimension */
    int kind;
    own_function *apart, *within; /* out of place and in place; one may be NULL */
    long planes[2];               /* the lengths before those, from the inside out; or 0 */
    long work;                    /* cells that those two take from the heap */
    own_worker *workers[2];       /* if they do, the same with the cells as an argument */
} own_entry;

static const own_entry own_table[$COUNT] = {$ROWS};

/* NULL if that size is not listed. */
static const own_entry *own_find_volume(int kind, ptrdiff_t volumes, ptrdiff_t planes,
                                        ptrdiff_t rows, ptrdiff_t n) {
    const own_entry *entry = own_table, *end = own_table + $COUNT;
    for (ptrdiff_t left = $COUNT; left > 1; left -= left / 2)
        if (entry[left / 2 - 1].n < n)
            entry += left / 2;
    for (; entry < end && entry->n <= n; entry++)
        if (entry->n == n && entry->rows == rows && entry->kind == kind &&
            entry->planes[0] == planes && entry->planes[1] == volumes)
            return entry;
    return NULL;
}

static const own_entry *own_find(int kind, ptrdiff_t rows, ptrdiff_t n) {
    return own_find_volume(kind, 0, 0, rows, n);
}
