/* Each family of a share becomes a draft. Its loops are those of the share, but that the listed
   ones become one loop over the family's rounds. Accesses that move alike share a cursor. */
#include "sweep/looped.h"

#include "base/bits.h"
#include "base/pool.h"
#include "problem/ends.h"
#include "sweep/family.h"
#include "sweep/lanes.h"
#include "sweep/unrolled.h"

/* A draft in the making. */
typedef struct {
    Draft draft;
    const Schedule *schedule;
    const Caller *caller;
    const ShareNest *nest;
    Round *round;
    const Family *family;
    int loop_of[MAX_SHARE_LOOPS]; /* the draft's loop for each of the share's, or NO_LOOP */
} Drafting;

static void add_loops(Drafting *drafting) {
    const ShareNest *nest = drafting->nest;
    Draft *draft = &drafting->draft;
    for (int i = 0; i < nest->count; i++) {
        bool listed = nest->listed >> i & 1;
        bool opens_list = listed && !(i > 0 && nest->listed >> (i - 1) & 1);
        int rounds = opens_list ? drafting->family->rounds : listed ? 1 : nest->loops[i].count;
        drafting->loop_of[i] = listed || rounds == 1 ? NO_LOOP : draft->loop_count;
        if (opens_list && rounds > 1)
            draft->listed = draft->loop_count;
        if (rounds > 1)
            draft->loops[draft->loop_count++] = rounds;
    }
}

static int first_lane(const Access *access) {
    int lane = 0;
    while (access->spots[lane] < 0)
        lane++;
    return lane;
}

/* How far an access lies from its first place in the round that is set. */
static int moved(const Drafting *drafting, int index) {
    const Access *access = access_of(drafting->family->covers, index);
    const Address *at = drafting->round->at[index >= drafting->family->covers[READ].count];
    int first = first_lane(access);
    Address start = at[access->spots[first]] - first;
    for (int lane = first; lane < drafting->round->lanes; lane++)
        ENSURE(access->spots[lane] < 0 || at[access->spots[lane]] == start + lane);
    return (int)(start - access->at);
}

/* Each access as a cursor of its own, without offsets. The views give the strides, and the last
   round shows a view that is not as even as it says. */
static Cursor *access_cursors(const Drafting *drafting) {
    const Schedule *schedule = drafting->schedule;
    const Family *family = drafting->family;
    int count = family_access_count(family);
    Cursor *cursors = NEW(Cursor, count);
    int *travel = NEW(int, count);
    Counters last = family->first;
    for (int i = 0; i < drafting->nest->count; i++) {
        int loop = drafting->loop_of[i];
        if (loop == NO_LOOP)
            continue;
        Counters next = family->first;
        next.of[i] = 1;
        last.of[i] = drafting->draft.loops[loop] - 1;
        round_set(drafting->round, drafting->nest, &next);
        for (int j = 0; j < count; j++) {
            cursors[j].strides[loop] = moved(drafting, j);
            travel[j] += last.of[i] * cursors[j].strides[loop];
        }
    }
    round_set(drafting->round, drafting->nest, &last);
    for (int j = 0; j < count; j++) {
        ENSURE(moved(drafting, j) == travel[j]);
        /* The regions of the work area are one array in the end. */
        int region = address_array(access_of(family->covers, j)->at) - schedule->arrays;
        cursors[j].array = schedule->arrays + min_of(region, 0);
        cursors[j].start = family->cells[j] + (region < 0 ? 0 : schedule->regions[region].offset);
    }
    pool_free(travel);
    return cursors;
}

/* From an access's place in the family's first round to that in another. */
static int offset_in_round(const Family *family, int access, int round) {
    return family->cells[(size_t)round * (size_t)family_access_count(family) + (size_t)access] -
           family->cells[access];
}

static bool moves_with(const Family *family, int access, const Cursor *own, const Cursor *cursor) {
    if (own->array != cursor->array ||
        memcmp(own->strides, cursor->strides, sizeof own->strides) != 0)
        return false;
    for (int round = 1; round < family->rounds; round++)
        if (offset_in_round(family, access, round) != cursor->offsets[round])
            return false;
    return true;
}

