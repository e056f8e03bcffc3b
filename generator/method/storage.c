#include "method/storage.h"

#include "base/bits.h"
#include "base/pool.h"

Packing storage_packing(const Form *form, bool unzipped, const Task *task, int points) {
    if (form->lanes == 1 || form->apart)
        return PACKED_APART;
    if (unzipped)
        return PACKED_UNZIPPED;
    double twice = 4.0 * nest_repeats(&task->nest) * task->items * points * form->element;
    return twice <= form->target->first_cache ? PACKED_TWICE : PACKED_PAIRS;
}

static int row_cells(const Storage *storage) {
    bool whole = storage->packing == PACKED_REAL || storage->packing == PACKED_PAIRS;
    return storage->plane * (whole ? 1 : 2);
}

static int row_of(const Storage *storage, int item, int job) {
    if (storage->across)
        return (item / storage->across * storage->jobs + job) * storage->slots;
    int vectors = (storage->jobs + storage->width - 1) / storage->width;
    return (item * vectors + job / storage->width) * storage->slots;
}

Storage *storage_new(Schedule *schedule, const Task *task, bool state, Storage shape) {
    const Form *form = &schedule->form;
    Storage *storage = NEW(Storage, 1);
    *storage = shape;
    storage->response = task->response;
    storage->across = task->across;
    storage->block = form_block(form);
    storage->plane = (task->across ? task->across : shape.width) * storage_reads(storage);
    if (storage->plane > form->lanes)
        storage->plane = round_up(storage->plane, form->lanes);
    int *used = state ? &schedule->state_cells : &schedule->kernel_cells;
    *used = round_up(*used, form->lanes);
    storage->start = address_of(state ? task->response->state : task->response->kernel, *used);
    *used += row_of(storage, nest_repeats(&task->nest) * task->items, 0) * row_cells(storage);
    return storage;
}

/* The real part's cell. */
static Address cell_of(const Storage *storage, int item, int job, int slot) {
    int place = storage->across ? item % storage->across : job % storage->width;
    if (storage->packing == PACKED_UNZIPPED)
        place = unzipped_lane(place, storage->width, storage->block);
    return storage->start + (Address)(row_of(storage, item, job) + slot) * row_cells(storage) +
           (Address)place * storage_reads(storage);
}

static int gap_of(const Storage *storage) {
    return storage->packing == PACKED_PAIRS ? 1 : storage->plane;
}

Point storage_point(const Storage *storage, int item, int job, int slot) {
    Address at = cell_of(storage, item, job, slot);
    Point point = point_nowhere();
    point.re = terms_at(at, NUMBER_ONE);
    if (storage->packing != PACKED_REAL)
        point.im = terms_at(at + gap_of(storage), NUMBER_ONE);
    return point;
}

Point storage_prepared(Storage *storage, int item, int job, int slot, int divisor) {
    const Response *response = storage->response;
    if (!storage->gain)
        storage->gain =
            number_divide(*response->scale,
                          number_multiply(number_integer(response->over), number_integer(divisor)));
    Point point = storage_point(storage, item, job, slot);
    point.re.weights[0] = storage->gain;
    point.im.weights[0] = response->correlate ? number_negate(storage->gain) : storage->gain;
    if (storage->packing == PACKED_TWICE) {
        point.re = terms_joined(point.re, terms_at(point.re.at[0] + 1, point.re.weights[0]));
        point.im = terms_joined(point.im,
                                terms_at(point.im.at[0] + 1, number_negate(point.im.weights[0])));
    }
    return point;
}

Point storage_read(const Storage *storage, int item, int job, int slot, int which) {
    Point point = storage_point(storage, item, job, slot);
    if (storage_reads(storage) == 1)
        return point;
    point.re = point.im = which ? point.im : point.re;
    if (storage->packing == PACKED_TWICE)
        point.im.at[0]++;
    else if (which)
        point.im = terms_negated(point.im);
    return point;
}

static void add_each(Graph *graph, Complex *sum, Complex x, Complex factor) {
    sum->re = graph_add(graph, sum->re, graph_product(graph, x.re, factor.re));
    sum->im = graph_add(graph, sum->im, graph_product(graph, x.im, factor.im));
    sum->interleaved = x.interleaved;
}

void products_add(Graph *graph, const Storage *storage, Products *sum, Complex x,
                  const Complex *factor) {
    bool parted = storage_reads(storage) == 2;
    graph_step(graph, "product", "", 0, PHASE_NONE);
    add_each(graph, &sum->crossed, x,
             parted ? factor[1] : (Complex){factor->im, negate(factor->im), false});
    add_each(graph, &sum->direct, x, parted ? factor[0] : (Complex){factor->re, factor->re, false});
}

Complex products_total(Graph *graph, Products sum) {
    return complex_add(graph, sum.direct, complex_swap_parts(graph, sum.crossed));
}

void products_charge(Load *load, const Form *form, const Storage *storage, int count) {
    int each = storage->packing == PACKED_REAL ? 1 : 4;
    load->operations.additions += count * each * (form->kernels.fused ? 1 : 1.5);
    if (storage->packing == PACKED_PAIRS) {
        load->operations.additions += 2 * count;
        load->operations.turns += 2 * count;
    }
}
