/* Prints how often the transforms of FFTW, KISS FFT and PFFFT allocate, at the sizes that it is
   given. It is linked with --wrap for each allocator. KISS FFT has take() as KISS_FFT_MALLOC. */
#include <fftw3.h>
#include <kiss_fftr.h>

typedef float real;
#include "api/caller.h"

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
void *__real_malloc(size_t bytes), *__wrap_malloc(size_t bytes);
void *__real_calloc(size_t count, size_t size), *__wrap_calloc(size_t count, size_t size);
int __real_posix_memalign(void **block, size_t alignment, size_t bytes);
int __wrap_posix_memalign(void **block, size_t alignment, size_t bytes);
void *take(size_t bytes), *pffft_new_setup(int n, int complex);
void pffft_transform(void *setup, const float *in, float *out, float *work, int backward);

static int allocations, taken;

void *__wrap_malloc(size_t bytes) {
    allocations++;
    return __real_malloc(bytes);
}

void *__wrap_calloc(size_t count, size_t size) {
    allocations++;
    return __real_calloc(count, size);
}

int __wrap_posix_memalign(void **block, size_t alignment, size_t bytes) {
    allocations++;
    return __real_posix_memalign(block, alignment, bytes);
}

void *take(size_t bytes) {
    taken++;
    return __real_malloc(bytes);
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

static void report(const char *name) {
    printf("%s %d %d\n", name, allocations, taken);
    allocations = taken = 0;
}

static void use_fftw(int n, real *in, real *out) {
    fftwf_complex *x = (fftwf_complex *)in, *y = (fftwf_complex *)out;
    fftwf_plan plans[] = {
        fftwf_plan_dft_1d(n, x, y, FFTW_FORWARD, 0), fftwf_plan_dft_c2r_2d(2, n, x, out, 0),
        fftwf_plan_r2r_1d(n, in, out, FFTW_REDFT10, 0),
        fftwf_plan_many_dft(1, &n, 2, x, NULL, 2, 1, y, NULL, 1, n, FFTW_BACKWARD, 0)};
    report("fftw_plan");
    for (size_t i = 0; i < sizeof plans / sizeof plans[0]; i++)
        fftwf_execute(plans[i]);
    report("fftw_execute");
}

static void use_kiss(int n, real *in, real *out) {
    size_t bytes = 0;
    EXPECT(!kiss_fftr_alloc(2 * n, 0, NULL, &bytes));
    kiss_fftr_cfg given = kiss_fftr_alloc(2 * n, 0, __real_malloc(bytes), &bytes);
    report("kiss_given");
    kiss_fft_cfg cfg = kiss_fft_alloc(n, 0, NULL, NULL);
    report("kiss_alloc");
    kiss_fftr(given, in, (kiss_fft_cpx *)out);
    kiss_fft(cfg, (kiss_fft_cpx *)in, (kiss_fft_cpx *)out);
    kiss_fft_stride(cfg, (kiss_fft_cpx *)in, (kiss_fft_cpx *)out, 2);
    report("kiss_fft");
}

static void use_pffft(int n, real *in, real *out) {
    void *setup = pffft_new_setup(n, 1);
    report("pffft_setup");
    pffft_transform(setup, in, out, NULL, 0);
    pffft_transform(setup, out, out, NULL, 1);
    report("pffft_transform");
}

int main(int argc, char **argv) {
    for (int i = 1; i < argc; i++) {
        int n = (int)strtol(argv[i], NULL, 10);
        for (int in_place = 0; in_place < 2; in_place++) {
            real *in = noise(4 * (size_t)n + 8), *out = in_place ? in : noise(4 * (size_t)n + 8);
            allocations = 0;
            use_fftw(n, in, out);
            use_kiss(n, in, out);
            use_pffft(n, in, out);
            drop(in);
            if (!in_place)
                drop(out);
        }
    }
    return 0;
}
