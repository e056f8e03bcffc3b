#include "algorithm/layout.h"

#include "base/pool.h"

int layout_packed_element(const Spec *spec, const Shape *shape, int at) {
    const Element *bin = &(spec->problem.inverse ? shape->in.elements : shape->out.elements)[at];
    if (bin->zero)
        return -1;
    return 2 * bin->index == spec->problem.size ? 1 : 2 * bin->index + bin->imaginary;
}

static int scalar_cell(Graph *graph, int cursor, int offset) {
    return graph_cell(graph, (Cell){cursor, offset, 1, 1});
}

static void move_last_bin(Plan *plan, const Spec *spec, const Shape *shape) {
    Pass *pass = plan_add_pass(plan, spec, shape, 1);
    pass->purpose = "move the last bin";
    Graph *graph = pass->graph;
    int from = scalar_cell(graph, 0, spec->problem.inverse ? spec->problem.size : 1);
    int to = scalar_cell(graph, 0, spec->problem.inverse ? 1 : spec->problem.size);
    graph_output(graph, to, 1, graph_input(graph, from, 1));
    if (!spec->problem.inverse) {
        graph_output(graph, from, 1, ZERO);
        graph_output(graph, scalar_cell(graph, 0, spec->problem.size + 1), 1, ZERO);
    }
}

/* A pass that swaps each element with its partner. */
static void swap_elements(Plan *plan, const Spec *spec, const Shape *shape, const int *partners) {
    int *ends[2] = {NEW(int, spec->problem.size), NEW(int, spec->problem.size)};
    int rounds = 0;
    for (int at = 0; at < spec->problem.size; at++)
        if (at < partners[at]) {
            ends[0][rounds] = at;
            ends[1][rounds++] = partners[at];
        }
    if (rounds == 0)
        return;
    Pass *pass = plan_add_pass(plan, spec, shape, 1);
    pass->purpose = "reorder the spectrum by swaps";
    pass->rounds = rounds;
    pass->cursor_count = 2;
    Value values[2];
    for (int end = 0; end < 2; end++) {
        pass->cursors[end].positions = ends[end];
        values[end] = graph_input(pass->graph, scalar_cell(pass->graph, end, 0), 1);
    }
    for (int end = 0; end < 2; end++)
        graph_output(pass->graph, end, 1, values[1 - end]);
}

/* A cycle is a rotation, and a rotation is two reflections: two passes of swaps do any order. */
static void permute(Plan *plan, const Spec *spec, const Shape *shape) {
    int *partners[2] = {NEW(int, spec->problem.size), NEW(int, spec->problem.size)};
    int *cycle = NEW(int, spec->problem.size);
    bool *seen = NEW(bool, spec->problem.size);
    for (int start = 0; start < spec->problem.size; start++) {
        int length = 0;
        for (int at = start; !seen[at]; at = layout_packed_element(spec, shape, at)) {
            seen[at] = true;
            cycle[length++] = at;
        }
        for (int i = 0; i < length; i++)
            for (int mirror = 0; mirror < 2; mirror++)
                partners[mirror][cycle[i]] = cycle[(length + mirror - i) % length];
    }
    swap_elements(plan, spec, shape, partners[!spec->problem.inverse]);
    swap_elements(plan, spec, shape, partners[spec->problem.inverse]);
}

void layout_add_passes(Plan *plan, const Spec *spec, const Shape *shape) {
    if (spec->problem.layout == LAYOUT_PADDED)
        move_last_bin(plan, spec, shape);
    else if (spec->problem.layout == LAYOUT_HALFCOMPLEX)
        permute(plan, spec, shape);
}
