#include "problem/convolution.h"

#include "base/pool.h"
#include "problem/kind.h"
#include "problem/taps.h"

int convolution_taps(const Problem *problem) {
    int count = 1;
    for (int d = 0; d < problem_rank(problem); d++)
        count *= problem->taps[d];
    return count;
}

const char *convolution_taps_text(const Problem *problem) {
    const char *text = pool_format("%d", problem->taps[0]);
    for (int d = 1; d < MAX_RANK && problem->taps[d]; d++)
        text = pool_format("%sx%d", text, problem->taps[d]);
    return text;
}

static void check_options(const Problem *problem) {
    bool filter = transform_filters(problem->transform);
    const struct {
        bool given;
        const char *option, *reason;
    } others[] = {
        {problem_is_fixed(problem), problem->type == TYPE_Q15 ? "--type q15" : "--type q31",
         "it is for float and double; for integer samples, give --input-type and --output-type"},
        {problem->norm, "--norm", "its sum has no stray factor; leave it out, or give --scale"},
        {problem->inverse, "--inverse", "it has none; leave it out"},
        {problem->shift, "--shift", "it gives samples, not bins; leave it out"},
        {problem->power, "--power", "it gives samples, not bins; leave it out"},
        {problem->layout, "--layout", "its arrays are real or interleaved; leave it out"},
        {problem->window, "--window", "weight the taps instead, and leave it out"},
        {problem->inputs.given, "--inputs", "leave it out"},
        {problem->bins.given, "--bins", "leave it out"},
        {filter && problem->samples[0], "--samples", "each call takes N samples; leave it out"},
        {filter && problem->correlate, "--correlate",
         "a filter cannot see ahead; reverse the taps, and leave it out"},
        {filter && problem_rank(problem) > 1, pool_format("-N %s", problem_size_text(problem)),
         "a stream has one dimension; for several channels, give one length and --batch"}};
    for (int i = 0; i < COUNT_OF(others); i++)
        if (others[i].given)
            refuse("%s cannot go with --transform %s: %s", others[i].option,
                   transform_words[problem->transform], others[i].reason);
}

static void check_taps(const Problem *problem) {
    const char *given = convolution_taps_text(problem);
    given = problem->fixed_taps ? pool_format("%s, with %s taps,", problem->fixed_taps->path, given)
                                : given;
    const char *size = problem_size_text(problem);
    bool filter = transform_filters(problem->transform);
    for (int d = 0; d < MAX_RANK; d++)
        if (!problem->taps[d] != (d >= problem_rank(problem)))
            refuse("--taps %s does not fit -N %s; give a count for each dimension", given, size);
    if (filter && problem->taps[0] > MAX_FILTER_TAPS)
        refuse("--taps %s is too long: the limit is %d", given, MAX_FILTER_TAPS);
    for (int d = 0; d < problem_rank(problem) && !filter; d++)
        if (problem->taps[d] > problem_length(problem, d))
            refuse("--taps %s is longer than -N %s, the period of the convolution; raise -N%s",
                   given, size,
                   problem_rank(problem) > 1     ? ""
                   : problem->transform == RCONV ? ", or filter a stream with -t rfir"
                                                 : ", or filter a stream with -t cfir");
}

void convolution_resolve(Problem *problem) {
    if (!transform_convolves(problem->transform)) {
        if (problem->taps[0] || problem->fixed_taps || problem->correlate)
            refuse("%s cannot go with --transform %s; leave it out, or choose -t rconv or cconv",
                   problem->correlate ? "--correlate" : "--taps",
                   transform_words[problem->transform]);
        return;
    }
    check_options(problem);
    bool given = problem->taps[0];
    for (int d = 0; d < problem_rank(problem) && !given; d++)
        problem->taps[d] =
            problem->fixed_taps ? problem->fixed_taps->lengths[d] : problem_length(problem, d);
    check_taps(problem);
    problem->out_of_place |= transform_filters(problem->transform);
}

Problem convolution_preparation(const Problem *problem) {
    Problem preparation = {.transform = problem->transform,
                           .size = problem->size,
                           .rank = problem->rank,
                           .type = problem->type,
                           .out_of_place = true,
                           .scale = problem->scale,
                           .correlate = problem->correlate,
                           .preparing = true};
    for (int d = 0; d < MAX_RANK; d++) {
        preparation.sizes[d] = problem->sizes[d];
        preparation.taps[d] = problem->taps[d];
        preparation.samples[d] = transform_filters(problem->transform) ? 0 : problem->taps[d];
    }
    return preparation;
}
