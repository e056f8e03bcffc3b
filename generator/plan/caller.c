#include "plan/caller.h"

#include "base/bits.h"
#include "base/pool.h"
#include "method/response.h"
#include "problem/ends.h"

/* The context of a view. */
typedef struct {
    const Caller *caller;
    bool output;
} End;

static const Side *side_of(const Caller *caller, bool output) {
    return output ? &caller->shape->out : &caller->shape->in;
}

static int first_array(const Problem *problem, bool output) {
    return output && problem->out_of_place ? problem_side_arrays(problem, false) : 0;
}

static Terms terms_of(const View *view, int item, int element) {
    const End *end = view->context;
    const Side *side = side_of(end->caller, end->output);
    if (element == NO_ELEMENT)
        return (Terms){.count = 0};
    Terms terms = terms_at(address_of(view->home + element / side->length,
                                      item * side->distance + side_cell(side, element)),
                           NUMBER_ONE);
    terms.squared = end->output && side->problem->power;
    return terms;
}

static Point locate_point(const View *view, int item, int index) {
    const End *end = view->context;
    const Side *side = side_of(end->caller, end->output);
    Point point = point_nowhere();
    point.re = terms_of(view, item, side_element_of(side, index, false));
    point.im = terms_of(view, item, side_element_of(side, index, true));
    return point;
}

/* An imaginary part that is always zero is written, and never read. */
static Point locate_bin(const View *view, int item, int k) {
    const End *end = view->context;
    Point point = locate_point(view, item, k);
    if (2LL * k % end->caller->problem->size == 0) {
        point.im.weights[0] = NUMBER_ZERO;
        point.im.count *= end->output && !point.im.squared;
    }
    return point;
}

static Point locate_cells(const View *view, int item, int index) {
    Point point = point_nowhere();
    point.re = terms_of(view, item, 2 * index);
    point.im = terms_of(view, item, 2 * index + 1);
    return point;
}

/* Without weights. */
static const View *cells_of(const Caller *caller, const Side *side, bool spectrum) {
    enum { SCATTERED = 8 }; /* about as dear as taking each lane by itself */
    const Problem *problem = caller->problem;
    bool powers = side->output && problem->power;
    View *view = NEW(View, 2);
    *view = (View){.locate = locate_point,
                   .context = KEPT(End, caller, side->output),
                   .home = first_array(problem, side->output),
                   .natural = true,
                   .apart = problem->layout == LAYOUT_SPLIT || (powers && !caller->squares_pairs),
                   .even = side->output && problem->accumulate ? UNEVEN : EVEN};
    if (caller->columns && side->distance == side->unit) {
        view->spacing = side->stride;
    } else if (caller->columns || side->stride > 1) {
        view->shuffles = problem->out_of_place && !side->output && !caller->columns
                             ? min_of(side->stride - 1, SCATTERED)
                             : SCATTERED;
        view->even = UNEVEN; /* the last load cannot take the gap after it along */
    }
    bool dropped = problem->inverse && problem->samples[0];
    if (!problem->out_of_place || (side->output && ends_output_is_room(problem) && !dropped)) {
        View *room = view + 1;
        view->room = room;
        *room = *view;
        room->locate = spectrum ? locate_cells : locate_point;
    }
    if (spectrum && problem_rank(problem) == 1) {
        view->locate = locate_bin;
        view->even = view->even == EVEN ? EVEN_BETWEEN_ENDS : UNEVEN;
    }
    if (spectrum && problem->layout == LAYOUT_HALFCOMPLEX) {
        view->halfcomplex = view->apart = true;
        view->natural = false;
    }
    return view;
}

static const View *view_of(Caller *caller, bool frequency) {
    static const Evenness evenness[] = {
        [WEIGHTS_ON_ALL] = UNEVEN, [WEIGHTS_ON_ENDS] = EVEN_BETWEEN_ENDS, [WEIGHTS_ON_NONE] = EVEN};
    const Problem *problem = caller->problem;
    Side side = transform_side(problem, frequency != problem->inverse);
    Band band = side.output ? problem->bins : problem->inputs;
    Dimension *dimensions = caller->dimensions[side.output];
    for (int d = 0; d < problem_rank(problem); d++) {
        int points = transform_points(problem, d, frequency);
        dimensions[d] = (Dimension){
            .points = points,
            .stored = transform_stored(problem, d, frequency),
            .first = band.given ? band.first : 0,
            .last = band.given ? band.last : transform_existing(problem, d, frequency) - 1,
            .shift = transform_shift(problem, d, frequency),
            .even = evenness[side_weighted(&side, d)]};
    }
    return view_along(cells_of(caller, &side, frequency && problem->transform == RDFT), dimensions,
                      problem_rank(problem));
}

