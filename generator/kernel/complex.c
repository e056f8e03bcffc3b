#include "kernel/complex.h"

Complex complex_add(Graph *graph, Complex a, Complex b) {
    Value re = graph_add(graph, a.re, b.re);
    return (Complex){re, graph_add(graph, a.im, b.im), a.interleaved};
}

Complex complex_subtract(Graph *graph, Complex a, Complex b) {
    return complex_add(graph, a, complex_negate(b));
}

static void butterfly(Graph *graph, Value *a, Value *b) {
    Value sum = graph_add(graph, *a, *b);
    *b = graph_subtract(graph, *a, *b);
    *a = sum;
}

void complex_butterfly(Graph *graph, Complex *a, Complex *b) {
    butterfly(graph, &a->re, &b->re);
    butterfly(graph, &a->im, &b->im);
}

Complex complex_negate(Complex a) {
    return (Complex){negate(a.re), negate(a.im), a.interleaved};
}

Complex complex_conjugate(Graph *graph, Complex a) {
    static const Number signs[] = {NUMBER_ONE, NUMBER_MINUS_ONE};
    if (a.interleaved)
        return complex_scale(graph, constant_make(signs, 1, 2), a);
    return (Complex){a.re, negate(a.im), false};
}

Complex complex_swap_parts(Graph *graph, Complex a) {
    if (!a.interleaved)
        return (Complex){a.im, a.re, false};
    Pattern swap = {{0}};
    for (int lane = 0; lane < graph->lanes; lane++)
        swap.from[lane] = (uint8_t)(lane ^ 1);
    return (Complex){graph_shuffle(graph, swap, a.re, a.re), ZERO, true};
}

Complex complex_times_i(Graph *graph, Complex a) {
    return complex_negate(complex_conjugate(graph, complex_swap_parts(graph, a)));
}

Complex complex_scale(Graph *graph, Constant factor, Complex a) {
    Value re = graph_multiply(graph, factor, a.re);
    return (Complex){re, graph_multiply(graph, factor, a.im), a.interleaved};
}

/* c x + s y */
static Value weighted_sum(Graph *graph, Constant c, Value x, Constant s, Value y) {
    Value first = graph_multiply(graph, c, x);
    return graph_add(graph, first, graph_multiply(graph, s, y));
}

Complex complex_multiply(Graph *graph, Constant re, Constant im, Complex a) {
    if (im == NUMBER_ZERO)
        return complex_scale(graph, re, a);
    if (re == im || re == constant_negate(im)) {
        Complex turned = complex_times_i(graph, re == im ? a : complex_negate(a));
        return complex_scale(graph, re, complex_add(graph, a, turned));
    }
    /* The direct term is made first, which has fusing keep the same factor for both parts. */
    Value direct = graph_multiply(graph, re, a.re);
    Complex turned = complex_times_i(graph, a);
    Value first = graph_add(graph, direct, graph_multiply(graph, im, turned.re));
    return (Complex){first, weighted_sum(graph, re, a.im, im, turned.im), a.interleaved};
}

Complex complex_turn(Graph *graph, const Constant *factor, Complex a) {
    a = complex_multiply(graph, factor[0], factor[1], a);
    graph_pin(graph, a.re);
    graph_pin(graph, a.im);
    return a;
}
