/* Generated code and its peers, each set up as its own manual advises. */
#include "contender.h"

#include <dlfcn.h>
#include <fftw3.h>
#include <kiss_fftr.h>
#include <libavutil/tx.h>
#include <stdlib.h>

#define FFTW(name) BY_TYPE(fftwf_##name, fftw_##name)

typedef void Run(const Contender *contender, const Problem *problem, int passes);

static bool find_function(const char *path, const char *name, void (**function)(void)) {
    void *library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    void *symbol = library ? dlsym(library, name) : NULL;
    memcpy(function, &symbol, sizeof symbol);
    return symbol != NULL;
}

/* Generated code takes its arrays, then perhaps a count, then perhaps a work area. */
#define LIST(...) __VA_ARGS__
#define DEFINE_CODE_RUNS(name, types, arrays) \
    DEFINE_RUN(name##_plain, ((void (*)(LIST types))c.function)(LIST arrays)) \
    DEFINE_RUN(name##_work, ((void (*)(LIST types, Real *))c.function)(LIST arrays, c.plan)) \
    DEFINE_RUN(name##_count, \
               ((void (*)(LIST types, size_t))c.function)(LIST arrays, (size_t)p.batch)) \
    DEFINE_RUN(name##_both, ((void (*)(LIST types, size_t, Real *))c.function)( \
                                LIST arrays, (size_t)p.batch, c.plan)) \
    static Run *const name[2][2] = {{name##_plain, name##_work}, {name##_count, name##_both}};

DEFINE_CODE_RUNS(run_in_place, (Real *), (in))
DEFINE_CODE_RUNS(run_apart, (const Real *, Real *), (in, out))
DEFINE_CODE_RUNS(run_split, (Real *, Real *), (in, in + c.cells / 2))
DEFINE_CODE_RUNS(run_split_apart, (const Real *, const Real *, Real *, Real *),
                 (in, in + c.cells / 2, out, out + c.cells / 2))

bool open_code(Contender *contender, const Problem *problem, const char *path, bool split,
               size_t work_cells) {
    Run *const(*runs[2][2])[2] = {{run_in_place, run_apart}, {run_split, run_split_apart}};
    contender->run = runs[split][contender->out != problem->in][problem->batch > 0][work_cells > 0];
    /* A quarter of a page from the inputs and from the outputs. */
    Real *work = aligned_alloc(PAGE, (work_cells * sizeof(Real) / PAGE + 2) * PAGE);
    contender->plan = work ? work + PAGE / 4 / sizeof(Real) : NULL;
    return work && find_function(path, "transform", &contender->function);
}

/* A peer in a library of its own, whose names cannot take the place of FFTW's. */
bool open_plugin(Contender *contender, const Problem *problem, const char *path) {
    void (*open)(void) = NULL;
    return find_function(path, "open_peer", &open) &&
           ((bool (*)(Contender *, const Problem *))open)(contender, problem);
}

DEFINE_RUN(run_dft, FFTW(execute_dft)(c.plan, (void *)in, (void *)out))
DEFINE_RUN(run_r2c, FFTW(execute_dft_r2c)(c.plan, in, (void *)out))
DEFINE_RUN(run_c2r, FFTW(execute_dft_c2r)(c.plan, (void *)in, out))
DEFINE_RUN(run_r2r, FFTW(execute_r2r)(c.plan, in, out))

/* The kind for dct1 to dst4. Types II and III are each other's inverse. */
static FFTW(r2r_kind) r2r_kind(const Problem *problem) {
    static const FFTW(r2r_kind)
        kinds[2][4] = {{FFTW_REDFT00, FFTW_REDFT10, FFTW_REDFT01, FFTW_REDFT11},
                       {FFTW_RODFT00, FFTW_RODFT10, FFTW_RODFT01, FFTW_RODFT11}};
    int type = problem->transform[3] - '1';
    bool swapped = problem->inverse && (type == 1 || type == 2);
    return kinds[problem->transform[1] == 's'][swapped ? 3 - type : type];
}

/* FFTW's plain planners are these with a count of one. In place, real rows are padded. */
static void *fftw_plan_for(Contender *contender, const Problem *problem, unsigned flags) {
    const int rank = problem->rank, *n = problem->lengths;
    int count = problem->batch ? problem->batch : 1;
    int points = problem->points, bins = points / problem->size * (problem->size / 2 + 1);
    void *in = problem->in, *out = contender->out;
    int samples = in == out ? 2 * bins : points;
    if (is(problem, "cdft")) {
        contender->run = run_dft;
        int stride = problem->columns ? count : 1, distance = problem->columns ? 1 : points;
        return FFTW(plan_many_dft)(rank, n, count, in, NULL, stride, distance, out, NULL, stride,
                                   distance, problem->inverse ? FFTW_BACKWARD : FFTW_FORWARD,
                                   flags);
    }
    if (is(problem, "rdft") && problem->inverse) {
        contender->run = run_c2r;
        return FFTW(plan_many_dft_c2r)(rank, n, count, in, NULL, 1, bins, out, NULL, 1, samples,
                                       flags);
    }
    if (is(problem, "rdft")) {
        contender->run = run_r2c;
        return FFTW(plan_many_dft_r2c)(rank, n, count, in, NULL, 1, samples, out, NULL, 1, bins,
                                       flags);
    }
    FFTW(r2r_kind) kinds[MOST_AXES];
    for (int axis = 0; axis < rank; axis++)
        kinds[axis] = r2r_kind(problem);
    contender->run = run_r2r;
    return FFTW(plan_many_r2r)(rank, n, count, in, NULL, 1, points, out, NULL, 1, points, kinds,
                               flags);
}

/* FFTW_MEASURE has no limit, or FFTW could be left with a plan that it has never timed. */
bool plan_fftw(Contender *contender, const Problem *problem, const char *wisdom, bool simd,
               double seconds) {
    unsigned flags = simd ? 0 : FFTW_NO_SIMD;
    (void)FFTW(import_wisdom_from_filename)(wisdom);
    if (!fftw_plan_for(contender, problem, flags | FFTW_MEASURE))
        return false;
    FFTW(set_timelimit)(seconds);
    return fftw_plan_for(contender, problem, flags | FFTW_PATIENT) &&
           FFTW(export_wisdom_to_filename)(wisdom);
}

bool open_fftw(Contender *contender, const Problem *problem, const char *wisdom, bool simd) {
    unsigned flags = FFTW_WISDOM_ONLY | (simd ? 0 : FFTW_NO_SIMD);
    FFTW(forget_wisdom)();
    if (!FFTW(import_wisdom_from_filename)(wisdom))
        return false;
    contender->plan = fftw_plan_for(contender, problem, flags | FFTW_PATIENT);
    if (!contender->plan) {
        contender->note = "FFTW_PATIENT ran out of time";
        contender->plan = fftw_plan_for(contender, problem, flags | FFTW_MEASURE);
    }
    return contender->plan != NULL;
}

const char *fftw_build(void) {
    return FFTW(version);
}

DEFINE_RUN(run_av_complex, ((av_tx_fn)c.function)(c.plan, out, in, 2 * sizeof(Real)))
DEFINE_RUN(run_av_real, ((av_tx_fn)c.function)(c.plan, out, in, sizeof(Real)))

/* Its inverse MDCT has the other sign, and by default leaves out half of the samples. */
bool open_av_tx(Contender *contender, const Problem *problem) {
    bool real = is(problem, "rdft"), mdct = is(problem, "mdct"), imdct = mdct && problem->inverse;
    enum AVTXType type = mdct   ? BY_TYPE(AV_TX_FLOAT_MDCT, AV_TX_DOUBLE_MDCT)
                         : real ? BY_TYPE(AV_TX_FLOAT_RDFT, AV_TX_DOUBLE_RDFT)
                                : BY_TYPE(AV_TX_FLOAT_FFT, AV_TX_DOUBLE_FFT);
    AVTXContext *context = NULL;
    av_tx_fn function = NULL;
    const Real scale = imdct ? -1 : 1;
    uint64_t flags =
        (contender->out == problem->in ? AV_TX_INPLACE : 0) | (imdct ? AV_TX_FULL_IMDCT : 0);
    int status =
        av_tx_init(&context, &function, type, problem->inverse, problem->size, &scale, flags);
    contender->plan = context;
    contender->function = (void (*)(void))function;
    contender->run = mdct || (real && !problem->inverse) ? run_av_real : run_av_complex;
    return status == 0;
}

DEFINE_RUN(run_kiss, kiss_fft(c.plan, (void *)in, (void *)out))
DEFINE_RUN(run_kiss_real, kiss_fftr(c.plan, (void *)in, (void *)out))
DEFINE_RUN(run_kiss_real_inverse, kiss_fftri(c.plan, (void *)in, (void *)out))

bool open_kiss(Contender *contender, const Problem *problem) {
    if (is(problem, "rdft")) {
        contender->plan = kiss_fftr_alloc(problem->size, problem->inverse, NULL, NULL);
        contender->run = problem->inverse ? run_kiss_real_inverse : run_kiss_real;
    } else {
        contender->plan = kiss_fft_alloc(problem->size, problem->inverse, NULL, NULL);
        contender->run = run_kiss;
    }
    return contender->plan && sizeof(Real) == sizeof(kiss_fft_scalar);
}
