#include "render/describe_arrays.h"

#include <limits.h>

#include "base/buffer.h"
#include "base/pool.h"
#include "render/describe_problem.h"

static const char *cells_in_words(const Problem *problem, CellType type, int count) {
    const char *name = cell_type_name(problem, type);
    if (type == CELL_OWN)
        return elements_in_words(problem, count);
    bool integer = type != CELL_FLOAT && type != CELL_DOUBLE;
    return count_in_words(count, integer ? pool_format("%s_t value", name) : name);
}

/* `part` is "re" or "im" in the split layout, and otherwise NULL. */
static const char *array_name(const Problem *problem, bool input, const char *part) {
    const char *side = input ? "in" : "out";
    if (!part)
        return problem->out_of_place ? side : "x";
    return problem->out_of_place ? pool_format("%s_%s", side, part) : part;
}

static const char *side_in_words(const Function *function, bool input) {
    const Problem *problem = &function->spec.problem;
    const Side *side = input ? &function->shape.in : &function->shape.out;
    const char *holds = problem_side_arrays(problem, !input) == 2
                            ? pool_format("%s and %s each hold", array_name(problem, input, "re"),
                                          array_name(problem, input, "im"))
                            : pool_format("%s holds", array_name(problem, input, NULL));
    const char *text = pool_format(
        "%s %s", holds, cells_in_words(problem, problem_cell_type(problem, !input), side->span));
    if (!problem->batch)
        return text;
    bool limits = input != problem->out_of_place && !problem->accumulate;
    int most = limits ? problem_most_transforms(problem) : INT_MAX;
    return pool_format(
        "%s for each of `count` %s, %s%s", text,
        transform_filters(problem->transform) ? "channels" : "transforms",
        side->distance == side->span ? "one after another"
        : side->distance == 0
            ? "which share them"
            : pool_format("which start %s apart", count_in_words(side->distance, "element")),
        most < INT_MAX ? pool_format("; `count` is at most %d, or they would overlap", most) : "");
}

/* The kernel and the state, each after a semicolon. */
static const char *private_arrays_in_words(const Function *function) {
    const Problem *problem = &function->spec.problem;
    const Program *program = function->versions[0].programs;
    Buffer text = {0};
    for (int i = 0; i < program->array_count; i++) {
        const Argument *argument = &program->arrays[i].argument;
        if (argument->role != ROLE_KERNEL && argument->role != ROLE_STATE)
            continue;
        const char *batched = argument->role == ROLE_KERNEL
                                  ? ", for all of a batch"
                                  : " for each channel, one after another";
        buffer_printf(&text,
                      ";\n%s holds %s%s, in a layout that depends on the build and "
                      "the processor, so do not save it",
                      argument->name,
                      elements_in_words(problem, function_argument_length(function, i)),
                      problem->batch ? batched : "");
    }
    return text.length ? buffer_text(&text) : "";
}

/* A filter takes in a channel's samples before it stores its results. But those must not land on
   another channel's samples, nor may C see one place as two types. */
static bool may_overwrite_input(const Function *function) {
    const Problem *problem = &function->spec.problem;
    const Side *in = &function->shape.in, *out = &function->shape.out;
    return transform_filters(problem->transform) &&
           problem_cell_type(problem, false) == problem_cell_type(problem, true) &&
           (!problem->batch || (in->stride == out->stride && in->distance == out->distance &&
                                problem_most_transforms(problem) > 1));
}

const char *arrays_in_words(const Function *function) {
    const char *others = private_arrays_in_words(function);
    if (!function->spec.problem.out_of_place)
        return pool_format("%s%s", side_in_words(function, true), others);
    return pool_format("%s%s;\n%s;\n%s", side_in_words(function, true), others,
                       side_in_words(function, false),
                       may_overwrite_input(function)
                           ? "in may be out; otherwise no two arrays may overlap"
                           : "the input is only read, and the output must not overlap it");
}

const char *stride_in_words(const Function *function, bool input) {
    const Side *side = input ? &function->shape.in : &function->shape.out;
    bool apart = function->spec.problem.out_of_place;
    if (side->stride == 1 || (!input && !apart))
        return NULL;
    const char *where = side->unit == 1
                            ? pool_format("index i below stands for %di", side->stride)
                            : pool_format("indices 2i and 2i+1 below stand for %di and %di+1",
                                          2 * side->stride, 2 * side->stride);
    return pool_format("%s%s; the elements between %s",
                       !apart  ? ""
                       : input ? "in the input, "
                               : "in the output, ",
                       where, apart && input ? "need not be initialized" : "are not touched");
}

