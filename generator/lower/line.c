#include "lower/line.h"

#include "base/bits.h"
#include "base/pool.h"

/* A value that is used again within so many events would have stayed in a register. */
enum { NEARBY = 48, OVERFLOW_COST = 1000 };

static bool is_already_there(const Graph *graph, Port output) {
    const Node *node = &graph->nodes[value_node(output.value)];
    return node->kind == NODE_INPUT && graph->inputs[node->detail].cell == output.cell &&
           !(output.mask & ~graph->inputs[node->detail].mask);
}

static void deliver(Line *line, const Graph *graph, int port) {
    line->due[graph->outputs[port].cell] = line->count;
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
    for (int port = 0; port < graph->output_count; port++)
        if (is_already_there(graph, graph->outputs[port]))
            line->due[graph->outputs[port].cell] = -1;
        else if (line->due[graph->outputs[port].cell] == NEVER)
            deliver(line, graph, port);
    pool_free(first);
    pool_free(next);
}

/* The nodes that an event reads; 0 where it reads fewer than two. */
static void reads_of(const Graph *graph, Event event, int reads[2]) {
    const Node *node = &graph->nodes[event.node];
    reads[0] = event.port == NO_PORT ? value_node(node->a) : event.node;
    reads[1] = event.port == NO_PORT ? value_node(node->b) : 0;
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
        int reads[2];
        reads_of(graph, event, reads);
        for (int i = 0; i < 2; i++) {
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
    live[0] = graph->input_count;
    for (int node = 1; node < graph->node_count; node++)
        live[touched[node] + 1]--;
    for (int cell = 0; cell < graph->cell_count; cell++)
        live[0] += (line->due[cell] < 0) - 1;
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
        int reads[2];
        reads_of(graph, line->events[time], reads);
        for (int i = 0; i < 2; i++) {
            variables -= seen[reads[i]] != mark;
            seen[reads[i]] = mark;
        }
        seen[line->events[time].node] = mark;
        if (--variables < 0)
            return time;
    }
    return line->count;
}

Line line_make(const Graph *graph, Order order, int longest) {
    Line line = {.events = NEW(Event, order.count + graph->output_count),
                 .last_use = NEW(int, graph->node_count),
                 .due = NEW(int, graph->cell_count)};
    for (int cell = 0; cell < graph->cell_count; cell++)
        line.due[cell] = NEVER;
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
        start = *APPEND(line.ends, line.part_count) = end;
    } while (start < line.count);
    pool_free(seen);
    pool_free(costs);
    return line;
}

void line_free(Line *line) {
    pool_free(line->events);
    pool_free(line->last_use);
    pool_free(line->due);
    pool_free(line->ends);
}
