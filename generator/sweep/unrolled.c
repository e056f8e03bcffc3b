/* Nothing is stored between sweeps. Memory only remembers which lane of which value holds each
   cell, so a change of order costs nothing until something is read, and the work area is never
   real. The caller's cells are loaded when they are first read, and stored at the end. */
#include "sweep/unrolled.h"

#include "base/bits.h"
#include "base/map.h"
#include "base/pool.h"
#include "sweep/cover.h"
#include "sweep/lanes.h"

typedef struct {
    Source source;
    int sweep;   /* that wrote it last, from 1 */
    Value whole; /* what that sweep wrote as a vector from here on, or ZERO */
} Content;

typedef struct {
    Address at;
    Source source;
    Value whole;
} Write;

typedef struct {
    Graph *graph;
    const Caller *caller; /* NULL inside a kernel, where a value counts as one lane */
    bool interleaved;     /* inside a kernel: its real parts hold whole complex numbers */
    int block;
    Content **arrays;
    Write *writes; /* of the sweep in hand */
    int write_count;
    Map cells;    /* by address and mask */
    Value *loads; /* of each cell */
    Cover cover;
} Memory;

static Content *content_of(const Memory *memory, Address at) {
    return &memory->arrays[address_array(at)][address_cell(at)];
}

static bool all_cells(const Memory *memory, bool (*test)(const Caller *, Address), Address at) {
    for (int lane = 0; lane < memory->graph->lanes; lane++)
        if (!test(memory->caller, at + lane))
            return false;
    return true;
}

static int cell_at(Memory *memory, Address at, unsigned mask) {
    Graph *graph = memory->graph;
    int *slot = map_slot(&memory->cells, (uint64_t)(at + MAX_LANES) << MAX_LANES | mask);
    if (*slot == MAP_ABSENT) {
        bool hosts = mask == lane_mask(graph->lanes) && all_cells(memory, caller_may_write, at);
        *slot = graph_cell(graph, (Cell){address_array(at), address_cell(at), mask, hosts});
        memory->loads = pool_reserve(memory->loads, (size_t)graph->cell_count, sizeof(Value));
    }
    return *slot;
}

/* Finds the cells of a round that nothing has written yet in the caller's arrays. */
static void load_fresh(Memory *memory, const Round *round, Source *sources) {
    int count = round->vectors[READ] * round->lanes;
    Address *fresh = NEW(Address, count);
    for (int spot = 0; spot < count; spot++) {
        Address at = round->at[READ][spot];
        fresh[spot] = at >= 0 && !content_of(memory, at)->sweep ? at : IDLE;
    }
    Cover *cover = &memory->cover;
    cover_loads(cover, round, fresh, &(Bounds){memory->caller, 0, 0});
    for (int spot = 0; spot < count; spot++) {
        if (cover->places[spot] < 0)
            continue;
        const Access *access = &cover->accesses[cover->places[spot] / MAX_LANES];
        int cell = cell_at(memory, access->at, access->mask);
        if (memory->loads[cell] == ZERO)
            memory->loads[cell] = graph_input(memory->graph, cell);
        sources[spot] = (Source){memory->loads[cell], cover->places[spot] % MAX_LANES};
    }
    pool_free(fresh);
}

static void read_round(Memory *memory, const Round *round, Value *read) {
    int lanes = round->lanes;
    Source *sources = NEW(Source, round->vectors[READ] * lanes);
    for (int spot = 0; spot < round->vectors[READ] * lanes; spot++) {
        Address at = round->at[READ][spot];
        sources[spot] =
            at >= 0 ? content_of(memory, at)->source : (Source){ZERO, at == IDLE ? ANY_LANE : 0};
    }
    if (memory->caller)
        load_fresh(memory, round, sources);
    if (lanes > 1)
        graph_step(memory->graph, "transposition", "", 0, PHASE_NONE);
    for (int i = 0; i < round->vectors[READ]; i++)
        read[i] = lanes == 1 ? sources[i].value
                             : lanes_gather(memory->graph, sources + (size_t)i * (size_t)lanes,
                                            memory->block);
    pool_free(sources);
}

