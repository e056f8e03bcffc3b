/* A processor holds only so many operations that wait for their operands, and a depth-first order
   fills that room with one chain. So the order is played through a simple model of the pipes, and
   an operation that would wait lets the next ones that need not go ahead. */
#include "lower/interleave.h"

#include "base/bits.h"
#include "base/pool.h"

enum { ISSUE_WIDTH = 4, PIPES_OF_A_KIND = 2 };

typedef enum { ADDER, MULTIPLIER, SHUFFLER, UNIT_COUNT } Unit;

static Unit unit_of(const Node *node) {
    return node->kind == NODE_ADD ? ADDER : node->kind == NODE_SHUFFLE ? SHUFFLER : MULTIPLIER;
}

static int latency(const Node *node) {
    if (node->kind == NODE_SHUFFLE)
        return node->a == node->b ? 2 : 4;
    if (node->kind == NODE_PRODUCT)
        return node->b == ZERO ? 3 : 4;
    return node->kind == NODE_FMA ? 4 : node->kind == NODE_MUL ? 3 : 2;
}

void order_interleave(const Graph *graph, Order order, int reach) {
    int *ready = NEW(int, graph->node_count); /* the cycle in which each value is there */
    for (int i = 0; i < order.count; i++)
        ready[order.nodes[i]] = INT32_MAX;
    for (int done = 0, cycle = 0; done < order.count; cycle++) {
        int busy[UNIT_COUNT] = {0};
        int full = done + ISSUE_WIDTH;
        for (int at = done; at < min_of(order.count, done + reach) && done < full; at++) {
            int index = order.nodes[at];
            const Node *node = &graph->nodes[index];
            if (ready[value_node(node->a)] > cycle || ready[value_node(node->b)] > cycle ||
                ready[node_operand(node, 2)] > cycle || busy[unit_of(node)] == PIPES_OF_A_KIND)
                continue;
            busy[unit_of(node)]++;
            ready[index] = cycle + latency(node);
            for (int i = at; i > done; i--)
                order.nodes[i] = order.nodes[i - 1];
            order.nodes[done++] = index;
        }
    }
    pool_free(ready);
}
