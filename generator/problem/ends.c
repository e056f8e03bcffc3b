#include "problem/ends.h"

#include "base/pool.h"
#include "problem/scale.h"
#include "problem/shape.h"

static void check_samples(const Problem *problem) {
    if (!problem->samples[0])
        return;
    const char *given = "", *most = "";
    bool fits = true;
    for (int d = 0; d < MAX_RANK; d++) {
        int points = d < problem_rank(problem) ? transform_points(problem, d, false) : 0;
        fits = fits && problem->samples[d] <= points && !problem->samples[d] == !points;
        if (problem->samples[d])
            given = pool_format("%s%s%d", given, d ? "x" : "", problem->samples[d]);
        if (points)
            most = pool_format("%s%s%d", most, d ? "x" : "", points);
    }
    if (!fits)
        refuse("--samples %s does not fit -N %s -t %s; give a count for each dimension, up to %s",
               given, problem_size_text(problem), transform_words[problem->transform], most);
}

static void check_meaning(const Problem *problem) {
    const char *transform = transform_words[problem->transform];
    if (problem->shift && problem->transform != CDFT)
        refuse("--shift cannot go with --transform %s: only the complex DFT has bins of negative "
               "frequencies to move; leave it out",
               transform);
    if (problem->power && !transform_is_dft(problem->transform))
        refuse("--power cannot go with --transform %s: it is re^2 + im^2 of the bins of cdft or "
               "rdft; leave it out",
               transform);
    if (problem->power && problem->inverse)
        refuse("--power cannot go with --inverse: it is taken of the bins; drop one");
    if ((problem->input_type || problem->output_type) && problem_is_fixed(problem))
        refuse("%s cannot go with --type %s; it converts to or from float and double",
               problem->input_type ? "--input-type" : "--output-type", type_words[problem->type]);
    if (problem->accumulate && problem->norm == NORM_BLOCK)
        refuse("--accumulate cannot go with --norm block, whose exponent differs from call to "
               "call; drop one");
    if (problem->has_out_distance && !problem->batch)
        refuse("--out-distance lies between the results of a batch; add --batch");
}

void ends_resolve(Problem *problem) {
    check_meaning(problem);
    check_samples(problem);
    scale_check(problem);
    problem->out_of_place |= problem->input_type || problem->output_type || problem->power ||
                             problem->accumulate || problem->out_stride ||
                             problem->has_out_distance;
    /* Real bins have one layout of powers. */
    if (problem->power && problem->transform == RDFT && problem->layout >= LAYOUT_PACKED)
        problem->layout = LAYOUT_DEFAULT;
}

double ends_operations(const Problem *problem) {
    enum { WIDEN = 2, ROUND = 6, SQUARE = 2 };
    int each[] = {problem_cell_type(problem, false) == CELL_OWN ? 0 : WIDEN,
                  (problem_cell_type(problem, true) == CELL_OWN ? 0 : ROUND) +
                      SQUARE * problem->power + problem->accumulate};
    double sum = 0;
    for (int output = 0; output < 2; output++)
        sum += (double)each[output] * problem_side_arrays(problem, output) *
               transform_side(problem, output).length;
    return sum;
}

bool ends_output_is_room(const Problem *problem) {
    return !problem->power && !problem->accumulate && problem_cell_type(problem, true) == CELL_OWN;
}
