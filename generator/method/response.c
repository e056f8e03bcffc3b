#include "method/response.h"

#include "base/bits.h"
#include "base/pool.h"

Task response_child(const Task *task, Transform transform, int size, const View *source,
                    const View *target, Response **response) {
    Task child = task_child(task, transform, size, source, target);
    child.response = *response = NEW(Response, 1);
    **response = *task->response;
    (*response)->given_size = false;
    (*response)->taps = min_of(task->response->taps, size);
    return child;
}

void response_add(Graph *graph, const Response *response, Complex *addend, Complex *bin) {
    Complex total =
        complex_add(graph, *addend, complex_scale(graph, response->addend->total_share, *bin));
    Complex shared = complex_scale(graph, response->addend->share, *addend);
    Phasor weight = response->bin(response->context, 0);
    *bin = complex_add(graph, shared, complex_multiply(graph, weight.re, weight.im, *bin));
    *addend = total;
}
