#include "render/describe_convolution.h"

#include "base/buffer.h"
#include "base/pool.h"
#include "problem/convolution.h"
#include "problem/taps.h"
#include "render/describe_problem.h"
#include "render/describe_window.h"

const char *convolution_summary(const Problem *problem) {
    const char *kind = transform_is_complex(problem->transform) ? "complex" : "real";
    const char *taps = problem_rank(problem) > 1
                           ? pool_format("%s taps", convolution_taps_text(problem))
                           : count_in_words(problem->taps[0], "tap");
    if (problem->preparing)
        return pool_format("turns %s into the kernel that the other function takes", taps);
    if (transform_filters(problem->transform))
        return pool_format("a %s filter of %s for a stream, %s a call, with no delay", kind, taps,
                           count_in_words(problem->size, "sample"));
    return pool_format("the circular %s of %s %s point%s with %s, %s",
                       problem->correlate ? "correlation" : "convolution",
                       problem_size_text(problem), kind, problem->size > 1 ? "s" : "", taps,
                       problem->out_of_place ? "out of place" : "in place");
}

const char *convolution_in_words(const Problem *problem) {
    Buffer sample = {0}, ranges = {0};
    for (int d = 0; d < problem_rank(problem); d++) {
        const char *j = index_in_words(problem, 'j', d);
        const char *moved = pool_format("%s%c%s", index_in_words(problem, 'n', d),
                                        problem->correlate ? '+' : '-', j);
        if (!transform_filters(problem->transform))
            moved = pool_format("(%s) mod %d", moved, problem_length(problem, d));
        buffer_printf(&sample, "%s%s", d ? ", " : "", moved);
        buffer_printf(&ranges, "%s%s = 0..%d", d ? ", " : "", j, problem->taps[d] - 1);
    }
    const char *tap = value_in_words(problem, "h", 'j');
    bool conjugate = problem->correlate && transform_is_complex(problem->transform);
    return pool_format("%s = %s%ssum of %s x(%s) over %s%s", value_in_words(problem, "y", 'n'),
                       problem->scale ? problem->scale : "", problem->scale ? " * " : "",
                       conjugate ? pool_format("conj(%s)", tap) : tap, buffer_text(&sample),
                       buffer_text(&ranges),
                       transform_filters(problem->transform)
                           ? ",\nwhere the samples before x(0) are those of earlier calls"
                           : "");
}

const char *taps_in_words(const Problem *problem) {
    if (problem->fixed_taps)
        return pool_format("h is built in, from the file %s",
                           harmless_name(problem->fixed_taps->path));
    return "pass h to the _prepare function once, and its kernel to every call";
}

const char *state_in_words(const Problem *problem) {
    if (!transform_filters(problem->transform))
        return NULL;
    return pool_format("set it to all zeros to start from silence%s",
                       problem->fixed_taps
                           ? ""
                           : "; it holds only past input, so the kernel may change between calls");
}

const char *preparation_in_words(const Function *function) {
    const Problem *problem = &function->spec.problem;
    return pool_format("taps holds %s%s%s;\nkernel receives %s, in a layout that depends on the "
                       "build and the processor, so do not save it;\nthey must not overlap",
                       elements_in_words(problem, function->shape.in.span),
                       problem_rank(problem) > 1 ? ", row by row" : "",
                       transform_is_complex(problem->transform) ? ", as pairs of re and im" : "",
                       elements_in_words(problem, function_argument_length(function, 1)));
}
