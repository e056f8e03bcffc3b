/* The graph's own order is cut into atoms, such as butterflies, that each free as many values as
   they make. Any order of atoms that keeps their dependencies is then in place too.

   Atoms are taken depth first, as the outputs demand them. But whenever an atom could run on values
   that are still in registers, it runs at once. So a block of the transform that fits the registers
   is finished before the next is loaded, whatever the algorithm. */
#include "lower/order.h"

#include "base/bits.h"
#include "base/pool.h"

enum { LONGEST_ATOM = 12, REGISTERS = 16 };

/* Lists of integers, one for each owner. */
typedef struct {
    int *first; /* each owner's newest link; 0 ends a list */
    struct Link {
        int item, next;
    } * links;
    int link_count;
} Lists;

static Lists lists_new(int owners) {
    return (Lists){NEW(int, owners), NEW(struct Link, 1), 1};
}

static void lists_add(Lists *lists, int owner, int item) {
    if (lists->first[owner] && lists->links[lists->first[owner]].item == item)
        return;
    *APPEND(lists->links, lists->link_count) = (struct Link){item, lists->first[owner]};
    lists->first[owner] = lists->link_count - 1;
}

static void lists_free(Lists *lists) {
    pool_free(lists->first);
    pool_free(lists->links);
}

typedef struct {
    const Graph *graph;
    Order given;
    int *last_use; /* the last node to read each node; 0 if it lives to the end */
    int *starts;   /* of each atom in `given`, and one past the end */
    int atom_count;
    Lists before, after;
} Atoms;

static int operand(const Graph *graph, int node, int which) {
    return node_operand(&graph->nodes[node], which);
}

static int growth(const Atoms *atoms, int node) {
    int a = operand(atoms->graph, node, 0);
    int b = operand(atoms->graph, node, 1);
    int c = operand(atoms->graph, node, 2);
    return 1 - (atoms->last_use[a] == node) - (b != a && atoms->last_use[b] == node) -
           (c != a && c != b && atoms->last_use[c] == node);
}

static void find_last_uses(Atoms *atoms) {
    const Graph *graph = atoms->graph;
    atoms->last_use = NEW(int, graph->node_count);
    atoms->given.nodes = NEW(int, graph->node_count);
    for (int node = 1; node < graph->node_count; node++) {
        for (int which = 0; which < NODE_OPERANDS; which++)
            atoms->last_use[operand(graph, node, which)] = node;
        if (graph->nodes[node].kind != NODE_INPUT)
            atoms->given.nodes[atoms->given.count++] = node;
    }
    atoms->last_use[0] = 0;
    for (int i = 0; i < graph->output_count; i++)
        atoms->last_use[value_node(graph->outputs[i].value)] = 0;
}

/* A shuffle of one value is best left to the operation that uses it. */
static bool prepares_next(const Atoms *atoms, int node) {
    const Node *shuffle = &atoms->graph->nodes[node];
    return shuffle->kind == NODE_SHUFFLE && shuffle->a == shuffle->b &&
           node + 1 < atoms->graph->node_count &&
           (operand(atoms->graph, node + 1, 0) == node ||
            operand(atoms->graph, node + 1, 1) == node ||
            operand(atoms->graph, node + 1, 2) == node);
}

static void cut_atoms(Atoms *atoms) {
    Order given = atoms->given;
    atoms->starts = NEW(int, given.count + 1);
    for (int at = 0; at < given.count;) {
        int end = at;
        int excess = 0;
        do
            excess += growth(atoms, given.nodes[end++]);
        while ((excess > 0 || prepares_next(atoms, given.nodes[end - 1])) &&
               end < min_of(given.count, at + LONGEST_ATOM));
        at = excess > 0 ? at + 1 : end;
        atoms->starts[++atoms->atom_count] = at;
    }
}

static void depend(Atoms *atoms, int atom, int earlier) {
    if (earlier == atom)
        return;
    lists_add(&atoms->before, atom, earlier);
    lists_add(&atoms->after, earlier, atom);
}

