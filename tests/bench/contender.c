/* Generated code and its peers, each set up as its own manual advises. */
#include "contender.h"

#include <dlfcn.h>
#include <fftw3.h>
#include <kiss_fftr.h>
#include <libavutil/tx.h>
#include <stdio.h>
#include <string.h>

#define FFTW(name) BY_TYPE(fftwf_##name, fftw_##name)

/* When FFTW_PATIENT takes longer than this, FFTW settles for its FFTW_MEASURE plan. */
enum { PLANNING_SECONDS = 120 };

static bool is(const Problem *problem, const char *transform) {
    return strcmp(problem->transform, transform) == 0;
}

DEFINE_RUN(run_code, ((void (*)(Real *))c.function)(in))
DEFINE_RUN(run_split, ((void (*)(Real *, Real *))c.function)(in, in + c.cells / 2))
DEFINE_RUN(run_batch, ((void (*)(Real *, size_t))c.function)(in, (size_t)p.batch))
DEFINE_RUN(run_split_batch,
           ((void (*)(Real *, Real *, size_t))c.function)(in, in + c.cells / 2, (size_t)p.batch))

bool open_code(Contender *contender, const Problem *problem, const char *path, bool split) {
    void *library = dlopen(path, RTLD_NOW);
    void *symbol = library ? dlsym(library, "transform") : NULL;
    memcpy(&contender->function, &symbol, sizeof symbol);
    if (problem->batch)
        contender->run = split ? run_split_batch : run_batch;
    else
        contender->run = split ? run_split : run_code;
    return symbol != NULL;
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

/* FFTW's plain planners are these with a count of one. Real arrays are padded. */
static void *plan_fftw(Contender *contender, const Problem *problem, unsigned flags) {
    int n = problem->size, count = problem->batch ? problem->batch : 1, bins = n / 2 + 1;
    void *in = problem->in, *out = contender->out;
    if (is(problem, "cdft")) {
        contender->run = run_dft;
        return FFTW(plan_many_dft)(1, &n, count, in, NULL, 1, n, out, NULL, 1, n,
                                   problem->inverse ? FFTW_BACKWARD : FFTW_FORWARD, flags);
    }
    if (is(problem, "rdft") && problem->inverse) {
        contender->run = run_c2r;
        return FFTW(plan_many_dft_c2r)(1, &n, count, in, NULL, 1, bins, out, NULL, 1, 2 * bins,
                                       flags);
    }
    if (is(problem, "rdft")) {
        contender->run = run_r2c;
        return FFTW(plan_many_dft_r2c)(1, &n, count, in, NULL, 1, 2 * bins, out, NULL, 1, bins,
                                       flags);
    }
    FFTW(r2r_kind) kind = r2r_kind(problem);
    contender->run = run_r2r;
    return FFTW(plan_many_r2r)(1, &n, count, in, NULL, 1, n, out, NULL, 1, n, &kind, flags);
}

bool open_fftw(Contender *contender, const Problem *problem, const char *wisdom, bool simd) {
    unsigned flags = FFTW_PATIENT | (simd ? 0 : FFTW_NO_SIMD);
    FFTW(forget_wisdom)();
    FFTW(set_timelimit)(PLANNING_SECONDS);
    bool known = FFTW(import_wisdom_from_filename)(wisdom);
    contender->plan = plan_fftw(contender, problem, flags);
    if (!known && !FFTW(export_wisdom_to_filename)(wisdom))
        perror(wisdom);
    FFTW(set_timelimit)(FFTW_NO_TIMELIMIT);
    if (!plan_fftw(contender, problem, flags | FFTW_WISDOM_ONLY))
        contender->note = "FFTW_PATIENT ran out of time";
    return contender->plan != NULL;
}

DEFINE_RUN(run_av_fft, ((av_tx_fn)c.function)(c.plan, out, in, 2 * sizeof(Real)))
DEFINE_RUN(run_av_rdft, ((av_tx_fn)c.function)(c.plan, out, in, sizeof(Real)))

bool open_av_tx(Contender *contender, const Problem *problem) {
    bool real = is(problem, "rdft");
    enum AVTXType type = real ? BY_TYPE(AV_TX_FLOAT_RDFT, AV_TX_DOUBLE_RDFT)
                              : BY_TYPE(AV_TX_FLOAT_FFT, AV_TX_DOUBLE_FFT);
    AVTXContext *context = NULL;
    av_tx_fn function = NULL;
    const Real scale = 1;
    int status = av_tx_init(&context, &function, type, problem->inverse, problem->size, &scale,
                            contender->out == problem->in ? AV_TX_INPLACE : 0);
    contender->plan = context;
    contender->function = (void (*)(void))function;
    contender->run = real && !problem->inverse ? run_av_rdft : run_av_fft;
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