/* The kernel is the last array, and the state stands before it. */
static const Response *response_of(const Caller *caller) {
    const Problem *problem = caller->problem;
    int kernel = caller_arrays(problem) - 1;
    return KEPT(Response, .taps = problem->taps[0], .given_size = true, .kernel = kernel,
                .state = kernel - 1, .preparing = problem->preparing,
                .correlate = problem->correlate, .scale = &caller->scale, .over = 1);
}

Task caller_task(Caller *caller) {
    const Problem *problem = caller->problem;
    Task task = {.transform = problem->transform,
                 .rank = problem_rank(problem),
                 .items = 1,
                 .across = caller->columns ? caller->transforms : 0,
                 .apart = caller->columns && problem->transform != CDFT,
                 .strip = caller->columns,
                 .inverse = problem->inverse,
                 .time = view_of(caller, false),
                 .frequency = view_of(caller, true)};
    if (transform_convolves(problem->transform))
        task.response = response_of(caller);
    task_repeat(&task, caller->transforms, false);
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
    const Problem *problem = caller->problem;
    int after = transform_convolves(problem->transform) ? caller_arrays(problem) - 1 - array : -1;
    if (after == 0)
        return caller->schedule->kernel_cells;
    if (after == 1 && transform_filters(problem->transform) && !problem->preparing)
        return caller->schedule->state_cells;
    const Side *side = side_of(caller, array >= problem_side_arrays(caller->problem, false));
    return (caller->transforms - 1) * side->distance + side->span;
}

int caller_next_cell(const Caller *caller, int array, int cell) {
    const Problem *problem = caller->problem;
    const Side *side = side_of(caller, array >= problem_side_arrays(problem, false));
    if (array >= first_array(problem, true) + problem_side_arrays(problem, true))
        return cell;
    int period = side->unit * side->stride;
    int gap = period;
    for (int item = 0; item < caller->transforms; item++) {
        int from = cell - item * side->distance;
        gap = min_of(gap, from < 0                     ? -from
                          : from % period < side->unit ? 0
                                                       : period - from % period);
    }
    return cell + gap;
}

void caller_bind(Caller *caller, const Shape *shape, Number scale) {
    caller->shape = shape;
    caller->scale = shape->scale;
    int last = problem_rank(caller->problem) - 1;
    for (int d = 0; d <= last; d++) {
        caller->dimensions[0][d].weights = shape->in.weights[d];
        caller->dimensions[1][d].weights = shape->out.weights[d];
    }
    Dimension *results = &caller->dimensions[1][last];
    if (scale == NUMBER_ONE)
        return;
    results->weights = NEW(Number, results->points);
    for (int i = 0; i < results->points; i++)
        results->weights[i] = number_multiply(scale, shape->out.weights[last][i]);
}

/* Loading padding with its neighbours is faster than stepping round it. So is loading the gaps of
   a stride, where the input is another array. */
static bool may_use(const Caller *caller, Address address, bool output) {
    const Problem *problem = caller->problem;
    const Side *side = side_of(caller, output);
    int array = address_array(address) - first_array(problem, output);
    int cell = address_cell(address);
    if (array < 0 || array >= problem_side_arrays(problem, output) || cell < 0 ||
        cell >= caller_length(caller, address_array(address)))
        return false;
    if (!output && problem->out_of_place && !problem->inputs.given)
        return true;
    for (int item = 0; item < caller->transforms && cell >= 0; item++, cell -= side->distance) {
        int run = cell / side->unit;
        if (cell >= side->span || run % side->stride)
            continue;
        if (output)
            return true;
        Element element = side_element(
            side, array * side->length + run / side->stride * side->unit + cell % side->unit);
        if (element.used || element.zero)
            return true;
    }
    return false;
}

bool caller_may_read(const Caller *caller, Address address) {
    return may_use(caller, address, false);
}

bool caller_may_write(const Caller *caller, Address address) {
    /* A filter's output may be its input. */
    if (transform_filters(caller->problem->transform) || caller->problem->preparing)
        return false;
    return ends_output_is_room(caller->problem) && may_use(caller, address, true);
}

bool caller_accumulates(const Caller *caller, int array) {
    const Problem *problem = caller->problem;
    array -= first_array(problem, true);
    return problem->accumulate && array >= 0 && array < problem_side_arrays(problem, true);
}
