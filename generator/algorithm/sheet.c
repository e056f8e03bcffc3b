#include "algorithm/sheet.h"

#include <string.h>

#include "algorithm/layout.h"
#include "base/bits.h"
#include "base/pool.h"

static const Source nowhere = {ZERO, ANY_LANE};

static int element_count(const Sheet *sheet) {
    return sheet->shape->arrays * sheet->shape->in.length;
}

static bool is_interleaved(const Sheet *sheet) {
    return sheet->factoring->lanes > sheet->factoring->width;
}

/* Elements are numbered through all of the caller's arrays. */
static int element_of(const Sheet *sheet, int point, int part) {
    return sheet->shape->arrays == 2 ? part * sheet->shape->in.length + point : 2 * point + part;
}

/* The element in a lane of a Complex's `re` (half 0) or `im` (half 1). */
static int lane_element(const Sheet *sheet, int point, int way, int half, int lane) {
    if (is_interleaved(sheet))
        return element_of(sheet, point + way * (lane / 2), lane % 2);
    return element_of(sheet, point + way * lane, half);
}

static Pass *current_pass(const Sheet *sheet) {
    return &sheet->plan.passes[sheet->plan.pass_count - 1];
}

static int first_element(const Sheet *sheet, Cell cell) {
    const Pass *pass = current_pass(sheet);
    return pass->cursors[cell.cursor].array * sheet->shape->in.length +
           pass->cursors[cell.cursor].positions[0] + cell.offset;
}

static void open_pass(Sheet *sheet) {
    sheet->graph =
        plan_add_pass(&sheet->plan, sheet->spec, sheet->shape, sheet->factoring->lanes)->graph;
    for (int at = 0; at < element_count(sheet); at++)
        sheet->now[at] = sheet->next[at] = nowhere;
}

/* Pruning is for unrolled code alone, and there it applies at the two ends of the only pass. */
static unsigned cell_mask(const Sheet *sheet, const Element *side, Cell cell) {
    int length = sheet->shape->in.length;
    if (sheet->factoring->looped)
        return lane_mask(cell.extent);
    return plan_mask(side + (size_t)cell.cursor * (size_t)length, length, cell);
}

static void load_cell(Sheet *sheet, Cell cell) {
    Value value = graph_input(sheet->graph, graph_cell(sheet->graph, cell),
                              cell_mask(sheet, sheet->shape->in.elements, cell));
    int first = first_element(sheet, cell);
    for (int lane = 0; lane < cell.extent; lane++) {
        sheet->now[first + lane] = (Source){value, lane};
        if (sheet->next[first + lane].lane == ANY_LANE)
            sheet->next[first + lane] = sheet->now[first + lane];
    }
}

static void store_cells(Sheet *sheet) {
    Graph *graph = sheet->graph;
    graph_step(graph, "layout", "", 0, PHASE_NONE);
    for (int i = 0; i < graph->cell_count; i++) {
        unsigned mask = cell_mask(sheet, sheet->shape->out.elements, graph->cells[i]);
        const Source *elements = &sheet->next[first_element(sheet, graph->cells[i])];
        Source sources[MAX_LANES];
        for (int lane = 0; lane < graph->lanes; lane++)
            sources[lane] = mask >> lane & 1 ? elements[lane] : nowhere;
        graph_output(graph, i, mask, lanes_gather(graph, sources));
    }
}

static void commit(Sheet *sheet) {
    memcpy(sheet->now, sheet->next, (size_t)element_count(sheet) * sizeof(Source));
}

/* Between the layout of the real spectrum and the packed one that the steps work in. */
static void convert_layout(Sheet *sheet) {
    const Spec *spec = sheet->spec;
    if (sheet->factoring->looped) {
        layout_add_passes(&sheet->plan, spec, sheet->shape);
        return;
    }
    for (int at = 0; at < element_count(sheet); at++) {
        int packed = layout_packed_element(spec, sheet->shape, at);
        if (!spec->problem.inverse)
            sheet->next[at] = packed < 0 ? (Source){ZERO, 0} : sheet->now[packed];
        else if (packed >= 0)
            sheet->next[packed] = sheet->now[at];
    }
    commit(sheet);
}

Sheet sheet_begin(const Spec *spec, const Shape *shape, const Factoring *factoring) {
    Sheet sheet = {spec, shape, factoring, .plan = {.transforms = 1}};
    sheet.now = NEW(Source, element_count(&sheet));
    sheet.next = NEW(Source, element_count(&sheet));
    if (!factoring->looped) {
        open_pass(&sheet);
        for (int array = 0; array < shape->arrays; array++)
            for (int at = 0; at < shape->in.length; at += factoring->lanes)
                load_cell(&sheet,
                          (Cell){array, at, 1, min_of(factoring->lanes, shape->in.length - at)});
    }
    if (spec->problem.transform == RDFT && spec->problem.inverse)
        convert_layout(&sheet);
    return sheet;
}

