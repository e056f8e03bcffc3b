/* The convolutions and filters of filters.py as a user of FFTW would write them. The products are
   loops for the compiler to vectorise, over interleaved bins, or with SPLIT over arrays of their
   parts. A filter uses overlap-save with a ring of past spectra, and one partition for each POINTS
   taps. */
#include <fftw3.h>
#include <stddef.h>
#include <string.h>

#ifndef POINTS
#define ROWS 1
#define POINTS 64
#define TAPS 64
#define COMPLEX 0
#define STREAM 1
#define SPLIT 0
#endif

enum { LENGTH = STREAM ? 2 * POINTS : POINTS, PARTITIONS = STREAM ? (TAPS - 1) / POINTS + 1 : 1 };
enum { BINS = ROWS * (COMPLEX ? LENGTH : LENGTH / 2 + 1), PADDED = (BINS + 15) / 16 * 16 };
enum { CELLS = ROWS * LENGTH * (COMPLEX ? 2 : 1) };

typedef float Spectrum[2 * PADDED] __attribute__((aligned(64)));

static float samples[CELLS] __attribute__((aligned(64)));
static float results[CELLS] __attribute__((aligned(64)));
static Spectrum kernel[PARTITIONS], past[PARTITIONS], bins, sum;
static fftwf_plan forward, inverse;
static size_t newest;

void setup(const float *taps);
void step(const float *in, float *out);

static size_t re(size_t k) {
    return SPLIT ? k : 2 * k;
}

static size_t im(size_t k) {
    return SPLIT ? PADDED + k : 2 * k + 1;
}

static void transform(const float *in, float *restrict spectrum) {
    float *out = SPLIT ? bins : spectrum;
    if (COMPLEX)
        fftwf_execute_dft(forward, (void *)in, (void *)out);
    else
        fftwf_execute_dft_r2c(forward, (void *)in, (void *)out);
    for (size_t k = 0; SPLIT && k < PADDED; k++) {
        spectrum[re(k)] = bins[2 * k];
        spectrum[im(k)] = bins[2 * k + 1];
    }
}

static void transform_back(float *out) {
    for (size_t k = 0; SPLIT && k < PADDED; k++) {
        bins[2 * k] = sum[re(k)];
        bins[2 * k + 1] = sum[im(k)];
    }
    if (COMPLEX)
        fftwf_execute_dft(inverse, (void *)(SPLIT ? bins : sum), (void *)out);
    else
        fftwf_execute_dft_c2r(inverse, (void *)(SPLIT ? bins : sum), out);
}

static inline void multiply(const float *restrict x, const float *restrict h, int adds) {
    for (size_t k = 0; k < PADDED; k++) {
        sum[re(k)] = (adds ? sum[re(k)] : 0) + x[re(k)] * h[re(k)] - x[im(k)] * h[im(k)];
        sum[im(k)] = (adds ? sum[im(k)] : 0) + x[re(k)] * h[im(k)] + x[im(k)] * h[re(k)];
    }
}

void setup(const float *taps) {
    const int sizes[] = {ROWS, LENGTH}, rank = ROWS > 1 ? 2 : 1, *shape = sizes + 2 - rank;
    fftwf_set_timelimit(2);
    forward = COMPLEX ? fftwf_plan_dft(rank, shape, (void *)samples, (void *)bins, -1, FFTW_PATIENT)
                      : fftwf_plan_dft_r2c(rank, shape, samples, (void *)bins, FFTW_PATIENT);
    inverse = COMPLEX ? fftwf_plan_dft(rank, shape, (void *)bins, (void *)results, 1,
                                       FFTW_PATIENT | FFTW_DESTROY_INPUT)
                      : fftwf_plan_dft_c2r(rank, shape, (void *)bins, results, FFTW_PATIENT);
    for (int p = 0; p < PARTITIONS; p++) {
        for (int n = 0; n < CELLS; n++)
            samples[n] = STREAM && (n >= POINTS || p * POINTS + n >= TAPS)
                             ? 0
                             : taps[p * POINTS + n] / (ROWS * LENGTH);
        transform(samples, kernel[p]);
    }
    memset(samples, 0, sizeof samples);
}

void step(const float *in, float *out) {
    if (STREAM) {
        memcpy(samples, samples + POINTS, sizeof samples / 2);
        memcpy(samples + POINTS, in, sizeof samples / 2);
    }
    newest = (newest ? newest : PARTITIONS) - 1;
    transform(STREAM ? samples : in, past[newest]);
    multiply(past[newest], kernel[0], 0);
    for (size_t p = 1; p < PARTITIONS; p++)
        multiply(past[(newest + p) % PARTITIONS], kernel[p], 1);
    transform_back(STREAM ? results : out);
    if (STREAM)
        memcpy(out, results + POINTS, sizeof results / 2);
}
