/* Rounds whose loads and stores have the same form are a family, and run the same code. Most sweeps
   are one family; the edge of some padding makes another. Accesses that move alike through a
   family's rounds share a cursor, and its constants list their numbers for all rounds. */
#include "sweep/looped.h"

#include <string.h>

#include "base/bits.h"
#include "base/pool.h"
#include "sweep/cover.h"
#include "sweep/lanes.h"
#include "sweep/unrolled.h"

typedef struct {
    uint64_t form;
    Cover covers[2]; /* of its first round */
    Address *read;   /* likewise */
    Number *numbers; /* likewise */
    Number **lists;  /* for each constant that changes: its numbers in every round */
    int *cells;      /* [round * accesses + access]: where each starts in its array */
    int rounds;
} Family;

typedef struct {
    const Schedule *schedule;
    const Caller *caller;
    Cover covers[2];
    Family *families;
    int count;
} Survey;

static int access_count(const Family *family) {
    return family->covers[READ].count + family->covers[WRITTEN].count;
}

static const Access *access_of(const Cover covers[2], int index) {
    return index < covers[READ].count ? &covers[READ].accesses[index]
                                      : &covers[WRITTEN].accesses[index - covers[READ].count];
}

/* The regions of the work area are one array in the end. */
static Address final_address(const Schedule *schedule, Address at) {
    int region = address_array(at) - schedule->arrays;
    return region < 0
               ? at
               : address_of(schedule->arrays, schedule->regions[region].offset + address_cell(at));
}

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
    return form;
}

static void *copy_of(const void *items, int count, size_t size) {
    return memcpy(pool_allocate((size_t)count, size), items, (size_t)count * size);
}

static Family *family_of(Survey *survey, const Round *round) {
    uint64_t form = form_of(round, survey->covers);
    for (int i = 0; i < survey->count; i++)
        if (survey->families[i].form == form)
            return &survey->families[i];
    Family *family = APPEND(survey->families, survey->count);
    *family = (Family){
        .form = form,
        .read = copy_of(round->at[READ], round->vectors[READ] * round->lanes, sizeof(Address)),
        .numbers = copy_of(round->numbers, round->constant_count * round->lanes, sizeof(Number)),
        .lists = pool_allocate((size_t)round->constant_count, sizeof(Number *))};
    for (int side = READ; side <= WRITTEN; side++) {
        family->covers[side] = survey->covers[side];
        survey->covers[side] = (Cover){0};
    }
    return family;
}

static void note_constants(Family *family, const Round *round) {
    size_t lanes = (size_t)round->lanes;
    size_t rounds = (size_t)family->rounds;
    for (size_t i = 0; i < (size_t)round->constant_count; i++) {
        const Number *now = round->numbers + i * lanes;
        const Number *first = family->numbers + i * lanes;
        bool fresh = !family->lists[i];
        if (fresh && memcmp(now, first, lanes * sizeof *now) == 0)
            continue;
        Number *list = pool_reserve(family->lists[i], (rounds + 1) * lanes, sizeof *list);
        for (size_t before = 0; before < rounds && fresh; before++)
            memcpy(list + before * lanes, first, lanes * sizeof *list);
        memcpy(list + rounds * lanes, now, lanes * sizeof *list);
        family->lists[i] = list;
    }
}

static void survey_round(const Round *round, void *context) {
    Survey *survey = context;
    for (int side = READ; side <= WRITTEN; side++)
        cover_cells(&survey->covers[side], round, round->at[side], round->vectors[side],
                    side == READ ? survey->caller : NULL);
    Family *family = family_of(survey, round);
    const Cover *covers = family->rounds ? survey->covers : family->covers;
    size_t count = (size_t)access_count(family);
    family->cells = pool_reserve(family->cells, ((size_t)family->rounds + 1) * count, sizeof(int));
    for (size_t i = 0; i < count; i++)
        family->cells[(size_t)family->rounds * count + i] =
            address_cell(final_address(survey->schedule, access_of(covers, (int)i)->at));
    note_constants(family, round);
    family->rounds++;
}

static int cell_in_round(const Family *family, int access, int round) {
    return family->cells[(size_t)round * (size_t)access_count(family) + (size_t)access];
}

static bool moves_with(const Family *family, int access, const Track *track) {
    for (int round = 1; round < family->rounds; round++)
        if (cell_in_round(family, access, round) - cell_in_round(family, access, 0) !=
            track->positions[round] - track->positions[0])
            return false;
    return true;
}