static void write_round(Memory *memory, const Round *round, const Value *written) {
    int lanes = round->lanes;
    for (int i = 0; i < round->vectors[WRITTEN]; i++) {
        const Address *at = round->at[WRITTEN] + (size_t)i * (size_t)lanes;
        bool whole = at[0] >= 0;
        for (int lane = 0; lane < lanes; lane++)
            whole = whole && at[lane] == at[0] + lane;
        for (int lane = 0; lane < lanes; lane++)
            if (at[lane] >= 0)
                *APPEND(memory->writes, memory->write_count) =
                    (Write){at[lane], {written[i], lane}, whole && lane == 0 ? written[i] : ZERO};
    }
}

static void run_round(Memory *memory, const Round *round) {
    Value *read = NEW(Value, round->vectors[READ] + round->vectors[WRITTEN]);
    Constant *constants = NEW(Constant, round->constant_count);
    for (int i = 0; i < round->constant_count; i++)
        constants[i] =
            constant_make(round->numbers + (size_t)i * (size_t)round->lanes, 1, round->lanes);
    read_round(memory, round, read);
    round_build(round, memory->graph, constants, unrolled_kernel, read, read + round->vectors[READ],
                round->interleaved || memory->interleaved);
    write_round(memory, round, read + round->vectors[READ]);
    pool_free(read);
    pool_free(constants);
}

/* Sweeps first..end-1. */
static void run_sweeps(Memory *memory, const Schedule *schedule, int first, int end) {
    for (int i = 0; i < schedule->region_count; i++)
        memory->arrays[schedule->arrays + i] = NEW(Content, schedule->regions[i].length);
    for (int i = first; i < end; i++) {
        Share shares[MAX_SHARES];
        sweep_shares(&schedule->sweeps[i], &schedule->form, shares);
        Round round = round_new(&schedule->sweeps[i], shares[0], &schedule->form);
        ShareNest nest = share_nest(&schedule->sweeps[i], shares[0], &schedule->form);
        Counters counters = {{0}};
        do {
            round_set(&round, &nest, &counters);
            run_round(memory, &round);
        } while (counters_advance(&counters, &nest, nest.listed));
        round_free(&round);
        for (int j = 0; j < memory->write_count; j++) {
            const Write *write = &memory->writes[j];
            Content *content = content_of(memory, write->at);
            Value whole =
                write->whole == ZERO && content->sweep == i + 1 ? content->whole : write->whole;
            *content = (Content){write->source, i + 1, whole};
        }
        memory->write_count = 0;
    }
}

static void memory_free(Memory *memory, const Schedule *schedule) {
    for (int i = 0; i < schedule->arrays + schedule->region_count; i++)
        pool_free(memory->arrays[i]);
    pool_free(memory->arrays);
    pool_free(memory->writes);
    pool_free(memory->loads);
    map_free(&memory->cells);
    cover_free(&memory->cover);
}

void unrolled_kernel(Graph *graph, const Schedule *inner, Complex *x, int inputs, int outputs) {
    Memory memory = {.graph = graph, .interleaved = x->interleaved};
    memory.arrays =
        pool_allocate((size_t)inner->arrays + (size_t)inner->region_count, sizeof(Content *));
    Content *in = memory.arrays[0] = NEW(Content, 2 * inputs);
    const Content *out = memory.arrays[1] = NEW(Content, 2 * outputs);
    for (int i = 0; i < 2 * inputs; i++)
        in[i].source.value = i % 2 ? x[i / 2].im : x[i / 2].re;
    run_sweeps(&memory, inner, 0, inner->sweep_count);
    for (int i = 0; i < outputs; i++, out += 2)
        x[i] = (Complex){out[0].source.value, out[1].source.value, memory.interleaved};
    memory_free(&memory, inner);
}

