#include "method/target.h"

#include "base/pool.h"

#define DESKTOP_CACHES \
    .first_cache = 32768, .second_cache = 1 << 20, .way_bytes = 4096, .ways = 8, \
    .instructions = 2000

/* Enough to outweigh any gain in speed. */
#define UNWANTED [COST_UNWANTED] = 1e4

const Target targets[] = {
    {.name = "512",
     .bits = 512,
     .registers = 32,
     DESKTOP_CACHES,
     .weights = {0.3, 0.3, 0.35, 0.15, 0.4, 0.15, 0.5, 0.1, 1, 8, 0.5, 0.5, 1, 0.5, 0.5, 0.02, 0.3,
                 UNWANTED}},
    {.name = "256",
     .bits = 256,
     .registers = 16,
     DESKTOP_CACHES,
     .weights = {0.3, 0.3, 0.35, 0.15, 0.25, 0.15, 0.2, 0.1, 1, 8, 0.25, 0.25, 0.5, 0.3, 0.4, 0.02,
                 0.3, UNWANTED}},
    {.name = "128",
     .bits = 128,
     .registers = 16,
     DESKTOP_CACHES,
     .weights = {0.3, 0.3, 0.3, 0.15, 0.25, 0.15, 0.1, 0.1, 1, 8, 0.12, 0.12, 0.25, 0.2, 0.4, 0.3,
                 0.3, UNWANTED}},
    /* It has no caches to speak of, and every instruction takes its turn. Shuffles become part of
       its complex operations, loads and stores. */
    {.name = "helium",
     .bits = 128,
     .registers = 8,
     .helium = true,
     .first_cache = 1 << 30,
     .second_cache = 1 << 30,
     .way_bytes = 1 << 30,
     .ways = 1,
     .instructions = 1 << 30,
     .weights = {[COST_OPERATION] = 1,
                 [COST_LOAD] = 1,
                 [COST_STORE] = 1,
                 [COST_CONSTANT] = 0.5,
                 [COST_SPILL] = 2, [COST_ROUND] = 3,
                 [COST_STAGE] = 10,
                 [COST_PARKED] = 2,
                 [COST_CODE] = 1,
                 UNWANTED}},
    {.name = "0",
     .registers = 16,
     DESKTOP_CACHES,
     .weights = {0.3, 0, 0, 0.15, 0.25, 0.15, 0, 0.05, 1, 8, 0.05, 0.05, 0.15, 0.05, 0, 0.3, 0.3,
                 UNWANTED}},
};

const int target_count = COUNT_OF(targets);

const Target *target_of_width(int bits) {
    const Target *target = targets;
    while (target->bits != bits && target->bits)
        target++;
    return target;
}
