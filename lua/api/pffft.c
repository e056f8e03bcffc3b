#include "api/pffft.h"
#include "api/line.h"
#include "api/memory.h"

/* Its tables and its reserve follow it. */
struct $SETUP {
    own_line lines[2]; /* by direction */
    size_t cells;
    int real;
};

static int own_first_kind(pffft_transform_t transform) {
    return transform == PFFFT_REAL ? own_r2c : own_forward;
}

$SETUP *$X_new_setup(int N, pffft_transform_t transform) {
    const int kind = own_first_kind(transform);
    own_line lines[2];
    if ((transform == PFFFT_REAL && N % 2) || own_line_choose(lines, kind, N) < 0)
        return NULL;
    /* The two directions share a plan, and a reserve that is enough for either. */
    any_arena arena = any_arena_at(NULL, sizeof($SETUP));
    (void)own_line_start(lines + 1, kind + 1, N);
    (void)own_line_plan(lines + 1, &arena);
    const ptrdiff_t work = lines[lines[1].work[1] > lines[0].work[1]].work[1];
    (void)own_reserve_for(&arena, work);
    $SETUP *setup = ($SETUP *)malloc((size_t)arena.bytes);
    if (!setup)
        return NULL;
    arena = any_arena_at(setup, sizeof *setup);
    (void)own_line_plan(lines + 1, &arena);
    lines[0].plan = lines[1].plan;
    lines[0].reserve = lines[1].reserve = own_reserve_for(&arena, work);
    memcpy(setup->lines, lines, sizeof lines);
    setup->real = transform == PFFFT_REAL;
    setup->cells = setup->real ? (size_t)N : 2 * (size_t)N;
    return setup;
}

void $X_destroy_setup($SETUP *setup) {
    free(setup);
}

/* NOLINTBEGIN(readability-non-const-parameter): the prototypes are the library's */

void $X_transform($SETUP *setup, const $T *input, $T *output, $T *work,
                  pffft_direction_t direction) {
    (void)work;
    own_line_run(setup->lines + (direction != PFFFT_FORWARD), input, output);
}

void $X_transform_ordered($SETUP *setup, const $T *input, $T *output, $T *work,
                          pffft_direction_t direction) {
    (void)work;
    own_line_run(setup->lines + (direction != PFFFT_FORWARD), input, output);
}

/* NOLINTEND(readability-non-const-parameter) */

void $X_zreorder($SETUP *setup, const $T *input, $T *output, pffft_direction_t direction) {
    (void)direction;
    memmove(output, input, setup->cells * sizeof($T));
}

/* At -O2, GCC makes vector code only of a loop whose count it knows to fill whole vectors. */
void $X_zconvolve_accumulate($SETUP *setup, const $T *a, const $T *b, $T *ab, $T scaling) {
    $T first = ab[0], last = ab[1];
    first += a[0] * b[0] * scaling;
    last += a[1] * b[1] * scaling;
    size_t points = setup->cells / 2, most = points / 16 * 16;
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC ivdep
#endif
    for (size_t k = 0; k < most; k++) {
        $T re = a[2 * k] * b[2 * k] - a[2 * k + 1] * b[2 * k + 1];
        $T im = a[2 * k] * b[2 * k + 1] + a[2 * k + 1] * b[2 * k];
        ab[2 * k] += re * scaling;
        ab[2 * k + 1] += im * scaling;
    }
    for (size_t k = most; k < points; k++) {
        $T re = a[2 * k] * b[2 * k] - a[2 * k + 1] * b[2 * k + 1];
        $T im = a[2 * k] * b[2 * k + 1] + a[2 * k + 1] * b[2 * k];
        ab[2 * k] += re * scaling;
        ab[2 * k + 1] += im * scaling;
    }
    if (setup->real)
        ab[0] = first, ab[1] = last;
}

void $X_zconvolve_no_accu($SETUP *setup, const $T *a, const $T *b, $T *ab, $T scaling) {
    $T first = a[0] * b[0] * scaling, last = a[1] * b[1] * scaling;
    size_t points = setup->cells / 2, most = points / 16 * 16;
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC ivdep
#endif
    for (size_t k = 0; k < most; k++) {
        $T re = a[2 * k] * b[2 * k] - a[2 * k + 1] * b[2 * k + 1];
        $T im = a[2 * k] * b[2 * k + 1] + a[2 * k + 1] * b[2 * k];
        ab[2 * k] = re * scaling;
        ab[2 * k + 1] = im * scaling;
    }
    for (size_t k = most; k < points; k++) {
        $T re = a[2 * k] * b[2 * k] - a[2 * k + 1] * b[2 * k + 1];
        $T im = a[2 * k] * b[2 * k + 1] + a[2 * k + 1] * b[2 * k];
        ab[2 * k] = re * scaling;
        ab[2 * k + 1] = im * scaling;
    }
    if (setup->real)
        ab[0] = first, ab[1] = last;
}

/* With -N any every size has a setup. But callers choose their sizes by these functions, and step
   by the least, so the answers are the library's, and the listed sizes. */
int $X_is_valid_size(int N, pffft_transform_t transform) {
#if $PLANS
#ifndef AMQFT_LISTED_ONLY
    const int unit = transform == PFFFT_REAL ? 32 : 16;
    int rest = N > 0 && N % unit == 0 && any_is_size((unsigned long long)N) ? N / unit : 7;
    for (int factor = 2; factor <= 5; factor++)
        while (rest % factor == 0)
            rest /= factor;
    if (rest == 1)
        return 1;
#endif
#endif
    return own_find(own_first_kind(transform), 0, N) != NULL;
}

int $X_nearest_transform_size(int N, pffft_transform_t transform, int higher) {
#if $PLANS
#ifndef AMQFT_LISTED_ONLY
    const int limit = 1 << 27, step = higher ? 1 : -1;
    for (int n = N < 1 ? 1 : N < limit || higher ? N : limit; n >= 1 && n <= limit; n += step)
        if ($X_is_valid_size(n, transform))
            return n;
    if (!higher)
        return $X_min_fft_size(transform);
#endif
#endif
    long nearest = 0;
    for (size_t i = 0; i < sizeof own_table / sizeof *own_table; i++) {
        const own_entry *entry = own_table + i;
        if (entry->kind == own_first_kind(transform) &&
            (higher ? entry->n >= N && !nearest : entry->n <= N))
            nearest = entry->n;
    }
    return (int)nearest;
}

int $X_min_fft_size(pffft_transform_t transform) {
    return $X_nearest_transform_size(1, transform, 1);
}

int $X_next_power_of_two(int N) {
    unsigned power = 1;
    while (N > 0 && power < (unsigned)N)
        power *= 2;
    return N > 0 ? (int)power : 0;
}

int $X_is_power_of_two(int N) {
    return N > 0 && (N & (N - 1)) == 0;
}

/* The library's usual answer, from which callers work out sizes and alignments. */
int $X_simd_size(void) {
    return 4;
}

const char *$X_simd_arch(void) {
    return "amqft";
}

void *$X_aligned_malloc(size_t nb_bytes) {
    return own_allocate(nb_bytes);
}

void $X_aligned_free(void *block) {
    own_release(block);
}
