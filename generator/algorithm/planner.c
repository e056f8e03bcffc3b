/* Tries every sequence of factors against a cost model. The model is integer arithmetic on the
   options alone, so the choice is the same on every host. */
#include <limits.h>
#include <stdlib.h>

#include "algorithm/factor.h"
#include "base/bits.h"

enum { DEFAULT_SCALAR_KERNEL = 16, DEFAULT_VECTOR_KERNEL = 32 };

typedef struct {
    const Spec *spec;
    int largest, registers;
    Factoring trial, best;
    int least;
} Search;

/* Costs are hundredths of an instruction for each vector of data. */
static int kernel_cost(int points) {
    return points == 1 ? 0 : 150 * log2_of(points) - 100 + 100 / points;
}

static int twiddle_cost(int points) {
    return 300 - 300 / points;
}

/* The share of the live values that finds no register goes to the stack and back. */
static int spill_cost(const Search *search, int vectors) {
    int live = vectors * search->trial.lanes / search->trial.width == vectors ? 2 * vectors : vectors;
    return live < search->registers ? 0 : 600 - 450 * search->registers / live;
}

static int vector_cost(const Search *search) {
    const Factoring *trial = &search->trial;
    int first = trial->factors[0];
    int cost = kernel_cost(first) + spill_cost(search, trial->looped ? 2 * first * first / trial->width : first);
    for (int i = 1; i < trial->count; i++) {
        int points = trial->factors[i];
        cost += kernel_cost(points) + twiddle_cost(points) + spill_cost(search, points) + 200;
    }
    return cost;
}

/* Scalar code takes as few kernels as it may, of even sizes. The largest comes last, where in fixed
   point it averages the rounding noise of the others. */
static int scalar_cost(const Search *search) {
    const Factoring *trial = &search->trial;
    int cost = trial->looped && trial->factors[0] > 1 ? INT_MAX / 2 : 0;
    for (int i = 0; i < trial->count; i++)
        cost += 100000 + trial->factors[i];
    return cost;
}

/* Of equal costs the first wins, which has the small factors first. */
static void try_factors(Search *search, int remaining) {
    Factoring *trial = &search->trial;
    bool first = trial->count == 0;
    if (remaining == 1 && !first) {
        int cost = trial->lanes == 1 ? scalar_cost(search) : vector_cost(search);
        if (cost < search->least) {
            search->least = cost;
            search->best = *trial;
        }
        return;
    }
    /* The first kernel's results are transposed in square tiles. */
    int largest = min_of(search->largest, first ? remaining / trial->width : remaining);
    int smallest = first && (trial->looped || trial->width > 1) ? trial->width : 2;
    for (int factor = min_of(smallest, largest); factor <= largest; factor *= 2) {
        trial->factors[trial->count++] = factor;
        try_factors(search, remaining / factor);
        trial->count--;
    }
}

Factoring factoring_choose(const Spec *spec, int bits) {
    Factoring none = {.lanes = 1, .width = 1};
    int points = complex_points(spec);
    if (spec->transform > RDFT || points < 2)
        return none;

    Search search = {.spec = spec, .registers = plan_registers(bits), .trial = none, .least = INT_MAX};
    search.largest = spec->kernel ? spec->kernel : DEFAULT_VECTOR_KERNEL;
    for (; bits >= BLOCK_BITS && search.trial.lanes == 1; bits /= 2) {
        int lanes = bits / spec_element_bits(spec);
        int width = spec->layout == LAYOUT_SPLIT ? lanes : lanes / 2;
        if (width * width <= points && width <= search.largest)
            search.trial = (Factoring){.lanes = lanes, .width = width};
    }
    if (search.trial.lanes == 1) {
        if (!spec->kernel && (spec->loop || spec->simd))
            search.largest = DEFAULT_SCALAR_KERNEL;
        else if (!spec->kernel)
            return none;
        if (spec->size <= search.largest)
            return none;
    }
    search.trial.looped = spec->loop && points > min_of(search.largest, DEFAULT_SCALAR_KERNEL * search.trial.width);
    if (getenv("FACTORS") && search.trial.lanes > 1) { /* TUNE */
        char *s = getenv("FACTORS"); /* TUNE */
        while (*s) { search.trial.factors[search.trial.count++] = (int)strtol(s, &s, 10); s += *s != 0; } /* TUNE */
        return search.trial; /* TUNE */
    } /* TUNE */
    try_factors(&search, points);
    return search.best;
}
