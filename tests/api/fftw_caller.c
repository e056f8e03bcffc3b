/* fftw_caller COUNT SIZE...: that many seeded problems through FFTW's planners. A size is N or
   RxC; -DSINGLE asks for float. */
#include <fftw3.h>
#include <stdbool.h>

#ifdef SINGLE
typedef float real;
#define X(name) fftwf_##name
#else
typedef double real;
#define X(name) fftw_##name
#endif
#include "api/caller.h"

enum { MAX_RANK = 3, FLAGS = FFTW_ESTIMATE | FFTW_UNALIGNED, IN = 0, OUT = 1 };

typedef enum { DFT, R2C, C2R, R2R } Family;
typedef enum { BASIC, MANY, GURU, GURU64, SPLIT } Door;

typedef struct {
    Family family;
    Door door;
    bool in_place;
    int rank, n[MAX_RANK], howmany, sign;
    X(r2r_kind) kinds[MAX_RANK];
    int embed[2][MAX_RANK], stride[2], distance[2]; /* of each side, as plan_many takes them */
} Problem;

static bool is_complex(const Problem *p, int side) {
    return p->family == DFT || p->family == (side == IN ? C2R : R2C);
}

static int extent(const Problem *p, int side, int axis) {
    bool halved = axis == p->rank - 1 && p->family != DFT && is_complex(p, side);
    return halved ? p->n[axis] / 2 + 1 : p->n[axis];
}

/* In elements. Axis -1 gives the length of a whole transform. */
static int step(const Problem *p, int side, int axis) {
    return axis == p->rank - 1 ? p->stride[side]
                               : p->embed[side][axis + 1] * step(p, side, axis + 1);
}

static size_t elements(const Problem *p, int side) {
    int last = (p->howmany - 1) * p->distance[side];
    for (int axis = 0; axis < p->rank; axis++)
        last += (extent(p, side, axis) - 1) * step(p, side, axis);
    return (size_t)last + 1;
}

static size_t cells(const Problem *p, int side) {
    return elements(p, side) * (is_complex(p, side) ? 2 : 1);
}

/* Transforms follow one another, or are interleaved. */
static void lay_out(Problem *p, int side) {
    bool gaps = p->door != BASIC && below(2);
    for (int axis = 0; axis < p->rank; axis++)
        p->embed[side][axis] = extent(p, side, axis) + (gaps ? below(3) : 0);
    bool interleaved = gaps && below(2);
    p->stride[side] = interleaved ? p->howmany : gaps ? 1 + below(3) : 1;
    p->distance[side] = interleaved ? 1 : step(p, side, -1);
}

/* FFTW plans in place only for layouts that match, and for some that transpose. */
static void match_sides(Problem *p) {
    int from = p->family == R2C ? OUT : IN;
    bool real_side = p->family == R2C || p->family == C2R;
    if (real_side) {
        p->stride[from] = 1;
        p->distance[from] = step(p, from, -1);
    }
    memcpy(p->embed[!from], p->embed[from], sizeof p->embed[from]);
    p->embed[!from][p->rank - 1] *= real_side ? 2 : 1;
    p->stride[!from] = p->stride[from];
    p->distance[!from] = p->distance[from] * (real_side ? 2 : 1);
    if (p->family == DFT && p->rank == 1 && p->door != BASIC && below(3) == 0) {
        p->stride[IN] = p->distance[OUT] = 1;
        p->distance[IN] = p->n[0];
        p->stride[OUT] = p->howmany;
    }
}

static Problem invent(const char *size) {
    Problem p = {0};
    p.family = (Family)below(4);
    p.door = (Door)below(p.family == R2R ? SPLIT : SPLIT + 1);
    p.in_place = below(2) && (p.door != SPLIT || p.family == DFT);
    p.sign = below(2) ? FFTW_FORWARD : FFTW_BACKWARD;
    p.howmany = p.door == BASIC ? 1 : 1 + below(3);
    for (bool more = true; more;) {
        char *end = NULL;
        p.n[p.rank] = (int)strtol(size, &end, 10);
        p.kinds[p.rank] = p.rank && below(2) ? p.kinds[0] : (X(r2r_kind))below(FFTW_RODFT11 + 1);
        if (p.kinds[p.rank] == FFTW_REDFT00 && p.n[p.rank] == 1)
            p.kinds[p.rank] = FFTW_DHT;
        more = ++p.rank < MAX_RANK && *end == 'x';
        size = end + 1;
    }
    lay_out(&p, IN);
    lay_out(&p, OUT);
    if (p.in_place)
        match_sides(&p);
    return p;
}

