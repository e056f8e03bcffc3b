/* The jobs of jobs.py as a user of FFTW would write them: loops round its plans. JOB names one of
   the functions, and a plan does BLOCK frames at a time, which must divide their count. */
#include <fftw3.h>
#include <math.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#ifndef JOB
#define JOB speech
#define BLOCK 1
#endif

enum { MOST = 512 };

static float samples[BLOCK * MOST] __attribute__((aligned(64))), window[MOST];
static float bins[BLOCK * (MOST + 2)] __attribute__((aligned(64)));
static double wide_samples[BLOCK * MOST] __attribute__((aligned(64))), wide_window[MOST];
static double wide_bins[BLOCK * (MOST + 2)] __attribute__((aligned(64)));

void speech(const int16_t *restrict in, float *restrict out, size_t count);
void overlap_add(const float *restrict in, float *restrict out, size_t count);
void welch(const double *restrict in, double *restrict out, size_t count);
void ofdm(const int16_t *restrict in, float *restrict out, size_t count);
void job(const void *in, void *out, size_t count);

static double hann(int n, int length) {
    return 0.5 - 0.5 * cos(2 * acos(-1) * n / length);
}

void speech(const int16_t *restrict in, float *restrict out, size_t count) {
    enum { N = 512, LENGTH = 400, HOP = 160, BINS = N / 2 + 1 };
    static fftwf_plan plan;
    if (!plan) {
        plan = fftwf_plan_many_dft_r2c(1, (int[]){N}, BLOCK, samples, NULL, 1, N, (void *)bins,
                                       NULL, 1, BINS, FFTW_PATIENT);
        memset(samples, 0, sizeof samples);
        for (int n = 0; n < LENGTH; n++)
            window[n] = (float)(hann(n, LENGTH) / 32768);
    }
    for (size_t first = 0; first < count; first += BLOCK) {
        for (size_t i = 0; i < BLOCK; i++)
            for (size_t n = 0; n < LENGTH; n++)
                samples[i * N + n] = window[n] * (float)in[(first + i) * HOP + n];
        fftwf_execute(plan);
        for (size_t k = 0; k < (size_t)BLOCK * BINS; k++)
            out[first * BINS + k] = bins[2 * k] * bins[2 * k] + bins[2 * k + 1] * bins[2 * k + 1];
    }
}

/* FFTW's inverse overwrites its input, and wants it aligned. */
void overlap_add(const float *restrict in, float *restrict out, size_t count) {
    enum { N = 512, HOP = 128, CELLS = N + 2 };
    static fftwf_plan plan;
    if (!plan) {
        plan = fftwf_plan_many_dft_c2r(1, (int[]){N}, BLOCK, (void *)bins, NULL, 1, CELLS / 2,
                                       samples, NULL, 1, N, FFTW_PATIENT);
        for (int n = 0; n < N; n++)
            window[n] = (float)sqrt(hann(n, N));
    }
    for (size_t first = 0; first < count; first += BLOCK) {
        memcpy(bins, in + first * CELLS, sizeof(float) * BLOCK * CELLS);
        fftwf_execute(plan);
        for (size_t i = 0; i < BLOCK; i++)
            for (size_t n = 0; n < N; n++)
                out[(first + i) * HOP + n] += window[n] * samples[i * N + n];
    }
}

void welch(const double *restrict in, double *restrict out, size_t count) {
    enum { N = 256, HOP = 128, BINS = N / 2 + 1 };
    static fftw_plan plan;
    if (!plan) {
        plan = fftw_plan_many_dft_r2c(1, (int[]){N}, BLOCK, wide_samples, NULL, 1, N,
                                      (void *)wide_bins, NULL, 1, BINS, FFTW_PATIENT);
        for (int n = 0; n < N; n++)
            wide_window[n] = hann(n, N);
    }
    for (size_t first = 0; first < count; first += BLOCK) {
        for (size_t i = 0; i < BLOCK; i++)
            for (size_t n = 0; n < N; n++)
                wide_samples[i * N + n] = wide_window[n] * in[(first + i) * HOP + n];
        fftw_execute(plan);
        for (const double *x = wide_bins; x < wide_bins + (size_t)BLOCK * 2 * BINS;
             x += (size_t)2 * BINS)
            for (size_t k = 0; k < BINS; k++)
                out[k] += x[2 * k] * x[2 * k] + x[2 * k + 1] * x[2 * k + 1];
    }
}

/* Changing the sign of every other sample shifts the bins, so FFTW can write them in their place.
 */
void ofdm(const int16_t *restrict in, float *restrict out, size_t count) {
    enum { N = 64, CELLS = 2 * N, HOP = 2 * 80 };
    static fftwf_plan plan;
    if (!plan) {
        plan = fftwf_plan_many_dft(1, (int[]){N}, BLOCK, (void *)samples, NULL, 1, N, (void *)bins,
                                   NULL, 1, N, FFTW_FORWARD, FFTW_PATIENT);
        for (int n = 0; n < CELLS; n++)
            window[n] = n / 2 % 2 ? -1 : 1;
    }
    for (size_t first = 0; first < count; first += BLOCK) {
        for (size_t i = 0; i < BLOCK; i++)
            for (size_t n = 0; n < CELLS; n++)
                samples[i * CELLS + n] = window[n] * (float)in[(first + i) * HOP + n];
        fftwf_execute_dft(plan, (void *)samples, (void *)(out + first * CELLS));
    }
}

void job(const void *in, void *out, size_t count) {
    JOB(in, out, count);
}
