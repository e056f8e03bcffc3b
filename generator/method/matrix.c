/* A small DFT as the product with its matrix, which fills the vectors whatever the factors of N.
   With s(n) = x(n) + x(N-n) and d(n) = x(n) - x(N-n), a quarter of the matrix is enough:

       A = the sum of s(n) cos(2 pi n k / N),   B = the sum of d(n) sin(2 pi n k / N),
       X(k) = A - i B,   X(N-k) = A + i B.

   Lanes hold neighbouring k, and each s and d is copied to all of them. The bins of a real signal
   have s and d as their parts already. */
#include "base/bits.h"
#include "base/pool.h"
#include "method/method.h"

enum { SMALLEST = 5, MOST_PRODUCTS = 160 }; /* pairs of vectors of constants */

typedef struct {
    int size;
    int pairs;  /* of samples */
    int width;  /* jobs; each has one k in every group */
    int groups; /* the last may overlap the one before */
    bool folded;
    const View *source;
} Matrix;

static Matrix matrix_of(const Form *form, const Task *task) {
    int size = task->size;
    int width = min_of(task->transform == RDFT ? form->lanes : form_width(form), size / 2);
    return (Matrix){.size = size,
                    .pairs = (size - 1) / 2,
                    .width = width,
                    .groups = (size / 2 + width - 1) / width,
                    .folded = task->transform == RDFT && task->inverse,
                    .source = task_source(task)};
}

static int harmonic_of(const Matrix *matrix, int group, int job) {
    return 1 + min_of(group * matrix->width, matrix->size / 2 - matrix->width) + job;
}

static Point locate_pair(const Sweep *sweep, int end, int item, int job, int slot) {
    const Matrix *matrix = sweep->context;
    int index = end ? slot * matrix->pairs + job : slot ? matrix->size - 1 - job : 1 + job;
    return view_point(sweep->views[end], item, index);
}

static void fold(Graph *graph, const Sweep *sweep, Complex *x, const Constant *none) {
    (void)none;
    graph_step(graph, "matrix", "", ((const Matrix *)sweep->context)->size, PHASE_NONE);
    complex_butterfly(graph, &x[0], &x[1]);
}

/* A job reads the samples that have no partner, then all s and d. It writes bin 0, then each k and
   its mirror image. */
static Point locate_product(const Sweep *sweep, int end, int item, int job, int slot) {
    const Matrix *matrix = sweep->context;
    int size = matrix->size;
    if (end == 0) {
        int single = 2 - size % 2;
        return slot < single ? view_point(matrix->source, item, slot * size / 2)
                             : view_point(sweep->views[0], item, slot - single + matrix->folded);
    }
    if (slot == 0)
        return job == 0 ? view_point(sweep->views[1], item, 0) : point_nowhere();
    int k = harmonic_of(matrix, (slot - 1) / 2, job);
    if (slot % 2)
        return view_point(sweep->views[1], item, k);
    bool repeats = 2 * k == size || (sweep->real && !matrix->folded);
    return repeats ? point_nowhere() : view_point(sweep->views[1], item, size - k);
}

/* For each n from 1 and each group: the cosine, then the sine. */
static Number entry(const Sweep *sweep, int job, int which) {
    const Matrix *matrix = sweep->context;
    int angle =
        (1 + which / 2 / matrix->groups) * harmonic_of(matrix, which / 2 % matrix->groups, job);
    return (which % 2 ? number_sin : number_cos)(angle, matrix->size);
}

static Complex part_of(const Matrix *matrix, Complex a, bool imaginary) {
    if (matrix->folded)
        *(imaginary ? &a.re : &a.im) = ZERO;
    return a;
}

static void multiply(Graph *graph, const Sweep *sweep, Complex *x, const Constant *entries) {
    const Matrix *matrix = sweep->context;
    int count = 2 * matrix->groups;
    const Complex *s = x + 2 - matrix->size % 2;
    const Complex *d = matrix->folded ? s : s + matrix->pairs;
    const Complex zero = {ZERO, ZERO, x->interleaved};
    graph_step(graph, "matrix", "", matrix->size, PHASE_NONE);
    Complex total = part_of(matrix, x[0], false);
    Complex *sums = NEW(Complex, count);
    for (int i = 0; i < count; i++)
        sums[i] = i % 2 ? zero : total;
    for (int n = 0; n < matrix->size / 2; n++) {
        const Complex terms[] = {part_of(matrix, n < matrix->pairs ? s[n] : x[1], false),
                                 n < matrix->pairs ? part_of(matrix, d[n], true) : zero};
        total = complex_add(graph, total, terms[0]);
        for (int i = 0; i < count; i++)
            sums[i] = complex_add(graph, sums[i], complex_scale(graph, *entries++, terms[i % 2]));
    }
    x[0] = total;
    for (int i = 0; i < count; i += 2) {
        Complex turned = complex_times_i(graph, sums[i + 1]);
        x[i + 1] = sums[i];
        x[i + 2] = sweep->inverse ? turned : complex_negate(turned);
        complex_butterfly(graph, &x[i + 1], &x[i + 2]);
    }
    pool_free(sums);
}

static bool applies(const Form *form, const Task *task, const Choice *choice) {
    (void)choice;
    if (form->looped || form_is_flat(form) || form->target->helium || task->across ||
        (task->transform != CDFT && task->transform != RDFT) || task->size < SMALLEST ||
        task->size > form->longest || is_power_of_two(task->size))
        return false;
    Matrix matrix = matrix_of(form, task);
    return matrix.groups <= MOST_PRODUCTS / matrix.pairs;
}

static void expand(Schedule *schedule, const Task *task, const Choice *choice) {
    (void)choice;
    Matrix *matrix = NEW(Matrix, 1);
    *matrix = matrix_of(&schedule->form, task);
    bool real = task->transform == RDFT;
    const View *terms = matrix->source;
    schedule_need_roots(schedule, task->size);
    if (!matrix->folded) {
        terms = schedule_buffer(schedule, task, 2 * matrix->pairs, real);
        schedule_sweep(
            schedule, task,
            (Sweep){.purpose = "sums and differences of mirrored samples",
                    .jobs = matrix->pairs,
                    .real = real,
                    .slots = {2, 2},
                    .locate = locate_pair,
                    .views = {matrix->source, terms},
                    .context = matrix,
                    .kernel = fold,
                    .load = {.operations.additions = real ? 2 : 4, .shuffles = 1, .real = true}});
    }
    int read = matrix->folded ? task->size / 2 + 1 : task->size;
    int products = task->size / 2 * matrix->groups;
    /* A cosine and a sine cost about as much as a twiddle. */
    Load load = {.operations.additions = (real ? 1 : 2) * (matrix->pairs + 2 * matrix->groups),
                 .twiddles = real ? products / 2.0 : products,
                 .shuffles = task->size + matrix->groups,
                 .live = 2 * matrix->groups,
                 .real = true};
    schedule_sweep(schedule, task,
                   (Sweep){.purpose = "products with the matrix",
                           .jobs = matrix->width,
                           .real = real,
                           .slots = {read, 1 + 2 * matrix->groups},
                           .locate = locate_product,
                           .views = {terms, task_target(task)},
                           .context = matrix,
                           .kernel = multiply,
                           .constant_count = 2 * products,
                           .constant = entry,
                           .load = load});
}

const Method matrix_method = {"matrix",  "a product with the matrix", NULL, applies, expand,
                              TRANSFORMS};
