#pragma once

/* The guards are the library's, so that its headers and these may meet in one file. */
#ifndef KISS_FFT_H
#define KISS_FFT_H

#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "lint.h"

#if $FIXED
#ifndef FIXED_POINT
#define FIXED_POINT $BITS
#endif
#endif
#ifndef kiss_fft_scalar
#define kiss_fft_scalar $T
#endif
#ifndef KISS_FFT_MALLOC
#define KISS_FFT_MALLOC malloc
#endif
#ifndef KISS_FFT_FREE
#define KISS_FFT_FREE free
#endif
#define KISS_FFT_API
#define kiss_fft_free KISS_FFT_FREE
#define kiss_fftr_next_fast_size_real(n) (2 * kiss_fft_next_fast_size(((n) + 1) / 2))

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    kiss_fft_scalar r, i;
} kiss_fft_cpx;

typedef struct kiss_fft_state *kiss_fft_cfg;

/* One block, from the heap if lenmem is NULL. Otherwise *lenmem receives the bytes needed, and the
   block is mem, if *lenmem said that it has as many. NULL if not, or if the size cannot be done. */
kiss_fft_cfg kiss_fft_alloc(int nfft, int inverse_fft, void *mem, size_t *lenmem);

/* fin may be fout. The stride is that of fin alone. */
void kiss_fft(kiss_fft_cfg cfg, const kiss_fft_cpx *fin, kiss_fft_cpx *fout);
void kiss_fft_stride(kiss_fft_cfg cfg, const kiss_fft_cpx *fin, kiss_fft_cpx *fout, int fin_stride);

/* The least size from n that has no factor but 2, 3 and 5. */
int kiss_fft_next_fast_size(int n);
void kiss_fft_cleanup(void);

#ifdef __cplusplus
}
#endif

#endif

#if defined(USE_SIMD) || $MISMATCH
#error "this KISS FFT was generated for $T: check FIXED_POINT and USE_SIMD, or --type"
#endif
extern kiss_fft_scalar own_scalar_must_be;
extern $T own_scalar_must_be; /* NOLINT(readability-redundant-declaration) */
