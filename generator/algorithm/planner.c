/* Tries every sequence of factors against a cost model. The model is integer arithmetic on the
   options alone, so the choice is the same on every host. */
#include <limits.h>

#include "algorithm/factor.h"
#include "base/bits.h"

enum { DEFAULT_SCALAR_KERNEL = 16, DEFAULT_VECTOR_KERNEL = 32 };
enum { LARGEST_TILE = 64 }; /* vectors; a longer loop body gains nothing from being in a loop */

typedef struct {
    const Spec *spec;
    int largest, registers;
    Factoring trial, best;
    int least;
} Search;

/* Costs are hundredths of an instruction for each vector of data. These were fitted to the times of
   about a thousand factorings at all widths; see docs/performance.md. */
enum {
    PASS_COST = 60,
    LEAST_PASS_COST = 560,  /* loads and stores bound the smallest kernels */
    FIRST_SPILL_COST = 260, /* if all of the first kernel's values were spilled */
    LATER_SPILL_COST = 320,
    TILE_SPILL_COST = 80,
    NARROW_TILE_COST = 340, /* tiles that use half of each pair of cache lines, in a large array */
    LONG_TABLE_COST = 980,  /* twiddles as long as the data, when both overflow the first cache */
    CONFLICT_COST = 400,    /* for each further 8 rows that fall into one set of that cache */
};
enum { CACHE_BYTES = 32768, CACHE_WAYS = 8, WAY_BYTES = 4096, LINE_PAIR_BYTES = 128 };

static int kernel_cost(int points) {
    return 150 * log2_of(points) - 100 + 100 / points;
}

/* A quarter of the registers go to constants and passing values. */
static int spill_cost(const Search *search, int vectors, int full_cost) {
    bool split = search->trial.lanes == search->trial.width;
    int live = split ? 2 * vectors : vectors;
    int room = 3 * search->registers / 4;
    return live <= room ? 0 : full_cost - full_cost * room / live;
}

static int point_bytes(const Search *search) {
    return problem_element_bits(&search->spec->problem) / 8 *
           (search->spec->problem.layout == LAYOUT_SPLIT ? 1 : 2);
}

/* What a first kernel costs besides its arithmetic when it runs in a loop. */
static int tile_cost(const Search *search) {
    const Factoring *trial = &search->trial;
    int side = trial->factors[0];
    int points = complex_points(search->spec);
    int bytes = points * problem_element_bits(&search->spec->problem) / 4;
    int tiles = points > 2LL * side * side ? 2 : 1;
    int vectors = min_of(side, points / side) * side / trial->width * tiles;
    int cost = spill_cost(search, vectors, TILE_SPILL_COST);
    if (vectors > LARGEST_TILE)
        cost += LONG_TABLE_COST;
    if (bytes > CACHE_BYTES && side * point_bytes(search) < LINE_PAIR_BYTES)
        cost += NARROW_TILE_COST;
    if (bytes >= CACHE_BYTES && !factoring_has_short_tables(trial))
        cost += LONG_TABLE_COST;
    return cost;
}

static int vector_cost(const Search *search) {
    const Factoring *trial = &search->trial;
    int span = trial->factors[0];
    int cost = kernel_cost(span) + spill_cost(search, span, FIRST_SPILL_COST);
    if (trial->looped)
        cost += tile_cost(search);
    for (int i = 1; i < trial->count; span *= trial->factors[i++]) {
        int points = trial->factors[i];
        int twiddles = 300 - 300 / points;
        int rows_in_a_set = points * min_of(span * point_bytes(search), WAY_BYTES) / WAY_BYTES;
        cost += max_of(LEAST_PASS_COST, PASS_COST + twiddles + kernel_cost(points)) +
                spill_cost(search, points, LATER_SPILL_COST) +
                CONFLICT_COST * max_of(0, rows_in_a_set / CACHE_WAYS - 1);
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
    if (spec->problem.transform > RDFT || points < 2)
        return none;

    Search search = {
        .spec = spec, .registers = plan_registers(bits), .trial = none, .least = INT_MAX};
    search.largest = spec->settings.kernel ? spec->settings.kernel : DEFAULT_VECTOR_KERNEL;
    for (; bits >= BLOCK_BITS && search.trial.lanes == 1; bits /= 2) {
        int lanes = bits / problem_element_bits(&spec->problem);
        int width = spec->problem.layout == LAYOUT_SPLIT ? lanes : lanes / 2;
        if (width * width <= points && width <= search.largest)
            search.trial = (Factoring){.lanes = lanes, .width = width};
    }
    if (search.trial.lanes == 1) {
        if (!spec->settings.kernel && (spec->settings.loop || spec->settings.simd))
            search.largest = DEFAULT_SCALAR_KERNEL;
        else if (!spec->settings.kernel)
            return none;
        if (spec->problem.size <= search.largest)
            return none;
    }
    search.trial.looped =
        spec->settings.loop &&
        points > min_of(search.largest, DEFAULT_SCALAR_KERNEL * search.trial.width);
    try_factors(&search, points);
    return search.best;
}
