/* Within a part values are variables. One that outlives its part rests in a cell whose contents are
   dead, if possible one that is not due for its own output before the value is. An output goes
   straight to its final cell, and moves whatever still rests there: there is no permutation at the
   end. */
#include "lower/place.h"

#include "base/bits.h"
#include "base/pool.h"

enum {
    NO_CELL = -1,
    CELLS_TRIED = 64, /* of the free ones, for one value */
    PATIENCE = 4,     /* how many values may wait for a cell that suits them */
};

typedef struct {
    int home;     /* the cell it rests in; those of the work area follow the graph's */
    int variable; /* in part `part` - 1 */
    int part;
} Whereabouts;

typedef struct {
    int *items, count;
} Stack;

typedef struct {
    const Graph *graph;
    const Line *line;
    Stage *stage;
    bool rest_in_cells;
    Part *part;
    int time, end;
    Whereabouts *nodes;
    int *occupants; /* of each of the graph's cells; 0 if it has none */
    Stack free_cells, free_work, waiting;
    int work_cells;
} Placer;

static void push(Stack *stack, int item) {
    *APPEND(stack->items, stack->count) = item;
}

static int take(Stack *stack, int at) {
    int item = stack->items[at];
    stack->items[at] = stack->items[--stack->count];
    return item;
}

static Place place_of(const Placer *placer, int index) {
    const Graph *graph = placer->graph;
    Cell cell = {placer->stage->cursor_count, (index - graph->cell_count) * graph->lanes,
                 lane_mask(graph->lanes), true};
    if (index < graph->cell_count)
        cell = graph->cells[index];
    return (Place){cell.offset, 1, (uint16_t)cell.mask, (uint16_t)cell.cursor};
}

static void define(Placer *placer, int node, const Instruction *instruction) {
    placer->nodes[node].variable = instruction->result;
    placer->nodes[node].part = placer->stage->part_count;
}

static bool outlives_part(const Placer *placer, int node) {
    return node != 0 && placer->line->last_use[node] >= placer->end;
}

static void release(Placer *placer, int cell) {
    const Graph *graph = placer->graph;
    if (cell >= graph->cell_count) {
        push(&placer->free_work, cell);
        return;
    }
    placer->occupants[cell] = 0;
    if (placer->rest_in_cells && graph->cells[cell].hosts)
        push(&placer->free_cells, cell);
}

/* The node's variable, loaded if need be. */
static int fetch(Placer *placer, int node) {
    Whereabouts *where = &placer->nodes[node];
    if (where->part == placer->stage->part_count)
        return where->variable;
    Instruction *load =
        part_append(placer->part, node ? OP_LOAD : OP_ZERO, NO_VARIABLE, NO_VARIABLE);
    define(placer, node, load);
    if (node) {
        load->place = place_of(placer, where->home);
        if (!outlives_part(placer, node)) {
            release(placer, where->home);
            where->home = NO_CELL;
        }
    }
    return where->variable;
}

static void store(Placer *placer, int node, int cell) {
    part_append(placer->part, OP_STORE, fetch(placer, node), NO_VARIABLE)->place =
        place_of(placer, cell);
}

static void move_in(Placer *placer, int node, int cell) {
    placer->nodes[node].home = cell;
    if (cell < placer->graph->cell_count)
        placer->occupants[cell] = node;
}

static bool overlaps_an_occupant(const Placer *placer, int cell) {
    const Line *line = placer->line;
    for (int i = line->first_overlap[cell]; i < line->first_overlap[cell + 1]; i++)
        if (placer->occupants[line->overlaps[i]])
            return true;
    return false;
}

/* The free cell that is due soonest after the node's last use. Failing that, and only if `pressed`,
   the one that is due last. */
static int choose_cell(Placer *placer, int node, bool pressed) {
    Stack *cells = &placer->free_cells;
    const int *due = placer->line->due;
    int needed = placer->line->last_use[node];
    int best = -1;
    for (int at = cells->count - 1; at >= max_of(0, cells->count - CELLS_TRIED); at--) {
        int when = due[cells->items[at]];
        if (when < placer->time) {
            best = best == cells->count - 1 ? at : best;
            take(cells, at);
            continue;
        }
        if (overlaps_an_occupant(placer, cells->items[at]))
            continue;
        int so_far = best < 0 ? -1 : due[cells->items[best]];
        if (so_far >= needed ? when >= needed && when < so_far : when > so_far)
            best = at;
    }
    return best >= 0 && (pressed || due[cells->items[best]] >= needed) ? take(cells, best)
                                                                       : NO_CELL;
}

static int work_cell(Placer *placer) {
    if (placer->free_work.count)
        return take(&placer->free_work, placer->free_work.count - 1);
    return placer->graph->cell_count + placer->work_cells++;
}

