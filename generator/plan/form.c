#include "plan/form.h"

#include <limits.h>

#include "base/bits.h"

enum {
    SCALAR_KERNEL = 16,
    SMALL_KERNEL = 8, /* for floating point on a small core: it rounds least, and spills nothing */
    VECTOR_KERNEL = 32,
    LONGEST_JOB = 64,
    SMALLEST_IN_PAIRS = 32,   /* below this, pairing measures no faster */
    LARGEST_BY_SWAPS = 65536, /* beyond this their list is too long */
    SMALL_WORK = 2112,        /* bytes: 256 complex words, and padding */
    MODEST_WORK = 16 * 1024,
};

/* AM-QFT treats both parts of a complex number alike, which compilers can use if it shows. */
static bool runs_in_pairs(const Spec *spec, const Form *form) {
    const Problem *problem = &spec->problem;
    Task task = {
        .transform = problem->transform, .size = problem->size, .rank = problem_rank(problem)};
    return problem->layout == LAYOUT_INTERLEAVED && spec->settings.algorithm == AMQFT &&
           !problem_is_fixed(problem) && problem->size >= SMALLEST_IN_PAIRS &&
           method_is_kernel(form, &task) && !problem->out_of_place && problem->stride <= 1 &&
           !problem->window;
}

Form form_of(const Spec *spec, const Target *target, int bits, bool looped, bool split) {
    const Settings *settings = &spec->settings;
    int element = problem_element_bits(&spec->problem);
    bool convolves = transform_convolves(spec->problem.transform);
    /* Such data never meets an interleaved array, so split means apart throughout. */
    bool planar = split && convolves && !transform_is_complex(spec->problem.transform);
    Form form = {
        .target = bits || target->helium ? target : target_of_width(0),
        .lanes = bits ? bits / element : 1,
        .element = element / 8,
        .looped = looped,
        .nests = looped && settings->nests && !target->helium,
        .apart = bits && (spec->problem.layout == LAYOUT_SPLIT || planar),
        .split = bits && split && spec->problem.layout != LAYOUT_SPLIT,
        .fewest = !bits && settings->goal != GOAL_SPEED && spec->problem.size <= LARGEST_BY_SWAPS,
        .tabled = looped && settings->constants != CONSTANTS_ON_THE_FLY,
        .largest = settings->kernel,
        .more_axes = problem_rank(&spec->problem) - 1,
        .longest = settings->kernel ? settings->kernel : LONGEST_JOB,
        .kernels = {settings->algorithm, settings->variant, bits || settings->fma, settings->fma}};
    if (!form.largest && bits)
        form.largest = VECTOR_KERNEL;
    else if (!form.largest && settings->goal == GOAL_SIZE && !problem_is_fixed(&spec->problem))
        form.largest = SMALL_KERNEL;
    else if (!form.largest &&
             (looped || settings->loop || settings->simd || settings->goal || convolves))
        form.largest = SCALAR_KERNEL;
    if (form_is_flat(&form) && runs_in_pairs(spec, &form)) {
        form.paired = true;
        form.lanes = 2;
    }
    return form;
}

Form form_side_by_side(const Spec *spec, const Target *target, int bits) {
    Form form = form_of(spec, target, bits, false, false);
    form.side_by_side = true;
    form.largest = spec->settings.kernel ? spec->settings.kernel : LONGEST_JOB;
    return form;
}

/* Loops over a power of two in place have a small stack, unless -O speed lifts that. */
static int most_work(const Spec *spec, const Form *form) {
    int bytes = spec->settings.stack;
    if (spec->settings.work)
        return INT_MAX;
    if (transform_convolves(spec->problem.transform))
        return bytes / form->element;
    if (form->lanes == 1 && spec->settings.goal != GOAL_SPEED)
        bytes = spec->settings.goal == GOAL_SIZE ? SMALL_WORK : 0;
    else if (spec->settings.goal != GOAL_SPEED && is_power_of_two(spec->problem.size))
        bytes = MODEST_WORK;
    return min_of(bytes, spec->settings.stack) / form->element;
}

double data_bytes(const Problem *problem, int transforms) {
    int parts = transform_is_complex(problem->transform) || problem->transform == MDCT ? 2 : 1;
    return (double)transforms * problem->size * parts * problem_element_bits(problem) / 8;
}

/* About as many as a convolution's kernel has. A filter's state has as many again. */
static double kernel_bytes(const Problem *problem) {
    if (!transform_filters(problem->transform))
        return transform_convolves(problem->transform) ? data_bytes(problem, 1) : 0;
    return 2 * data_bytes(problem, 1) * max_of(problem->taps[0], problem->size) / problem->size;
}

Search form_search(const Spec *spec, Form form, int transforms, int kept) {
    const Problem *problem = &spec->problem;
    double bytes = data_bytes(problem, transforms) * (form.looped && problem->out_of_place ? 2 : 1);
    if (form.looped)
        bytes += kernel_bytes(problem) * (transform_filters(problem->transform) ? 2 : 1);
    return (Search){form, bytes, most_work(spec, &form), kept};
}

/* Where there is one kernel's worth to do, loops would have a single round. */
bool form_may_unroll(const Spec *spec, const Form *form) {
    enum { MOST_VECTORS = 128 }; /* with more data than this, loops are faster */
    const Problem *problem = &spec->problem;
    double cells = (data_bytes(problem, 1) + kernel_bytes(problem) / 2) / form->element;
    if (spec->settings.loop || (problem_is_fixed(problem) && spec->settings.simd))
        return cells <= 2 * min_of(form->largest, SCALAR_KERNEL * form_width(form)) &&
               !(problem_is_fixed(problem) && spec->settings.simd);
    return !spec->settings.may_loop || cells <= MOST_VECTORS * form->lanes;
}
