#pragma once

#include "any/kit.h"

/* The radices of a transform's passes, in the order that they run. */
typedef struct {
    int count;
    unsigned char radices[30]; /* places in the kit's list */
    double cost;
} any_factors;

typedef struct {
    const any_kit *kit;
    uint32_t n, points; /* in the transform, and of it in a vector */
    any_factors trial, best;
} any_search;

/* Whether a later pass that makes transforms of that many points has too large a table. */
static int any_is_large(ptrdiff_t points) {
    return points > (ptrdiff_t)(16384 / sizeof($T));
}

static int any_is_lean(const any_radix *radix, ptrdiff_t points) {
    return radix->costs[any_lean] && any_is_large(points);
}

/* A pass whose kernels take points `apart` from each other, in `blocks` rows of that many. The
   weights were fitted to the times of all factorings of 40 sizes, on a Zen 5. */
static double any_cost(const any_search *search, const any_radix *radix, int pass, uint32_t apart,
                       uint32_t blocks) {
    const uint32_t rounds = (apart + search->points - 1) / search->points;
    int each = 0; /* further cost of a vector */
    double once = 30;
#if $VECTORS
    const uint32_t size = (uint32_t)radix->radix, cached = 8192 / sizeof($T);
    const int straddles = apart % search->points != 0; /* its vectors straddle cache lines */
    if (pass == any_next) {
        each = 5 * straddles;
        if (apart * size > cached)
            each += size > 8 ? 5 : 2;
        if (any_is_large((ptrdiff_t)apart * radix->radix) && !radix->costs[any_lean])
            each += 8;
        if (size > 8 && apart % (cached / 8) == 0) /* its rows overflow a set of the first cache */
            each += 14;
    } else if (pass == any_first) {
        each = 3 * (straddles + (size % search->points != 0)) - 2 * (size > 16);
        if (search->n > 2 * cached) /* each kernel's results land far away */
            once += 19.0 * apart;
    }
#endif
    return ((double)(radix->costs[pass] + each * radix->radix) * rounds + 17) * blocks + once;
}

/* Tries the later passes that make a transform of n points from those of `done`. The large
   radices go first, where rows are close together, unless a small one can align the vectors. */
static void any_extend(any_search *search, uint32_t done, int from, double cost) {
    const uint32_t rest = search->n / done;
    any_factors *trial = &search->trial;
    if (search->best.count &&
        cost + (rest > 1 ? 5.0 * search->n / search->points : 0) >= search->best.cost)
        return;
    if (rest == 1) {
        search->best = *trial;
        search->best.cost = cost;
    }
    for (int i = from; i < search->kit->count && rest > 1; i++) {
        const any_radix *radix = search->kit->radices + i;
        const uint32_t size = (uint32_t)radix->radix;
        if (!radix->costs[any_next] || rest % size)
            continue;
        trial->radices[trial->count++] = (unsigned char)i;
        any_extend(search, done * size, done % search->points && trial->count == 2 ? 0 : i,
                   cost + any_cost(search, radix, any_next, done, rest / size));
        trial->count--;
    }
}

/* What is left of n without the factors that later passes can take. */
static uint32_t any_rough_part(const any_kit *kit, uint32_t n) {
    for (const any_radix *radix = kit->radices + kit->count; radix-- > kit->radices;)
        while (radix->costs[any_next] && n % (uint32_t)radix->radix == 0)
            n /= (uint32_t)radix->radix;
    return n;
}

/* The cheapest passes, or none if the kit cannot do n. The first radix is a multiple of `unit`. */
static any_factors any_factor(const any_kit *kit, ptrdiff_t n, int first, int unit) {
    const uint32_t rough = any_rough_part(kit, (uint32_t)n);
    any_search search = {kit, (uint32_t)n, 1, {1, {0}, 0}, {0, {0}, 0}};
    if (first == any_first)
        search.points = (uint32_t)kit->points;
    for (int i = 0; i < kit->count; i++) {
        const any_radix *radix = kit->radices + i;
        const uint32_t size = (uint32_t)radix->radix, kernels = search.n / size;
        if (!radix->costs[first] || kernels * size != search.n || kernels < search.points ||
            size % rough || radix->radix % unit)
            continue;
        search.trial.radices[0] = (unsigned char)i;
        any_extend(&search, size, 0, any_cost(&search, radix, first, kernels, 1));
    }
    return search.best;
}