Plan sheet_end(Sheet *sheet) {
    if (sheet->spec->problem.transform == RDFT && !sheet->spec->problem.inverse)
        convert_layout(sheet);
    if (!sheet->factoring->looped)
        store_cells(sheet);
    pool_free(sheet->now);
    pool_free(sheet->next);
    return sheet->plan;
}

Sweep sweep_new(int capacity, int sides) {
    return (Sweep){0, sides, {NEW(int, capacity), NEW(int, capacity)}};
}

void sweep_add(Sweep *sweep, int first, int second) {
    sweep->origins[0][sweep->rounds] = first;
    sweep->origins[1][sweep->rounds++] = second;
}

/* Each side has a cursor in each of the caller's arrays. */
static void follow_sweep(Sheet *sheet, Pass *pass) {
    int arrays = sheet->shape->arrays;
    pass->rounds = sheet->sweep.rounds;
    pass->cursor_count = sheet->sweep.sides * arrays;
    for (int i = 0; i < pass->cursor_count; i++) {
        int *positions = NEW(int, pass->rounds);
        for (int round = 0; round < pass->rounds; round++)
            positions[round] = element_of(sheet, sheet->sweep.origins[i / arrays][round], 0);
        pass->cursors[i].array = i % arrays;
        pass->cursors[i].positions = positions;
    }
}

void sheet_run(Sheet *sheet, const char *purpose, Sweep sweep, Step *step, const void *context) {
    if (sheet->factoring->looped && sweep.rounds > 0) {
        sheet->sweep = sweep;
        open_pass(sheet);
        current_pass(sheet)->purpose = purpose;
        follow_sweep(sheet, current_pass(sheet));
        step(sheet, context);
        store_cells(sheet);
        return;
    }
    for (int round = 0; round < sweep.rounds; round++) {
        sheet->sweep =
            (Sweep){1, sweep.sides, {sweep.origins[0] + round, sweep.origins[1] + round}};
        step(sheet, context);
    }
    commit(sheet);
}

void sheet_claim(Sheet *sheet, int side, int point) {
    int arrays = sheet->shape->arrays;
    for (int half = 0; half < 2; half++) {
        int element = element_of(sheet, point, half);
        if (sheet->now[element].lane != ANY_LANE)
            continue;
        Cell cell = {side * arrays + half % arrays, 0, 1, sheet->factoring->lanes};
        cell.offset = element - first_element(sheet, cell);
        load_cell(sheet, cell);
    }
}

Complex sheet_read(Sheet *sheet, int point, int way) {
    Value halves[2] = {ZERO, ZERO};
    for (int half = 0; half < (is_interleaved(sheet) ? 1 : 2); half++) {
        Source sources[MAX_LANES];
        for (int lane = 0; lane < sheet->factoring->lanes; lane++)
            sources[lane] = sheet->now[lane_element(sheet, point, way, half, lane)];
        halves[half] = lanes_gather(sheet->graph, sources);
    }
    return (Complex){halves[0], halves[1], is_interleaved(sheet)};
}

void sheet_write(Sheet *sheet, int point, int way, int count, Complex value) {
    for (int half = 0; half < (is_interleaved(sheet) ? 1 : 2); half++)
        for (int lane = 0; lane < (is_interleaved(sheet) ? 2 * count : count); lane++)
            sheet->next[lane_element(sheet, point, way, half, lane)] =
                (Source){half ? value.im : value.re, lane};
}

Constant sheet_constant(const Sheet *sheet, int side, int point, int way,
                        Number (*number_at)(int point, const void *context), const void *context) {
    int lanes = sheet->factoring->lanes;
    int repeat = lanes / sheet->factoring->width;
    int rounds = sheet->sweep.rounds;
    Number *numbers = NEW(Number, rounds * lanes);
    for (int i = 0; i < rounds * lanes; i++) {
        int moved = sheet->sweep.origins[side][i / lanes] - sheet_origin(sheet, side);
        numbers[i] = i % repeat ? numbers[i - 1]
                                : number_at(point + moved + way * (i % lanes / repeat), context);
    }
    Constant constant = constant_make(numbers, rounds, lanes);
    pool_free(numbers);
    return constant;
}