static const char *compact_spectrum(const Problem *problem, const char *x) {
    int size = problem->size;
    int pairs = (size - 1) / 2;
    if (size == 1)
        return pool_format("%s[0] = X(0)", x);
    if (size == 2)
        return pool_format("%s[0] = X(0) and %s[1] = X(1)", x, x);
    if (problem->layout == LAYOUT_HALFCOMPLEX)
        return pool_format("%s[k] = Re X(k) for k = 0..%d, and %s[%d-k] = Im X(k) for k = 1..%d", x,
                           size / 2, x, size, pairs);
    if (size % 2)
        return pool_format(
            "%s[0] = X(0), which is real;\n%s[2k-1] = Re X(k) and %s[2k] = Im X(k) for k = 1..%d",
            x, x, x, pairs);
    return pool_format("%s[0] = X(0) and %s[1] = X(%d), which are real;\n"
                       "%s[2k] = Re X(k) and %s[2k+1] = Im X(k) for k = 1..%d",
                       x, x, size / 2, x, x, pairs);
}

static bool is_trigonometric(const Problem *problem) {
    return !transform_is_dft(problem->transform) && !transform_kind(problem->transform)->lapped;
}

/* A DCT or DST goes from x(n) to y(k) both ways. The letter before counts the rows. */
static char letter_of(const Problem *problem, bool input) {
    if (transform_convolves(problem->transform))
        return 'n';
    return input == (problem->inverse && !is_trigonometric(problem)) ? 'k' : 'n';
}

/* "48m+" in two dimensions, where a row has 48 cells. */
static const char *row_start(const Problem *problem, bool input, char letter) {
    Buffer text = {0};
    int cells = transform_side(problem, !input).length;
    for (int d = 0; d < problem_rank(problem) - 1; d++) {
        cells /= transform_stored(problem, d, input == problem->inverse);
        buffer_printf(&text, "%d%s+", cells, index_in_words(problem, letter, d));
    }
    return buffer_text(&text);
}

const char *layout_in_words(const Problem *problem, bool input) {
    bool spectrum = input == problem->inverse;
    char letter = letter_of(problem, input);
    const char *last = index_in_words(problem, letter, problem_rank(problem) - 1);
    const char *x = array_name(problem, input, NULL);
    const char *row = row_start(problem, input, letter);
    const char *value = value_in_words(problem,
                                       transform_convolves(problem->transform) && !input ? "y"
                                       : letter == 'n'                                   ? "x"
                                       : is_trigonometric(problem)                       ? "y"
                                                                                         : "X",
                                       letter);
    int points = transform_points(problem, problem_rank(problem) - 1, spectrum);
    if (problem->power && !input)
        return pool_format("%s[%s%s] = |%s|^2 for %s = 0..%d", x, row, last, value, last,
                           points - 1);
    if (problem->layout == LAYOUT_SPLIT)
        return pool_format("%s[%s%s] = Re %s and %s[%s%s] = Im %s",
                           array_name(problem, input, "re"), row, last, value,
                           array_name(problem, input, "im"), row, last, value);
    const char *pairs = pool_format("%s[%s2%s] = Re %s and %s[%s2%s+1] = Im %s", x, row, last,
                                    value, x, row, last, value);
    if (transform_is_complex(problem->transform))
        return pairs;
    if (problem->transform == RDFT && spectrum && problem->layout != LAYOUT_PADDED)
        return compact_spectrum(problem, x);
    if (problem->transform == RDFT && spectrum)
        return pool_format("%s for %s = 0..%d%s", pairs, last, points - 1,
                           !input || *row ? ""
                           : problem->size % 2
                               ? ";\nthe first imaginary part is ignored"
                               : ";\nthe first and the last imaginary part are ignored");
    const char *plain = pool_format("%s[%s%s] = %s", x, row, last, value);
    bool shorter = problem->layout == LAYOUT_PADDED ||
                   (transform_kind(problem->transform)->lapped && spectrum);
    if (!shorter || problem->out_of_place)
        return plain;
    return pool_format("%s for %s = 0..%d; the elements after them %s", plain, last, points - 1,
                       input ? "need not be initialized" : "are left unspecified");
}

const char *pruning_in_words(const Problem *problem, bool input) {
    Band band = input ? problem->inputs : problem->bins;
    if (!band.given)
        return NULL;
    return pool_format(input ? "only %c = %d..%d; the other inputs count as zero"
                       : problem->accumulate
                           ? "only %c = %d..%d; the other elements are not touched"
                           : "only %c = %d..%d; the other results are unspecified",
                       letter_of(problem, input), band.first, band.last);
}

const char *samples_in_words(const Problem *problem) {
    if (!problem->samples[0])
        return NULL;
    Buffer ranges = {0};
    for (int d = 0; d < problem_rank(problem); d++)
        buffer_printf(&ranges, "%s%s = 0..%d", d ? ", " : "",
                      index_in_words(problem, letter_of(problem, !problem->inverse), d),
                      problem->samples[d] - 1);
    const char *cells = problem->inverse ? ", and their elements are left unspecified"
                                         : ", and their elements need not be initialized";
    return pool_format("only those with %s exist; the others %s%s", buffer_text(&ranges),
                       problem->inverse ? "are dropped" : "count as zero",
                       problem->out_of_place ? "" : cells);
}