/* Stores the values that wait for a cell: all of them at the end of a part. */
static void house_waiting(Placer *placer, bool all) {
    Stack *waiting = &placer->waiting;
    int kept = 0;
    for (int at = 0; at < waiting->count; at++) {
        int node = waiting->items[at];
        if (placer->nodes[node].home != NO_CELL)
            continue;
        int cell = choose_cell(placer, node, all || waiting->count - at + kept > PATIENCE);
        if (cell == NO_CELL && (all || !placer->rest_in_cells))
            cell = work_cell(placer);
        if (cell == NO_CELL) {
            waiting->items[kept++] = node;
        } else {
            store(placer, node, cell);
            move_in(placer, node, cell);
        }
    }
    waiting->count = kept;
}

static void compute(Placer *placer, int index) {
    const Node *node = &placer->graph->nodes[index];
    bool minus = value_is_negated(node->b);
    int a = fetch(placer, value_node(node->a));
    bool product = node->kind == NODE_PRODUCT;
    int multiplier = product ? fetch(placer, value_node(node->detail)) : NO_VARIABLE;
    bool alone = node->kind == NODE_MUL || (product && node->b == ZERO);
    int b = alone ? NO_VARIABLE : fetch(placer, value_node(node->b));
    Opcode op = OP_SHUFFLE;
    if (node->kind == NODE_ADD)
        op = minus ? OP_SUB : OP_ADD;
    else if (node->kind == NODE_FMA)
        op = minus ? OP_FMS : OP_FMA;
    else if (node->kind == NODE_MUL)
        op = node->detail == NUMBER_MINUS_ONE ? OP_NEG : OP_MUL;
    else if (product)
        op = alone ? OP_PRODUCT : minus ? OP_PRODUCT_SUB : OP_PRODUCT_ADD;
    Instruction *instruction = part_append(placer->part, op, a, b);
    instruction->origin = node->origin;
    if (op == OP_SHUFFLE) {
        instruction->pattern = node->detail;
    } else if (product) {
        instruction->multiplier = (SignedVariable){multiplier, value_is_negated(node->detail)};
    } else if (instruction_has_factor(instruction)) {
        bool negative = constant_is_negative(node->detail);
        Constant magnitude = negative ? constant_negate(node->detail) : node->detail;
        instruction->factor = (Factor){magnitude, 0, LITERAL, negative};
    }
    define(placer, index, instruction);
    if (outlives_part(placer, index))
        push(&placer->waiting, index);
}

static void evict(Placer *placer, int cell) {
    int occupant = placer->occupants[cell];
    if (!occupant)
        return;
    fetch(placer, occupant);
    placer->nodes[occupant].home = NO_CELL;
    placer->occupants[cell] = 0;
    if (outlives_part(placer, occupant))
        push(&placer->waiting, occupant);
}

static void deliver(Placer *placer, int node, int cell) {
    const Line *line = placer->line;
    fetch(placer, node);
    evict(placer, cell);
    for (int i = line->first_overlap[cell]; i < line->first_overlap[cell + 1]; i++)
        evict(placer, line->overlaps[i]);
    store(placer, node, cell);
    if (placer->rest_in_cells && placer->graph->cells[cell].hosts && outlives_part(placer, node) &&
        placer->nodes[node].home == NO_CELL)
        move_in(placer, node, cell);
}

static void place_part(Placer *placer) {
    const Line *line = placer->line;
    placer->part = APPEND(placer->stage->parts, placer->stage->part_count);
    while (placer->time < placer->end) {
        Event event = line->events[placer->time];
        if (event.port == NO_PORT)
            compute(placer, event.node);
        else
            deliver(placer, event.node, placer->graph->outputs[event.port].cell);
        placer->time++;
        if (placer->time == placer->end || line->events[placer->time].port == NO_PORT)
            house_waiting(placer, placer->time == placer->end);
    }
}

int place_line(Stage *stage, const Graph *graph, const Line *line, bool rest_in_cells) {
    Placer placer = {.graph = graph, .line = line, .stage = stage, .rest_in_cells = rest_in_cells};
    placer.nodes = NEW(Whereabouts, graph->node_count);
    placer.occupants = NEW(int, graph->cell_count);
    for (int node = 0; node < graph->node_count; node++)
        placer.nodes[node].home = NO_CELL;
    for (int i = 0; i < graph->input_count; i++)
        move_in(&placer, value_node(graph->inputs[i].value), graph->inputs[i].cell);
    for (int cell = 0; cell < graph->cell_count; cell++)
        if (!placer.occupants[cell])
            release(&placer, cell);
    for (int i = 0; i < line->part_count; i++) {
        placer.end = line->ends[i];
        place_part(&placer);
    }
    pool_free(placer.nodes);
    pool_free(placer.occupants);
    return placer.work_cells * graph->lanes;
}