static bool stands_still(const Family *family, const Cursor *cursor) {
    for (int round = 1; round < family->rounds; round++)
        if (cursor->offsets[round])
            return false;
    return memcmp(cursor->strides, (int[MAX_LOOPS]){0}, sizeof cursor->strides) == 0;
}

/* A cursor stands at the lowest cell that it reaches, or at 0 if it never moves. */
static int cursor_of(Draft *draft, const Family *family, int access, const Cursor *own) {
    int index = 0;
    while (index < draft->cursor_count && !moves_with(family, access, own, &draft->cursors[index]))
        index++;
    int lowest = own->start + __builtin_ctz(access_of(family->covers, access)->mask);
    if (index == draft->cursor_count) {
        Cursor *fresh = APPEND(draft->cursors, draft->cursor_count);
        *fresh = *own;
        fresh->offsets = family->rounds > 1 ? NEW(int, family->rounds) : NULL;
        for (int round = 1; round < family->rounds; round++)
            fresh->offsets[round] = offset_in_round(family, access, round);
        fresh->start = stands_still(family, fresh) ? 0 : lowest;
    }
    draft->cursors[index].start = min_of(draft->cursors[index].start, lowest);
    return index;
}

/* Returns the graph's cell for each access. */
static int *make_cells(Drafting *drafting) {
    const Family *family = drafting->family;
    Draft *draft = &drafting->draft;
    Graph *graph = draft->graph;
    Cursor *own = access_cursors(drafting);
    int *cells = NEW(int, family_access_count(family));
    for (int i = 0; i < family_access_count(family); i++)
        cells[i] = cursor_of(draft, family, i, &own[i]);
    for (int i = 0; i < family_access_count(family); i++) {
        Cell cell = {cells[i], own[i].start - draft->cursors[cells[i]].start,
                     access_of(family->covers, i)->mask, false};
        cells[i] = 0;
        while (cells[i] < graph->cell_count && !cell_equals(graph->cells[cells[i]], cell))
            cells[i]++;
        if (cells[i] == graph->cell_count)
            graph_cell(graph, cell);
        graph->cells[cells[i]].hosts |= i >= family->covers[READ].count &&
                                        cell.mask == lane_mask(graph->lanes) &&
                                        (own[i].array >= drafting->schedule->arrays ||
                                         ends_output_is_room(drafting->caller->problem));
    }
    pool_free(own);
    return cells;
}

static Digit digit_of(const Draft *draft, int loop) {
    Digit digit = {1, draft->loops[loop]};
    while (++loop < draft->loop_count)
        digit.step *= draft->loops[loop];
    return digit;
}

static Constant make_constant(const Drafting *drafting, int index) {
    const Family *family = drafting->family;
    Digit digits[MAX_LOOPS];
    int count = 0;
    if (family->rounds > 1)
        digits[count++] = digit_of(&drafting->draft, drafting->draft.listed);
    LoopSet loops = family_table_loops(drafting->round, drafting->nest, index);
    for (int i = 0; i < drafting->nest->count; i++)
        if (loops >> i & 1)
            digits[count++] = digit_of(&drafting->draft, drafting->loop_of[i]);
    Constant constant = constant_over(family->numbers[index], digits,
                                      family->changes[index] ? count : 0, drafting->round->lanes);
    pool_free(family->numbers[index]);
    return constant;
}

