#include "method/view.h"

#include "base/pool.h"

Terms terms_negated(Terms terms) {
    for (int i = 0; i < terms.count; i++)
        terms.weights[i] = number_negate(terms.weights[i]);
    return terms;
}

Terms terms_joined(Terms a, Terms b) {
    ENSURE(a.count + b.count <= MAX_TERMS_IN_PART);
    for (int i = 0; i < b.count; i++) {
        a.at[a.count] = b.at[i];
        a.weights[a.count++] = b.weights[i];
    }
    return a;
}

Point point_conjugate(Point point) {
    point.im = terms_negated(point.im);
    point.factor.im = number_negate(point.factor.im);
    return point;
}

Point point_turned(Point point, long long k, int period) {
    if (k != 0 && (point.re.count || point.im.count))
        point.factor = phasor_multiply(point.factor, phasor_of(k, period));
    return point;
}

Point point_moved(Point weights, Point cells) {
    weights.re.at[0] = cells.re.at[0];
    weights.im.at[0] = cells.im.at[0];
    return weights;
}

Point view_bin(const View *bins, int item, int k, int size) {
    return 2 * k <= size ? view_point(bins, item, k)
                         : point_conjugate(view_point(bins, item, size - k));
}

typedef struct {
    int item_step, step, gap;
} Steps;

static Point locate_plain(const View *view, int item, int index) {
    const Steps *steps = view->context;
    Address at = address_of(view->home, item * steps->item_step + index * steps->step);
    Point point = point_nowhere();
    point.re = terms_at(at, NUMBER_ONE);
    if (steps->gap)
        point.im = terms_at(at + steps->gap, NUMBER_ONE);
    return point;
}

View *view_plain(int array, int item_step, int step, int gap) {
    View *view = KEPT(View, .locate = locate_plain, .context = KEPT(Steps, item_step, step, gap),
                      .home = array, .natural = true, .apart = gap > 1, .even = EVEN);
    view->room = view;
    return view;
}

View *view_over(const View *inner, Locate *locate, const void *context) {
    return KEPT(View, .locate = locate, .inner = inner, .context = context, .home = inner->home,
                .apart = inner->apart, .twiddled = inner->twiddled, .shuffles = inner->shuffles,
                .spacing = inner->spacing);
}

View *view_within(const View *inner, Locate *locate, const void *context) {
    View *view = view_over(inner, locate, context);
    view->natural = inner->natural;
    view->shifted = inner->shifted;
    view->even = inner->even;
    if (inner->room)
        view->room = inner->room == inner ? view : view_within(inner->room, locate, context);
    return view;
}

static Point locate_from(const View *view, int item, int index) {
    return view_point(view->inner, item, *(const int *)view->context + index);
}

View *view_from(const View *view, int first) {
    return view_within(view, locate_from, KEPT(int, first));
}

static Point locate_pair(const View *view, int item, int index) {
    Point point = view_point(view->inner, item, 2 * index);
    point.im = view_point(view->inner, item, 2 * index + 1).re;
    return point;
}

View *view_pairs(const View *real) {
    return view_within(real, locate_pair, NULL);
}
