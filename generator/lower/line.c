#include "lower/line.h"

#include <stdlib.h>

#include "base/bits.h"
#include "base/pool.h"

/* A value that is used again within so many events would have stayed in a register. */
enum { NEARBY = 48, OVERFLOW_COST = 1000 };

static bool is_already_there(const Graph *graph, Port output) {
    const Node *node = &graph->nodes[value_node(output.value)];
    return node->kind == NODE_INPUT && graph->inputs[node->detail].cell == output.cell;
}

typedef struct {
    Cell cell;
    int index;
} Numbered;

static int compare_cells(const void *a, const void *b) {
    const Numbered *x = a, *y = b;
    if (x->cell.cursor != y->cell.cursor)
        return x->cell.cursor - y->cell.cursor;
    return x->cell.offset != y->cell.offset ? x->cell.offset - y->cell.offset : x->index - y->index;
}

static void find_overlaps(Line *line, const Graph *graph) {
    int cells = graph->cell_count;
    Numbered *sorted = NEW(Numbered, cells);
    int *ranks = NEW(int, cells);
    for (int i = 0; i < cells; i++)
        sorted[i] = (Numbered){graph->cells[i], i};
    qsort(sorted, (size_t)cells, sizeof *sorted, compare_cells);
    for (int i = 0; i < cells; i++)
        ranks[sorted[i].index] = i;
    line->first_overlap = NEW(int, cells + 1);
    line->overlaps = NEW(int, 1);
    for (int i = 0, count = 0; i < cells; line->first_overlap[++i] = count) {
        Cell cell = graph->cells[i];
        for (int way = -1; way <= 1; way += 2)
            for (int rank = ranks[i] + way; rank >= 0 && rank < cells; rank += way) {
                Cell other = sorted[rank].cell;
                int distance = way * (other.offset - cell.offset);
                if (other.cursor != cell.cursor || distance >= graph->lanes)
                    break;
                if (way > 0 ? cell.mask >> distance & other.mask
                            : other.mask >> distance & cell.mask)
                    *APPEND(line->overlaps, count) = sorted[rank].index;
            }
    }
    pool_free(sorted);
    pool_free(ranks);
}

static void set_due(Line *line, int cell, int time) {
    line->due[cell] = min_of(line->due[cell], time);
    for (int i = line->first_overlap[cell]; i < line->first_overlap[cell + 1]; i++)
        line->due[line->overlaps[i]] = min_of(line->due[line->overlaps[i]], time);
}

static void deliver(Line *line, const Graph *graph, int port) {
    set_due(line, graph->outputs[port].cell, line->count);
    line->events[line->count++] = (Event){value_node(graph->outputs[port].value), port};
}

static void list_events(Line *line, const Graph *graph, Order order) {
    /* The ports of each node, as chains of port + 1. */
    int *first = NEW(int, graph->node_count);
    int *next = NEW(int, graph->output_count);
    for (int port = graph->output_count - 1; port >= 0; port--) {
        int node = value_node(graph->outputs[port].value);
        next[port] = first[node];
        first[node] = port + 1;
    }
    for (int i = 0; i < order.count; i++) {
        line->events[line->count++] = (Event){order.nodes[i], NO_PORT};
        for (int link = first[order.nodes[i]]; link; link = next[link - 1])
            deliver(line, graph, link - 1);
    }
    for (int port = 0; port < graph->output_count; port++) {
        NodeKind kind = graph->nodes[value_node(graph->outputs[port].value)].kind;
        if (is_already_there(graph, graph->outputs[port]))
            set_due(line, graph->outputs[port].cell, -1);
        else if (kind == NODE_INPUT || kind == NODE_ZERO)
            deliver(line, graph, port);
    }
    pool_free(first);
    pool_free(next);
}

/* The nodes that an event reads; 0 for each operand that it lacks. */
static void reads_of(const Graph *graph, Event event, int reads[NODE_OPERANDS]) {
    const Node *node = &graph->nodes[event.node];
    for (int i = 0; i < NODE_OPERANDS; i++)
        reads[i] = event.port == NO_PORT ? node_operand(node, i) : i ? 0 : event.node;
}