static void load_vectors(Graph *graph, const Round *round, const Family *family, const int *cells,
                         int block, Value *read) {
    Value *loads = NEW(Value, graph->cell_count);
    graph_step(graph, "transposition", "", 0, PHASE_NONE);
    for (int i = 0; i < round->vectors[READ]; i++) {
        Source sources[MAX_LANES];
        for (int lane = 0; lane < round->lanes; lane++) {
            int place = family->covers[READ].places[i * round->lanes + lane];
            sources[lane] =
                (Source){ZERO, round->at[READ][i * round->lanes + lane] == IDLE ? ANY_LANE : 0};
            if (place < 0)
                continue;
            int cell = cells[place / MAX_LANES];
            loads[cell] = loads[cell] != ZERO ? loads[cell] : graph_input(graph, cell);
            sources[lane] = (Source){loads[cell], place % MAX_LANES};
        }
        read[i] = lanes_gather(graph, sources, block);
    }
    pool_free(loads);
}

static void store_vectors(Graph *graph, const Cover *cover, const int *cells, int block,
                          const Value *written) {
    bool *stored = NEW(bool, graph->cell_count);
    graph_step(graph, "transposition", "", 0, PHASE_NONE);
    for (int i = 0; i < cover->count; i++) {
        Source sources[MAX_LANES];
        for (int lane = 0; lane < graph->lanes; lane++) {
            int spot = cover->accesses[i].spots[lane];
            sources[lane] = spot < 0 ? (Source){ZERO, ANY_LANE}
                                     : (Source){written[spot / graph->lanes], spot % graph->lanes};
        }
        if (!stored[cells[i]])
            graph_output(graph, cells[i], lanes_gather(graph, sources, block));
        stored[cells[i]] = true;
    }
    pool_free(stored);
}

static Draft draft_family(Drafting *drafting, bool simplify) {
    const Round *round = drafting->round;
    const Family *family = drafting->family;
    Graph *graph = graph_new(round->lanes, simplify);
    drafting->draft = (Draft){.graph = graph,
                              .purpose = round->sweep->purpose,
                              .listed = NO_LOOP,
                              .enclosing = round->sweep->nest.enclosing};
    add_loops(drafting);
    Constant *constants = NEW(Constant, round->constant_count);
    for (int i = 0; i < round->constant_count; i++)
        constants[i] = make_constant(drafting, i);
    int *cells = make_cells(drafting);
    Value *read = NEW(Value, round->vectors[READ] + round->vectors[WRITTEN]);
    Value *written = read + round->vectors[READ];
    round_set(drafting->round, drafting->nest, &family->first);
    load_vectors(graph, round, family, cells, round->block, read);
    round_build(round, graph, constants, unrolled_kernel, read, written, round->interleaved);
    store_vectors(graph, &family->covers[WRITTEN], cells + family->covers[READ].count, round->block,
                  written);
    pool_free(family->cells);
    return drafting->draft;
}

Drafts looped_drafts(const Schedule *schedule, const Caller *caller, bool simplify) {
    Drafts drafts = {.work = schedule->most_work};
    int cut = 0;
    int open_loops = 0;
    for (const Sweep *sweep = schedule->sweeps; sweep < schedule->sweeps + schedule->sweep_count;
         sweep++) {
        Share shares[MAX_SHARES];
        int count = sweep_shares(sweep, &schedule->form, shares);
        cut += !sweep->joins;
        open_loops = min_of(open_loops, sweep->shared_loops);
        for (int i = 0; i < count; i++) {
            Round round = round_new(sweep, shares[i], &schedule->form);
            ShareNest nest = share_nest(sweep, shares[i], &schedule->form);
            Families all = families_of(&round, &nest, caller);
            for (const Family *family = all.families; family < all.families + all.count; family++) {
                if (!family->covers[WRITTEN].count)
                    continue;
                Drafting drafting = {.schedule = schedule,
                                     .caller = caller,
                                     .nest = &nest,
                                     .round = &round,
                                     .family = family};
                Draft draft = draft_family(&drafting, simplify);
                draft.shared_loops = open_loops;
                draft.blocks = all.count == 1 ? sweep->blocks : 0;
                draft.cut = sweep->aside ? NO_CUT : cut;
                *APPEND(drafts.drafts, drafts.count) = draft;
                open_loops = draft.enclosing;
            }
            families_free(&all);
            round_free(&round);
        }
    }
    return drafts;
}
