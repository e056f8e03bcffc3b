#pragma once

#include "api/kiss.h"

#ifndef KISS_FTR_H
#define KISS_FTR_H

#define kiss_fftr_free KISS_FFT_FREE

#ifdef __cplusplus
extern "C" {
#endif

typedef struct kiss_fftr_state *kiss_fftr_cfg;

/* As kiss_fft_alloc, for an even nfft. */
kiss_fftr_cfg kiss_fftr_alloc(int nfft, int inverse_fft, void *mem, size_t *lenmem);

/* Between nfft samples and nfft / 2 + 1 bins, each with a cfg that was made for its direction. */
void kiss_fftr(kiss_fftr_cfg cfg, const kiss_fft_scalar *timedata, kiss_fft_cpx *freqdata);
void kiss_fftri(kiss_fftr_cfg cfg, const kiss_fft_cpx *freqdata, kiss_fft_scalar *timedata);

#ifdef __cplusplus
}
#endif

#endif
