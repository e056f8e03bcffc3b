#include "method/target.h"

#include "base/pool.h"

#define DESKTOP_CACHES \
    .first_cache = 32768, .second_cache = 1 << 20, .way_bytes = 4096, .ways = 8, \
    .instructions = 1300

/* The charges for columns that go by lines of the cache, of which a vector has so many bits. */
#define COLUMNS(bits) \
    [COST_THRASH] = 3, [COST_CROWD] = 0.3, [COST_COLUMN] = 0.17 * (bits) / 256, \
    [COST_FAR_COLUMN] = 0.3 * (bits) / 256, [COST_STRIP] = 3, [COST_FAR_STRIP] = 25

/* Enough to outweigh any gain in speed. */
#define UNWANTED [COST_UNWANTED] = 1e4

const Target targets[] = {
    {.name = "512",
     .bits = 512,
     .registers = 32,
     .reach = 144,
     DESKTOP_CACHES,
     .weights =
         {
#include "method/weights_512.def"
             UNWANTED}},
    {.name = "256",
     .bits = 256,
     .registers = 16,
     .reach = 16,
     DESKTOP_CACHES,
     .weights =
         {
#include "method/weights_256.def"
             UNWANTED}},
    /* An instruction weighs 0.3, as in scalar code, and most loads and stores move two vectors. A
       middle pass spills less, as it needs no pairs of neighbouring registers. */
    {.name = "aarch64",
     .bits = 128,
     .registers = 32,
     .reach = 48,
     .aarch64 = true,
     DESKTOP_CACHES,
     .weights = {[COST_OPERATION] = 0.3,
                 [COST_SHUFFLE] = 0.45,
                 [COST_CROSSING] = 0.3,
                 [COST_LOAD] = 0.21,
                 [COST_STORE] = 0.21,
                 [COST_CONSTANT] = 0.15,
                 [COST_MISALIGNED] = 0.15,
                 [COST_RAGGED] = 1.8,
                 [COST_SPILL] = 0.4,
                 [COST_MIDDLE_SPILL] = -0.2,
                 [COST_ROUND] = 1.2,
                 [COST_STAGE] = 2.4,
                 [COST_SECOND_LEVEL] = 0.03,
                 [COST_SECOND_TABLE] = 0.09,
                 [COST_THIRD_LEVEL] = 0.15,
                 [COST_CONFLICT] = 0.15,
                 [COST_SCATTER] = 0.6,
                 [COST_PARKED] = 0.8,
                 [COST_CODE] = 0.036,
                 [COST_FETCH] = 0.09,
                 COLUMNS(128),
                 UNWANTED}},
    {.name = "128",
     .bits = 128,
     .registers = 16,
     DESKTOP_CACHES,
     .weights = {[COST_OPERATION] = 0.3,
                 [COST_SHUFFLE] = 0.3,
                 [COST_CROSSING] = 0.3,
                 [COST_LOAD] = 0.1,
                 [COST_STORE] = 0.1,
                 [COST_MISALIGNED] = 0.05,
                 [COST_SPILL] = 0.1,
                 [COST_ROUND] = 2,
                 [COST_STAGE] = 2,
                 [COST_SECOND_LEVEL] = 0.05,
                 [COST_SECOND_TABLE] = 0.2,
                 [COST_THIRD_LEVEL] = 0.2,
                 [COST_CONFLICT] = 0.5,
                 [COST_SCATTER] = 2,
                 [COST_PARKED] = 0.2,
                 [COST_CODE] = 0.4,
                 [COST_FETCH] = 0.3,
                 COLUMNS(128),
                 UNWANTED}},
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
                 [COST_SPILL] = 2,
                 [COST_ROUND] = 3,
                 [COST_STAGE] = 10,
                 [COST_PARKED] = 2,
                 [COST_CODE] = 1,
                 UNWANTED}},
    {.name = "0",
     .registers = 16,
     DESKTOP_CACHES,
     .weights = {[COST_OPERATION] = 0.3,
                 [COST_LOAD] = 0.15,
                 [COST_STORE] = 0.25,
                 [COST_CONSTANT] = 0.15,
                 [COST_SPILL] = 0.05,
                 [COST_ROUND] = 1,
                 [COST_STAGE] = 8,
                 [COST_SECOND_LEVEL] = 0.05,
                 [COST_SECOND_TABLE] = 0.05,
                 [COST_THIRD_LEVEL] = 0.15,
                 [COST_CONFLICT] = 0.05,
                 [COST_CODE] = 0.3,
                 [COST_FETCH] = 0.3,
                 COLUMNS(64),
                 UNWANTED}},
};

const int target_count = COUNT_OF(targets);

const Target *target_of_width(int bits) {
    const Target *target = targets;
    while ((target->bits != bits || target->aarch64) && target->bits)
        target++;
    return target;
}
