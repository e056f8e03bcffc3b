/* The algorithms build only forward transforms. An inverse is the transposed graph between the
   weights that the shape gives. */
#include "algorithm/direct.h"

#include "base/bits.h"
#include "base/pool.h"
#include "graph/transpose.h"
#include "kernel/kernel.h"
#include "kernel/walk.h"
#include "sweep/lanes.h"

enum { SMALLEST_IN_PAIRS = 32 }; /* below this, pairing measures no faster */

static int element_count(const Shape *shape) {
    return shape->arrays * shape->in.length;
}

static Value *part_of(Complex *values, const Element *element) {
    return element->imaginary ? &values[element->index].im : &values[element->index].re;
}

/* Replaces the value of each element in time by that of the element in frequency. */
static void forward(Graph *graph, const Spec *spec, const Shape *shape, Value *x) {
    if (spec->problem.transform > RDFT) {
        walk_signal(graph, variant_numbered(spec->settings.variant), shape->signal, x);
        return;
    }
    const Element *samples = spec->problem.inverse ? shape->out.elements : shape->in.elements;
    const Element *bins = spec->problem.inverse ? shape->in.elements : shape->out.elements;
    Complex *z = NEW(Complex, spec->problem.size);
    if (spec->problem.transform == RDFT) {
        kernel_real(graph, spec, x, z, spec->problem.size);
    } else {
        for (int at = 0; at < element_count(shape); at++)
            *part_of(z, &samples[at]) = x[at];
        kernel_complex(graph, spec, z, spec->problem.size);
    }
    for (int at = 0; at < element_count(shape); at++)
        x[at] = bins[at].zero ? ZERO : *part_of(z, &bins[at]);
    pool_free(z);
}

static void backward(Graph *graph, const Spec *spec, const Shape *shape, Value *x) {
    int count = element_count(shape);
    Graph *original = graph_new(1, graph->simplify);
    Value *y = NEW(Value, count);
    for (int at = 0; at < count; at++)
        y[at] = graph_input(original, at, 1);
    forward(original, spec, shape, y);
    for (int at = 0; at < count; at++) {
        graph_output(original, at, 1, y[at]);
        y[at] = x[at];
    }
    graph_transpose_into(graph, original, y, x);
    graph_free(original);
    pool_free(y);
}

static void weigh(Graph *graph, const Element *side, Value *x, int count) {
    graph_step(graph, "weight", "", 0, PHASE_NONE);
    for (int at = 0; at < count; at++)
        x[at] = side[at].used ? graph_multiply(graph, side[at].weight, x[at]) : ZERO;
}

static void transform_elements(Graph *graph, const Spec *spec, const Shape *shape, Value *x) {
    weigh(graph, shape->in.elements, x, element_count(shape));
    (spec->problem.inverse ? backward : forward)(graph, spec, shape, x);
    weigh(graph, shape->out.elements, x, element_count(shape));
}

/* The complex transform on values that each hold both parts. */
static void transform_pairs(Graph *graph, const Spec *spec, Value *x) {
    Complex *z = NEW(Complex, spec->problem.size);
    for (int n = 0; n < spec->problem.size; n++)
        z[n] = (Complex){x[n], ZERO, true};
    kernel_directed(graph, spec, z, spec->problem.size);
    for (int k = 0; k < spec->problem.size; k++)
        x[k] = z[k].re;
    pool_free(z);
}

/* How a group of transforms lies in memory and in the lanes. An item is an element, or a complex
   pair. Runs of items are loaded as whole vectors and dealt out, so that each value holds one item
   of every transform. Items that fill no run are fetched lane by lane. */
typedef struct {
    int item, items, transforms;
    int run, dealt; /* items in a run, and in all runs */
    int block;
} Group;

static Group group_of(const Spec *spec, const Shape *shape, int lanes) {
    Group group = {.item = lanes > 1 && spec->problem.layout == LAYOUT_INTERLEAVED ? 2 : 1,
                   .block = BLOCK_BITS / problem_element_bits(&spec->problem)};
    group.items = shape->in.length / group.item;
    group.transforms = lanes / group.item;
    group.run =
        is_power_of_two(group.items) ? min_of(group.items, group.transforms) : group.transforms;
    group.dealt = group.items / group.run * group.run;
    return group;
}

static Cell group_cell(const Group *group, int array, int index) {
    int lanes = group->transforms * group->item;
    int length = group->items * group->item;
    if (index >= group->dealt)
        return (Cell){array, index, length, lanes};
    int row = index % group->run;
    return (Cell){array, row * max_of(length, lanes) + (index - row) * group->item, 1, lanes};
}

static void for_each_run(Graph *graph, const Group *group, Value *x, void (*act)(Graph *, Tile)) {
    for (int index = 0; index < group->dealt && group->run > 1; index += group->run)
        act(graph, (Tile){x + index, group->run, group->item, group->block});
}

/* AM-QFT treats both parts of a complex number alike, which compilers can use if it shows. */
static bool runs_in_pairs(const Spec *spec) {
    return spec->problem.layout == LAYOUT_INTERLEAVED && spec->settings.algorithm == AMQFT &&
           !problem_is_fixed(&spec->problem) && spec->problem.size >= SMALLEST_IN_PAIRS;
}

Plan direct_plan(const Spec *spec, const Shape *shape, int lanes) {
    bool paired = lanes == 1 && runs_in_pairs(spec);
    lanes = paired ? 2 : lanes;
    Group group = group_of(spec, shape, lanes);
    Plan plan = {.transforms = group.transforms};
    if (group.transforms > 1)
        plan.method = pool_format("%d at a time, side by side in vectors of %d bits.",
                                  group.transforms, lanes * problem_element_bits(&spec->problem));
    Pass *pass = plan_add_pass(&plan, spec, shape, lanes);
    Graph *graph = pass->graph;
    graph->paired = paired;
    int count = shape->arrays * group.items;
    Value *x = NEW(Value, count);
    for (int at = 0; at < count; at++) {
        Cell cell = group_cell(&group, at / group.items, at % group.items);
        const Element *side = shape->in.elements + (size_t)cell.cursor * (size_t)shape->in.length;
        x[at] =
            graph_input(graph, graph_cell(graph, cell), plan_mask(side, shape->in.length, cell));
    }
    for (int at = 0; at < count; at += group.items)
        for_each_run(graph, &group, x + at, lanes_deal);
    if (group.item == 2)
        transform_pairs(graph, spec, x);
    else
        transform_elements(graph, spec, shape, x);
    for (int at = 0; at < count; at += group.items)
        for_each_run(graph, &group, x + at, lanes_collect);
    for (int at = 0; at < count; at++) {
        Cell cell = graph->cells[at];
        const Element *side = shape->out.elements + (size_t)cell.cursor * (size_t)shape->in.length;
        graph_output(graph, at, plan_mask(side, shape->in.length, cell), x[at]);
    }
    pool_free(x);
    return plan;
}
