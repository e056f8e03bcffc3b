#include "plan/caller.h"

#include "base/bits.h"
#include "base/pool.h"

/* View.numbers */
enum { OUTPUT, PLAIN };
enum { READABLE = 1, WRITABLE = 2 };

static const Side *side_of(const Caller *caller, bool output) {
    return output ? &caller->shape->out : &caller->shape->in;
}

static int first_array(const Problem *problem, bool output) {
    return output && problem->out_of_place ? caller_arrays(problem) / 2 : 0;
}

static Terms terms_of(const View *view, int item, int element) {
    const Caller *caller = view->context;
    const Side *side = side_of(caller, view->numbers[OUTPUT]);
    if (element < 0)
        return (Terms){.count = 0};
    Address at = address_of(view->home + element / side->length,
                            item * side->distance + side_cell(side, element));
    if (view->numbers[PLAIN])
        return terms_at(at, NUMBER_ONE);
    Number weight = side->elements[element].zero ? NUMBER_ZERO : side->elements[element].weight;
    return terms_at(at, view->numbers[OUTPUT] ? number_multiply(caller->scale, weight) : weight);
}

static Point locate_point(const View *view, int item, int index) {
    const Caller *caller = view->context;
    const int *elements = caller->elements[view->numbers[OUTPUT]] + 2 * (size_t)index;
    Point point = point_nowhere();
    point.re = terms_of(view, item, elements[0]);
    point.im = terms_of(view, item, elements[1]);
    return point;
}

static Point locate_cells(const View *view, int item, int index) {
    Point point = point_nowhere();
    point.re = terms_of(view, item, 2 * index);
    point.im = terms_of(view, item, 2 * index + 1);
    return point;
}

static const View *view_of(const Caller *caller, bool frequency) {
    enum { SCATTERED = 8 }; /* about as dear as taking each lane by itself */
    const Problem *problem = caller->problem;
    bool output = frequency != problem->inverse;
    bool spectrum = frequency && problem->transform == RDFT;
    View *view = NEW(View, 2);
    *view = (View){.locate = locate_point,
                   .context = caller,
                   .numbers = {output},
                   .home = first_array(problem, output),
                   .natural = true,
                   .apart = problem->layout == LAYOUT_SPLIT};
    if (problem->stride > 1 && !problem->out_of_place)
        view->shuffles = SCATTERED;
    else if (problem->stride > 1 && !output)
        view->shuffles = min_of(problem->stride - 1, SCATTERED);
    if (output || !problem->out_of_place) {
        View *room = view + 1;
        view->room = room;
        *room = *view;
        room->numbers[PLAIN] = true;
        room->locate = spectrum ? locate_cells : locate_point;
    }
    if (spectrum && problem->layout == LAYOUT_HALFCOMPLEX) {
        view->halfcomplex = view->apart = true;
        view->natural = false;
    }
    return view;
}

Task caller_task(const Caller *caller) {
    const Problem *problem = caller->problem;
    Task task = {.transform = problem->transform,
                 .rank = problem_rank(problem),
                 .items = caller->transforms,
                 .inverse = problem->inverse,
                 .time = view_of(caller, false),
                 .frequency = view_of(caller, true)};
    bool periodic = task.transform == DCT0 || task.transform == DST0;
    for (int i = 0; i < task.rank; i++) {
        int length = problem_length(problem, i);
        if (periodic)
            length = length / 2 + (task.transform == DCT0 ? 1 : -1);
        *(i < task.rank - 1 ? &task.outer[i] : &task.size) = length;
    }
    if (periodic)
        task.transform = task.transform == DCT0 ? DCT1 : DST1;
    return task;
}

int caller_length(const Caller *caller, int array) {
    const Side *side = side_of(caller, array >= caller->shape->arrays);
    return (caller->transforms - 1) * side->distance + side->span;
}

static unsigned char *use_of(const Caller *caller, int array, int cell) {
    size_t start = 0;
    for (int i = 0; i < array; i++)
        start += (size_t)caller_length(caller, i);
    return &caller->uses[start + (size_t)cell];
}

/* Loading padding with its neighbours is faster than stepping round it. So is loading the gaps of
   a stride, where the input is another array. */
static void bind_side(Caller *caller, bool output) {
    const Problem *problem = caller->problem;
    const Side *side = side_of(caller, output);
    int count = caller->shape->arrays * side->length;
    int *elements = caller->elements[output] = NEW(int, 2 * count);
    for (int i = 0; i < 2 * count; i++)
        elements[i] = -1;
    for (int i = 0; i < count; i++) {
        const Element *element = &side->elements[i];
        if (element->used)
            elements[2 * element->point + element->imaginary] = i;
        int use = output ? WRITABLE : element->used || element->zero ? READABLE : 0;
        for (int item = 0; item < caller->transforms; item++)
            *use_of(caller, first_array(problem, output) + i / side->length,
                    item * side->distance + side_cell(side, i)) |= (unsigned char)use;
    }
    if (output || !problem->out_of_place || problem->inputs.given)
        return;
    for (int array = 0; array < caller->shape->arrays; array++)
        for (int cell = 0; cell < caller_length(caller, array); cell++)
            *use_of(caller, array, cell) = READABLE;
}

void caller_bind(Caller *caller, const Shape *shape) {
    caller->shape = shape;
    caller->scale = NUMBER_ONE;
    size_t cells = 0;
    for (int array = 0; array < caller_arrays(caller->problem); array++)
        cells += (size_t)caller_length(caller, array);
    caller->uses = NEW(unsigned char, cells);
    bind_side(caller, false);
    bind_side(caller, true);
}

static bool has_use(const Caller *caller, Address address, int use) {
    int array = address_array(address);
    int cell = address_cell(address);
    return array < caller_arrays(caller->problem) && cell >= 0 &&
           cell < caller_length(caller, array) && *use_of(caller, array, cell) & use;
}

bool caller_may_read(const Caller *caller, Address address) {
    return has_use(caller, address, READABLE);
}

bool caller_may_write(const Caller *caller, Address address) {
    return has_use(caller, address, WRITABLE);
}

void caller_unbind(Caller *caller) {
    pool_free(caller->elements[0]);
    pool_free(caller->elements[1]);
    pool_free(caller->uses);
}
