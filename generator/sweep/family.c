#include "sweep/family.h"

#include "base/bits.h"
#include "base/map.h"
#include "base/pool.h"

static uint64_t form_of(const Round *round, const Cover covers[2]) {
    uint64_t form = (uint64_t)covers[READ].count;
    for (int spot = 0; spot < round->vectors[READ] * round->lanes; spot++)
        form = hash_mix(form, (uint64_t)covers[READ].places[spot] + 1);
    for (int i = 0; i < covers[READ].count + covers[WRITTEN].count; i++) {
        const Access *access = access_of(covers, i);
        form = hash_mix(form, (uint64_t)address_array(access->at) << 32 | access->mask);
        for (int lane = 0; lane < round->lanes && i >= covers[READ].count; lane++)
            form = hash_mix(form, (uint64_t)access->spots[lane] + 1);
    }
    for (int slot = 0; slot < round->slots[WRITTEN]; slot++)
        form = hash_mix(form, round->squaring[slot]);
    return form;
}

/* A new family takes over the covers. */
static Family *family_of(Families *all, const Round *round, Cover covers[2], Counters counters) {
    uint64_t form = form_of(round, covers);
    for (int i = 0; i < all->count; i++)
        if (all->families[i].form == form)
            return &all->families[i];
    Family *family = APPEND(all->families, all->count);
    *family = (Family){.form = form,
                       .first = counters,
                       .numbers = pool_allocate((size_t)round->constant_count, sizeof(Number *)),
                       .changes = NEW(bool, round->constant_count)};
    for (int side = READ; side <= WRITTEN; side++) {
        family->covers[side] = covers[side];
        covers[side] = (Cover){0};
    }
    return family;
}

static void note_cells(Family *family, const Cover covers[2]) {
    size_t count = (size_t)family_access_count(family);
    family->cells = pool_reserve(family->cells, ((size_t)family->rounds + 1) * count, sizeof(int));
    for (size_t i = 0; i < count; i++)
        family->cells[(size_t)family->rounds * count + i] =
            address_cell(access_of(covers, (int)i)->at);
}

/* Constant i has `entries` rounds' numbers so far. */
static void note_constant(Family *family, const Round *round, int i, size_t entries) {
    size_t lanes = (size_t)round->lanes;
    const Number *now = round->numbers + (size_t)i * lanes;
    bool fresh = !family->changes[i];
    if (fresh && entries && memcmp(now, family->numbers[i], lanes * sizeof *now) == 0)
        return;
    Number *list = pool_reserve(family->numbers[i], (entries + 1) * lanes, sizeof *list);
    for (size_t before = 1; before < entries && fresh; before++)
        memcpy(list + before * lanes, list, lanes * sizeof *list);
    memcpy(list + entries * lanes, now, lanes * sizeof *list);
    family->numbers[i] = list;
    family->changes[i] = entries > 0;
}

LoopSet family_table_loops(const Round *round, const ShareNest *nest, int constant) {
    unsigned table =
        constant < round->constant_count - round->sweep->coarse_count ? FINE_TABLE : COARSE_TABLE;
    LoopSet loops = 0;
    for (int i = 0; i < nest->count; i++)
        if (nest->loops[i].tables & table && nest->loops[i].count > 1)
            loops |= (LoopSet)1 << i;
    return loops & ~nest->listed;
}

/* Those of one table, first..end-1. With `set`, the round is that of the counters already. */
static void note_constants(Family *family, Round *round, const ShareNest *nest, Counters counters,
                           int first, int end, bool set) {
    LoopSet loops = family_table_loops(round, nest, first);
    size_t entries = (size_t)family->rounds;
    for (int i = 0; i < nest->count; i++)
        entries *= loops >> i & 1 ? (size_t)nest->loops[i].count : 1;
    for (bool more = first < end; more; more = counters_advance(&counters, nest, loops)) {
        if (!set)
            round_set(round, nest, &counters);
        for (int i = first; i < end; i++)
            note_constant(family, round, i, entries);
        entries++;
        set = false;
    }
}

/* One cover serves all rounds of the loops that are not listed, so what a load takes along must be
   there in their last round too. Sets the round to the counters, and returns how far its cells
   then travel. `last` has room for their addresses. */
static Bounds set_with_bounds(Round *round, const ShareNest *nest, const Counters *counters,
                              const Caller *caller, Address *last) {
    Bounds bounds = {caller, 0, 0};
    int spots = round->vectors[READ] * round->lanes;
    Counters end = *counters;
    bool travels = false;
    for (int i = 0; i < nest->count; i++)
        if (!(nest->listed >> i & 1) && nest->loops[i].count > 1) {
            end.of[i] = nest->loops[i].count - 1;
            travels = round->lanes > 1;
        }
    if (travels) {
        round_set(round, nest, &end);
        memcpy(last, round->at[READ], (size_t)spots * sizeof *last);
    }
    round_set(round, nest, counters);
    for (int spot = 0; spot < spots && travels; spot++) {
        bounds.back = min_of(bounds.back, (int)(last[spot] - round->at[READ][spot]));
        bounds.ahead = max_of(bounds.ahead, (int)(last[spot] - round->at[READ][spot]));
    }
    return bounds;
}

/* Vectors that overlap write a result twice, which an output that accumulates cannot take. Its view
   is uneven, so all such rounds are listed. */
static void drop_repeats(Round *round, const Caller *caller, Map *written) {
    for (int spot = 0; spot < round->vectors[WRITTEN] * round->lanes; spot++) {
        Address *at = &round->at[WRITTEN][spot];
        if (*at < 0 || !caller_accumulates(caller, address_array(*at)))
            continue;
        int *seen = map_slot(written, (uint64_t)*at);
        *at = *seen == MAP_ABSENT ? *at : NOTHING;
        *seen = 0;
    }
}

Families families_of(Round *round, const ShareNest *nest, const Caller *caller) {
    Families all = {0};
    Address *last = NEW(Address, round->vectors[READ] * round->lanes);
    Cover covers[2] = {{0}, {0}};
    Counters counters = {{0}};
    int fine = round->constant_count - round->sweep->coarse_count;
    Map written = {0};
    do {
        Bounds bounds = set_with_bounds(round, nest, &counters, caller, last);
        drop_repeats(round, caller, &written);
        cover_loads(&covers[READ], round, round->at[READ], &bounds);
        cover_stores(&covers[WRITTEN], round, caller);
        Family *family = family_of(&all, round, covers, counters);
        note_cells(family, family->rounds ? covers : family->covers);
        note_constants(family, round, nest, counters, 0, fine, true);
        note_constants(family, round, nest, counters, fine, round->constant_count, false);
        family->rounds++;
    } while (counters_advance(&counters, nest, nest->listed));
    cover_free(&covers[READ]);
    cover_free(&covers[WRITTEN]);
    map_free(&written);
    pool_free(last);
    return all;
}

void families_free(Families *all) {
    for (Family *family = all->families; family < all->families + all->count; family++) {
        cover_free(&family->covers[READ]);
        cover_free(&family->covers[WRITTEN]);
        pool_free((void *)family->numbers);
        pool_free(family->changes);
    }
    pool_free(all->families);
}