/* How many of a vector's cells from `cell` on have been written, by one sweep if that is given. */
static int written_run(const Content *cells, int length, int cell, int lanes, int sweep) {
    int run = 0;
    while (cell >= 0 && run < lanes && cell + run < length && cells[cell + run].sweep &&
           (!sweep || cells[cell + run].sweep == sweep))
        run++;
    return run;
}

/* Stores a cell and some after it, and returns the first that it leaves. A vector goes where it was
   written if it can, though that may overlap the one before. */
static int store_from(Memory *memory, int array, int cell) {
    Graph *graph = memory->graph;
    int lanes = graph->lanes;
    int length = caller_length(memory->caller, array);
    const Content *cells = memory->arrays[array];
    int overlap = caller_accumulates(memory->caller, array) ? 0 : lanes - 1;
    for (int start = cell; start >= 0 && start >= cell - overlap; start--)
        if (cells[start].whole != ZERO &&
            written_run(cells, length, start, lanes, cells[start].sweep) == lanes) {
            graph_output(graph, cell_at(memory, address_of(array, start), lane_mask(lanes)),
                         cells[start].whole);
            return start + lanes;
        }
    int run = written_run(cells, length, cell, lanes, 0);
    ENSURE(run > 0);
    int start = cell;
    unsigned mask = lane_mask(run);
    if (overlap && !is_power_of_two(run) &&
        written_run(cells, length, cell + run - lanes, lanes, 0) == lanes) {
        start = cell + run - lanes;
        mask = lane_mask(lanes);
    } else if (cells[cell].source.lane + run <= lanes && cells[cell].source.lane % run == 0) {
        start = cell - cells[cell].source.lane;
        mask <<= cells[cell].source.lane;
    }
    Source sources[MAX_LANES];
    for (int lane = 0; lane < lanes; lane++)
        sources[lane] = mask >> lane & 1 ? cells[start + lane].source : (Source){ZERO, ANY_LANE};
    graph_output(graph, cell_at(memory, address_of(array, start), mask),
                 lanes_gather(graph, sources, memory->block));
    return cell + run;
}

static void fill_draft(Draft *draft, const Schedule *schedule, const Caller *caller, int first,
                       int end) {
    const Form *form = &schedule->form;
    draft->graph->paired = form->paired;
    Memory memory = {.graph = draft->graph, .caller = caller, .block = form_block(form)};
    memory.arrays =
        pool_allocate((size_t)schedule->arrays + (size_t)schedule->region_count, sizeof(Content *));
    for (int array = 0; array < schedule->arrays; array++) {
        APPEND(draft->cursors, draft->cursor_count)->array = array;
        int length = caller_length(caller, array);
        memory.arrays[array] = NEW(Content, length);
        /* Cells that are neither read nor written are room all the same. */
        for (int cell = 0; cell < length;
             cell = round_up(caller_next_cell(caller, array, cell + 1), form->lanes))
            if (all_cells(&memory, caller_may_write, address_of(array, cell)))
                cell_at(&memory, address_of(array, cell), lane_mask(form->lanes));
    }
    run_sweeps(&memory, schedule, first, end);
    graph_step(draft->graph, "layout", "", 0, PHASE_NONE);
    for (int array = 0; array < schedule->arrays; array++)
        for (int cell = 0; cell < caller_length(caller, array);)
            cell = memory.arrays[array][cell].sweep ? store_from(&memory, array, cell)
                                                    : caller_next_cell(caller, array, cell + 1);
    memory_free(&memory, schedule);
}

Drafts unrolled_drafts(const Schedule *schedule, const Caller *caller, bool simplify) {
    Drafts drafts = {0};
    for (int first = 0, end = 1; end <= schedule->sweep_count; end++) {
        const Sweep *last = &schedule->sweeps[end - 1];
        if (end < schedule->sweep_count && !last->fence)
            continue;
        Draft *draft = APPEND(drafts.drafts, drafts.count);
        draft->graph = graph_new(schedule->form.lanes, simplify);
        draft->purpose = last->fence ? last->purpose : NULL;
        fill_draft(draft, schedule, caller, first, end);
        first = end;
    }
    return drafts;
}