/* An atom follows those that make its operands, and the other readers of a value that it frees. */
static void link_atoms(Atoms *atoms) {
    const Graph *graph = atoms->graph;
    int *atom_of = NEW(int, graph->node_count);
    for (int atom = 0; atom < atoms->atom_count; atom++)
        for (int at = atoms->starts[atom]; at < atoms->starts[atom + 1]; at++)
            atom_of[atoms->given.nodes[at]] = atom;
    atoms->before = lists_new(atoms->atom_count);
    atoms->after = lists_new(atoms->atom_count);
    for (int at = atoms->given.count - 1; at >= 0; at--) {
        int node = atoms->given.nodes[at];
        for (int which = NODE_OPERANDS - 1; which >= 0; which--) {
            int read = operand(graph, node, which);
            if (read && graph->nodes[read].kind != NODE_INPUT)
                depend(atoms, atom_of[node], atom_of[read]);
            if (atoms->last_use[read])
                depend(atoms, atom_of[atoms->last_use[read]], atom_of[node]);
        }
    }
    pool_free(atom_of);
}

typedef struct {
    const Atoms *atoms;
    Order order;
    bool *done;
    int *touched; /* the value of `loads` when each node was last used */
    int loads;
    int *eager, eager_count;
} Walk;

/* Atoms keep the number of live values, so only a load pushes one out of the registers. */
static bool in_registers(const Walk *walk, int node) {
    return node == 0 || (walk->touched[node] && walk->loads - walk->touched[node] < REGISTERS);
}

/* An atom that must run first, or -1. */
static int waits_for(const Walk *walk, int atom) {
    const Lists *before = &walk->atoms->before;
    for (int link = before->first[atom]; link; link = before->links[link].next)
        if (!walk->done[before->links[link].item])
            return before->links[link].item;
    return -1;
}

static bool needs_no_load(const Walk *walk, int atom) {
    const Atoms *atoms = walk->atoms;
    int first = atoms->given.nodes[atoms->starts[atom]];
    for (int at = atoms->starts[atom]; at < atoms->starts[atom + 1]; at++)
        for (int which = 0; which < NODE_OPERANDS; which++) {
            int read = operand(atoms->graph, atoms->given.nodes[at], which);
            bool own = read >= first && atoms->graph->nodes[read].kind != NODE_INPUT;
            if (!own && !in_registers(walk, read))
                return false;
        }
    return true;
}

static void run_atom(Walk *walk, int atom) {
    const Atoms *atoms = walk->atoms;
    walk->done[atom] = true;
    for (int at = atoms->starts[atom]; at < atoms->starts[atom + 1]; at++) {
        int node = atoms->given.nodes[at];
        for (int which = 0; which < NODE_OPERANDS; which++) {
            int read = operand(atoms->graph, node, which);
            walk->loads += !in_registers(walk, read);
            walk->touched[read] = walk->loads;
        }
        walk->touched[node] = walk->loads;
        walk->order.nodes[walk->order.count++] = node;
    }
    for (int link = atoms->after.first[atom]; link; link = atoms->after.links[link].next)
        if (waits_for(walk, atoms->after.links[link].item) < 0)
            walk->eager[walk->eager_count++] = atoms->after.links[link].item;
}

static void run_with_followers(Walk *walk, int atom) {
    run_atom(walk, atom);
    for (int i = 0; i < walk->eager_count; i++)
        if (!walk->done[walk->eager[i]] && needs_no_load(walk, walk->eager[i]))
            run_atom(walk, walk->eager[i]);
    walk->eager_count = 0;
}

static Order walk_atoms(const Atoms *atoms) {
    Walk walk = {.atoms = atoms, .loads = 1};
    walk.order.nodes = NEW(int, atoms->given.count);
    walk.done = NEW(bool, atoms->atom_count);
    walk.touched = NEW(int, atoms->graph->node_count);
    walk.eager = NEW(int, atoms->after.link_count);
    int *demands = NEW(int, atoms->atom_count);
    for (int root = 0; root < atoms->atom_count; root++) {
        int depth = atoms->after.first[root] ? 0 : 1;
        demands[0] = root;
        while (depth > 0) {
            int atom = demands[depth - 1];
            int earlier = walk.done[atom] ? -1 : waits_for(&walk, atom);
            if (earlier >= 0)
                demands[depth++] = earlier;
            else if (walk.done[atom])
                depth--;
            else
                run_with_followers(&walk, atom);
        }
    }
    pool_free(demands);
    pool_free(walk.done);
    pool_free(walk.touched);
    pool_free(walk.eager);
    return walk.order;
}

Order order_for_registers(const Graph *graph) {
    Atoms atoms = {.graph = graph};
    find_last_uses(&atoms);
    cut_atoms(&atoms);
    link_atoms(&atoms);
    Order order = walk_atoms(&atoms);
    pool_free(atoms.given.nodes);
    pool_free(atoms.last_use);
    pool_free(atoms.starts);
    lists_free(&atoms.before);
    lists_free(&atoms.after);
    return order;
}