/* Sets the last uses. Returns the cost of a cut before each event: the values that it sends through
   memory, and far more for each that finds no room in the array. */
static int *cut_costs(Line *line, const Graph *graph) {
    int *crossing = NEW(int, line->count + 1);
    int *live = NEW(int, line->count + 1);
    int *touched = line->last_use;
    for (int node = 0; node < graph->node_count; node++)
        touched[node] = -1;
    for (int time = 0; time < line->count; time++) {
        Event event = line->events[time];
        int reads[NODE_OPERANDS];
        reads_of(graph, event, reads);
        for (int i = 0; i < NODE_OPERANDS; i++) {
            int since = touched[reads[i]];
            if (reads[i] && since >= 0 && time - since < NEARBY) {
                crossing[since + 1]++;
                crossing[time + 1]--;
            }
            touched[reads[i]] = time;
        }
        touched[event.node] = time;
        live[time + 1]++;
    }
    for (int node = 1; node < graph->node_count; node++) {
        const Node *made = &graph->nodes[node];
        if (made->kind == NODE_INPUT && !graph->cells[graph->inputs[made->detail].cell].hosts)
            continue;
        live[0] += made->kind == NODE_INPUT;
        live[touched[node] + 1]--;
    }
    for (int cell = 0; cell < graph->cell_count; cell++)
        live[0] -= graph->cells[cell].hosts && line->due[cell] >= 0;
    for (int time = 1; time <= line->count; time++) {
        crossing[time] += crossing[time - 1];
        live[time] += live[time - 1];
    }
    for (int time = 0; time <= line->count; time++)
        crossing[time] += OVERFLOW_COST * max_of(0, live[time]);
    pool_free(live);
    return crossing;
}

/* The furthest that a part may reach. Each event makes a variable, for its result or for the value
   that it drives from a cell, and so does each load. `seen` marks the nodes that this part has. */
static int furthest_end(const Line *line, const Graph *graph, int start, int variables, int *seen) {
    int mark = line->part_count + 1;
    for (int time = start; time < line->count; time++) {
        int reads[NODE_OPERANDS];
        reads_of(graph, line->events[time], reads);
        for (int i = 0; i < NODE_OPERANDS; i++) {
            variables -= seen[reads[i]] != mark;
            seen[reads[i]] = mark;
        }
        seen[line->events[time].node] = mark;
        if (--variables < 0)
            return time;
    }
    return line->count;
}

/* The first place from `end` on at which no fleeting value of the part is live. */
static int past_fleeting(const Line *line, const bool *fleeting, int start, int end) {
    for (int time = start; fleeting && time < end; time++)
        if (fleeting[line->events[time].node])
            end = max_of(end, line->last_use[line->events[time].node] + 1);
    return end;
}

Line line_make(const Graph *graph, Order order, int longest) {
    Line line = {.events = NEW(Event, order.count + graph->output_count),
                 .last_use = NEW(int, graph->node_count),
                 .due = NEW(int, graph->cell_count)};
    for (int cell = 0; cell < graph->cell_count; cell++)
        line.due[cell] = NEVER;
    find_overlaps(&line, graph);
    list_events(&line, graph, order);
    int *costs = cut_costs(&line, graph);
    int *seen = NEW(int, graph->node_count);
    int start = 0;
    do {
        int furthest = furthest_end(&line, graph, start, longest, seen);
        int end = furthest;
        for (int time = end; furthest < line.count && 2 * time > start + furthest; time--)
            if (costs[time] < costs[end])
                end = time;
        start = *APPEND(line.ends, line.part_count) =
            past_fleeting(&line, order.fleeting, start, end);
    } while (start < line.count);
    pool_free(seen);
    pool_free(costs);
    return line;
}

void line_free(Line *line) {
    pool_free(line->events);
    pool_free(line->last_use);
    pool_free(line->due);
    pool_free(line->overlaps);
    pool_free(line->first_overlap);
    pool_free(line->ends);
}
