#include "method/dimension.h"

#include "base/pool.h"

static Terms weighted(Terms terms, Number weight) {
    for (int i = 0; i < terms.count; i++)
        terms.weights[i] = number_multiply(terms.weights[i], weight);
    return terms;
}

static Point locate(const View *view, int item, int index) {
    int rank = *(const int *)view->context;
    Number weight = NUMBER_ONE;
    int cell = 0;
    for (int d = rank - 1, step = 1; d >= 0; step *= view->dimensions[d--].stored) {
        const Dimension *dimension = &view->dimensions[d];
        int at = index % dimension->points;
        index /= dimension->points;
        if (at < dimension->first || at > dimension->last)
            return point_nowhere();
        if (dimension->weights)
            weight = number_multiply(weight, dimension->weights[at]);
        cell += (at + dimension->shift) % dimension->points * step;
    }
    Point point = view_point(view->inner, item, cell);
    if (weight != NUMBER_ONE) {
        point.re = weighted(point.re, weight);
        point.im = weighted(point.im, weight);
    }
    return point;
}

const View *view_along(const View *cells, const Dimension *dimensions, int rank) {
    View *view = NEW(View, 1);
    *view = *cells;
    view->locate = locate;
    view->inner = cells;
    view->context = KEPT(int, rank);
    view->dimensions = dimensions;
    for (const Dimension *dimension = dimensions; dimension < dimensions + rank; dimension++) {
        if (dimension->even < view->even)
            view->even = dimension->even;
        if (dimension->first > 0 || dimension->last < dimension->points - 1 || dimension->shift)
            view->even = UNEVEN;
        if (dimension->shift) {
            view->shifted = view->natural && rank == 1 && 2 * dimension->shift == dimension->points;
            view->natural = false;
        }
        if (dimension->stored < dimension->points)
            view->room = NULL;
    }
    return view;
}