static X(plan) plan_basic(const Problem *p, void *in, void *out) {
    const int *n = p->n;
    const X(r2r_kind) *kinds = p->kinds;
#define BY_RANK(name, ...) \
    (p->rank == 1   ? X(name##_1d)(n[0], __VA_ARGS__) \
     : p->rank == 2 ? X(name##_2d)(n[0], n[1], __VA_ARGS__) \
                    : X(name##_3d)(n[0], n[1], n[2], __VA_ARGS__))
    return p->family == DFT   ? BY_RANK(plan_dft, in, out, p->sign, FLAGS)
           : p->family == R2C ? BY_RANK(plan_dft_r2c, in, out, FLAGS)
           : p->family == C2R ? BY_RANK(plan_dft_c2r, in, out, FLAGS)
           : p->rank == 1     ? X(plan_r2r_1d)(n[0], in, out, kinds[0], FLAGS)
           : p->rank == 2
               ? X(plan_r2r_2d)(n[0], n[1], in, out, kinds[0], kinds[1], FLAGS)
               : X(plan_r2r_3d)(n[0], n[1], n[2], in, out, kinds[0], kinds[1], kinds[2], FLAGS);
}

#define BY_FAMILY(name, ...) \
    (p->family == DFT   ? X(name##_dft)(__VA_ARGS__, p->sign, FLAGS) \
     : p->family == R2C ? X(name##_dft_r2c)(__VA_ARGS__, FLAGS) \
     : p->family == C2R ? X(name##_dft_c2r)(__VA_ARGS__, FLAGS) \
                        : X(name##_r2r)(__VA_ARGS__, p->kinds, FLAGS))

/* A split side has its imaginary parts after all the real ones. */
static X(plan) plan(const Problem *p, void *in, void *out) {
    if (p->door == BASIC)
        return plan_basic(p, in, out);
    if (p->door == MANY)
        return BY_FAMILY(plan_many, p->rank, p->n, p->howmany, in, p->embed[IN], p->stride[IN],
                         p->distance[IN], out, p->embed[OUT], p->stride[OUT], p->distance[OUT]);
    X(iodim) dims[MAX_RANK + 1] = {{p->howmany, p->distance[IN], p->distance[OUT]}};
    X(iodim64) wide[MAX_RANK + 1];
    for (int axis = 0; axis < p->rank; axis++)
        dims[axis + 1] = (X(iodim)){p->n[axis], step(p, IN, axis), step(p, OUT, axis)};
    for (int i = 0; i <= p->rank; i++)
        wide[i] = (X(iodim64)){dims[i].n, dims[i].is, dims[i].os};
    if (p->door == GURU)
        return BY_FAMILY(plan_guru, p->rank, dims + 1, 1, dims, in, out);
    if (p->door == GURU64)
        return BY_FAMILY(plan_guru64, p->rank, wide + 1, 1, wide, in, out);
    real *ii = (real *)in + elements(p, IN);
    real *io = (real *)out + elements(p, OUT);
    return p->family == DFT
               ? X(plan_guru_split_dft)(p->rank, dims + 1, 1, dims, in, ii, out, io, FLAGS)
           : p->family == R2C
               ? X(plan_guru_split_dft_r2c)(p->rank, dims + 1, 1, dims, in, out, io, FLAGS)
               : X(plan_guru64_split_dft_c2r)(p->rank, wide + 1, 1, wide, in, ii, out, FLAGS);
}

static void execute_on(const Problem *p, X(plan) made, void *in, void *out) {
    real *ii = (real *)in + elements(p, IN);
    real *io = (real *)out + elements(p, OUT);
    if (p->family == R2R)
        X(execute_r2r)(made, in, out);
    else if (p->family == DFT)
        p->door == SPLIT ? X(execute_split_dft)(made, in, ii, out, io)
                         : X(execute_dft)(made, in, out);
    else if (p->family == R2C)
        p->door == SPLIT ? X(execute_split_dft_r2c)(made, in, out, io)
                         : X(execute_dft_r2c)(made, in, out);
    else
        p->door == SPLIT ? X(execute_split_dft_c2r)(made, in, ii, out)
                         : X(execute_dft_c2r)(made, in, out);
}

/* In place, c2r leaves anything in the ends of the rows. */
static void clear_padding(const Problem *p, real *x, size_t length) {
    size_t row = (size_t)p->embed[OUT][p->rank - 1];
    for (size_t i = 0; p->family == C2R && p->in_place && i < length; i++)
        if (i % row >= (size_t)p->n[p->rank - 1])
            x[i] = 0;
}

/* Once on the plan's arrays, and once on new ones. The records have the gaps too. */
static void solve(const char *size) {
    Problem p = invent(size);
    char label[200];
    (void)snprintf(
        label, sizeof label, "%s family=%d door=%d in_place=%d kind=%d howmany=%d strides=%d,%d",
        size, p.family, p.door, p.in_place, p.kinds[0], p.howmany, p.stride[IN], p.stride[OUT]);
    size_t lengths[2] = {cells(&p, IN), cells(&p, OUT)};
    if (p.in_place)
        lengths[IN] = lengths[OUT] = lengths[lengths[OUT] > lengths[IN]];
    X(plan) made = NULL;
    for (int round = 0; round < 2; round++) {
        real *in = noise(lengths[IN]);
        real *out = p.in_place ? in : noise(lengths[OUT]);
        real *before = copy_of(in, lengths[IN]);
        if (round == 0) {
            Problem temporary = p;
            made = plan(&temporary, in, out);
            memset(&temporary, 0, sizeof temporary);
            if (!made)
                (void)fprintf(stderr, "%s\n", label);
            EXPECT(made);
            X(execute)(made);
        } else {
            execute_on(&p, made, in, out);
        }
        clear_padding(&p, out, lengths[OUT]);
        record(label, out, lengths[OUT]);
        bool may_destroy = p.family == C2R || p.family == R2R;
        if (!p.in_place && (!may_destroy || getenv("INPUT_KEPT")))
            EXPECT(memcmp(in, before, lengths[IN] * sizeof(real)) == 0);
        if (!p.in_place)
            drop(out);
        drop(in);
        drop(before);
    }
    X(destroy_plan)(made);
}

static void run_dft(void *made, real *in, real *out) {
    X(execute_dft)(made, (X(complex) *)in, (X(complex) *)out);
}

/* Two loops, with the input read backwards, and threads. With rank 0 it only moves the data. */
static void solve_shared(int rank, int n) {
    X(iodim) dim = {n, -1, 6};
    X(iodim) loops[2] = {{2, n, 3}, {3, 2 * n, 1}};
    size_t length = 12 * (size_t)n;
    real *in = noise(length);
    real *out = noise(length);
    X(complex) *last = (X(complex) *)in + n - 1;
    X(plan) made = X(plan_guru_dft)(rank, &dim, 2, loops, last, (X(complex) *)out, 1, FLAGS);
    EXPECT(made);
    X(execute)(made);
    record("backwards", out, length);
    X(destroy_plan)(made);
    made = X(plan_many_dft)(1, &n, 6, (X(complex) *)in, NULL, 6, 1, (X(complex) *)out, NULL, 1, n,
                            FFTW_FORWARD, FLAGS);
    EXPECT(made);
    share("threads", (Task){.transform = run_dft, .plan = made, .cells = length});
    X(destroy_plan)(made);
    drop(in);
    drop(out);
}

static void use_services(int n) {
    EXPECT(X(init_threads)());
    X(plan_with_nthreads)(2);
    EXPECT(X(planner_nthreads)() == 2);
    X(set_timelimit)(FFTW_NO_TIMELIMIT);
    X(complex) *x = X(alloc_complex)((size_t)n);
    real *y = X(alloc_real)(3);
    EXPECT(x && y && X(alignment_of)(y) == 0 && X(alignment_of)(y + 1) == sizeof(real));
    EXPECT(!X(plan_dft_1d)(0, x, x, 1, FLAGS) && !X(plan_dft_r2c_1d)(-4, y, x, FLAGS));
    EXPECT(!X(plan_dft)(-1, &n, x, x, 1, FLAGS));
    EXPECT(!X(plan_many_dft)(1, &n, -1, x, NULL, 1, n, x, NULL, 1, n, 1, FLAGS));
    X(plan) none = X(plan_many_dft)(1, &n, 0, x, NULL, 1, n, x, NULL, 1, n, 1, FLAGS);
    EXPECT(none);
    X(execute)(none);
    char *text = X(sprint_plan)(none);
    EXPECT(text && text[0] == '(');
    free(text);
    X(destroy_plan)(none);
#ifndef WITHOUT_COUNTS
    X(plan) counted = X(plan_dft_1d)(n, x, x, 1, FLAGS);
    double add = -1, mul = -1, fma = -1;
    X(flops)(counted, &add, &mul, &fma);
    EXPECT(add + mul + fma >= n && mul >= 0 && fma >= 0 && X(estimate_cost)(counted) >= n);
    X(destroy_plan)(counted);
#endif
    X(destroy_plan)(NULL);
    X(free)(x);
    X(free)(y);

    text = X(export_wisdom_to_string)();
    EXPECT(text && strncmp(text, "(fftw-3", 7) == 0 && strncmp(X(version), "fftw-3", 6) == 0);
    X(forget_wisdom)();
    EXPECT(X(import_wisdom_from_string)(text));
    *strrchr(text, ')') = 0;
    EXPECT(!X(import_wisdom_from_string)(text) && !X(import_wisdom_from_string)("nonsense"));
    free(text);
    EXPECT(!X(import_wisdom_from_filename)("absent") && !X(export_wisdom_to_filename)("absent/a"));
    EXPECT(X(export_wisdom_to_filename)("wisdom") && X(import_wisdom_from_filename)("wisdom"));
    X(cleanup_threads)();
    X(cleanup)();
}

int main(int argc, char **argv) {
    EXPECT(argc > 2);
    for (long i = strtol(argv[1], NULL, 10); i > 0; i--)
        solve(argv[2 + i % (argc - 2)]);
    for (int i = 2; i < argc; i++)
        if (!strchr(argv[i], 'x'))
            solve_shared(1, (int)strtol(argv[i], NULL, 10));
    solve_shared(0, 1);
    use_services((int)strtol(argv[2], NULL, 10));
    return 0;
}