/* A cursor stands at the lowest cell that it reaches, or at 0 if it never moves. */
static int cursor_of(Draft *draft, const Family *family, int access, int array) {
    int cursor = 0;
    while (cursor < draft->track_count && (draft->tracks[cursor].array != array ||
                                           !moves_with(family, access, &draft->tracks[cursor])))
        cursor++;
    bool fresh = cursor == draft->track_count;
    if (fresh)
        *APPEND(draft->tracks, draft->track_count) = (Track){array, NEW(int, family->rounds)};
    int *positions = draft->tracks[cursor].positions;
    int lane = __builtin_ctz(access_of(family->covers, access)->mask);
    if (fresh || cell_in_round(family, access, 0) + lane < positions[0]) {
        bool moves = false;
        for (int round = 0; round < family->rounds; round++) {
            positions[round] = cell_in_round(family, access, round) + lane;
            moves = moves || positions[round] != positions[0];
        }
        if (!moves)
            memset(positions, 0, (size_t)family->rounds * sizeof *positions);
    }
    return cursor;
}

/* Returns the graph's cell for each access. */
static int *make_cells(Draft *draft, const Survey *survey, const Family *family) {
    Graph *graph = draft->graph;
    int *cells = NEW(int, access_count(family));
    for (int i = 0; i < access_count(family); i++) {
        Address at = final_address(survey->schedule, access_of(family->covers, i)->at);
        cells[i] = cursor_of(draft, family, i, address_array(at));
    }
    for (int i = 0; i < access_count(family); i++) {
        Cell cell = {cells[i], cell_in_round(family, i, 0) - draft->tracks[cells[i]].positions[0],
                     access_of(family->covers, i)->mask, false};
        cells[i] = 0;
        while (cells[i] < graph->cell_count && !cell_equals(graph->cells[cells[i]], cell))
            cells[i]++;
        if (cells[i] == graph->cell_count)
            graph_cell(graph, cell);
        graph->cells[cells[i]].hosts |=
            i >= family->covers[READ].count && cell.mask == lane_mask(graph->lanes);
    }
    return cells;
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
                (Source){ZERO, family->read[i * round->lanes + lane] == IDLE ? ANY_LANE : 0};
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

static Draft draft_family(const Survey *survey, const Round *round, Family *family, bool simplify) {
    Draft draft = {.graph = graph_new(round->lanes, simplify),
                   .purpose = round->sweep->purpose,
                   .rounds = family->rounds};
    int block = round->block;
    Constant *constants = NEW(Constant, round->constant_count);
    for (int i = 0; i < round->constant_count; i++) {
        constants[i] = family->lists[i]
                           ? constant_make(family->lists[i], family->rounds, round->lanes)
                           : constant_make(family->numbers + (size_t)i * (size_t)round->lanes, 1,
                                           round->lanes);
        pool_free(family->lists[i]);
    }
    int *cells = make_cells(&draft, survey, family);
    Value *read = NEW(Value, round->vectors[READ] + round->vectors[WRITTEN]);
    Value *written = read + round->vectors[READ];
    load_vectors(draft.graph, round, family, cells, block, read);
    round_build(round, draft.graph, constants, unrolled_kernel, read, written, round->interleaved);
    store_vectors(draft.graph, &family->covers[WRITTEN], cells + family->covers[READ].count, block,
                  written);
    pool_free(family->cells);
    return draft;
}

Drafts looped_drafts(const Schedule *schedule, const Caller *caller, bool simplify) {
    Drafts drafts = {.work = schedule->most_work};
    int cut = 0;
    for (const Sweep *sweep = schedule->sweeps; sweep < schedule->sweeps + schedule->sweep_count;
         sweep++) {
        Share shares[MAX_SHARES];
        int count = sweep_shares(sweep, &schedule->form, shares);
        cut += !sweep->joins;
        for (int i = 0; i < count; i++) {
            Survey survey = {.schedule = schedule, .caller = caller};
            Round round = round_new(sweep, shares[i], &schedule->form);
            round_each(&round, shares[i], survey_round, &survey);
            for (Family *family = survey.families; family < survey.families + survey.count;
                 family++) {
                if (!family->covers[WRITTEN].count)
                    continue;
                Draft draft = draft_family(&survey, &round, family, simplify);
                draft.blocks = survey.count == 1 ? sweep->blocks : 0;
                draft.cut = sweep->aside ? NO_CUT : cut;
                *APPEND(drafts.drafts, drafts.count) = draft;
            }
            round_free(&round);
        }
    }
    return drafts;
}
