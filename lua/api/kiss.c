#include "api/kiss_real.h"
#include "api/line.h"

/* A configuration is a line, followed by its tables and its reserve. */
static void *own_configure(int kind, int n, void *mem, size_t *lenmem) {
    own_line line;
    ptrdiff_t cells = n > 0 ? own_line_choose(&line, kind, n) : -1;
    if (cells < 0)
        return NULL;
    size_t bytes = (sizeof line + 15) / 16 * 16 + (size_t)cells * sizeof($T);
    void *block = !lenmem ? KISS_FFT_MALLOC(bytes) : *lenmem >= bytes ? mem : NULL;
    if (lenmem)
        *lenmem = bytes;
    if (!block)
        return NULL;
    if (cells)
        own_line_fill(&line, ($T *)(void *)((char *)block + bytes) - cells);
    return memcpy(block, &line, sizeof line);
}

kiss_fft_cfg kiss_fft_alloc(int nfft, int inverse_fft, void *mem, size_t *lenmem) {
    int kind = inverse_fft ? own_backward : own_forward;
    return (kiss_fft_cfg)own_configure(kind, nfft, mem, lenmem);
}

void kiss_fft(kiss_fft_cfg cfg, const kiss_fft_cpx *fin, kiss_fft_cpx *fout) {
    own_line_run((const own_line *)cfg, (const $T *)fin, ($T *)fout);
}

/* The points go to the output first. That is safe in place too, where none moves further on. */
static AMQFT_NOINLINE void own_run_strided(const own_line *line, const $T *in, $T *out,
                                           ptrdiff_t stride) {
    for (ptrdiff_t j = 0; j < line->n; j++)
        out[2 * j] = in[2 * j * stride], out[2 * j + 1] = in[2 * j * stride + 1];
    own_line_run(line, out, out);
}

void kiss_fft_stride(kiss_fft_cfg cfg, const kiss_fft_cpx *fin, kiss_fft_cpx *fout,
                     int fin_stride) {
    if (fin_stride == 1)
        own_line_run((const own_line *)cfg, (const $T *)fin, ($T *)fout);
    else
        own_run_strided((const own_line *)cfg, (const $T *)fin, ($T *)fout, fin_stride);
}

int kiss_fft_next_fast_size(int n) {
    for (n = n < 1 ? 1 : n;; n++) {
        int rest = n;
        for (int factor = 2; factor <= 5; factor++)
            while (rest % factor == 0)
                rest /= factor;
        if (rest == 1)
            return n;
    }
}

void kiss_fft_cleanup(void) {
}

kiss_fftr_cfg kiss_fftr_alloc(int nfft, int inverse_fft, void *mem, size_t *lenmem) {
    int kind = inverse_fft ? own_c2r : own_r2c;
    return nfft % 2 ? NULL : (kiss_fftr_cfg)own_configure(kind, nfft, mem, lenmem);
}

static inline void own_run_real(kiss_fftr_cfg cfg, int kind, const $T *in, $T *out) {
    const own_line *line = (const own_line *)cfg;
    if (line->kind == kind)
        own_line_run(line, in, out);
#ifndef NDEBUG
    else
        (void)fputs("kiss_fftr: the configuration is for the other direction\n", stderr);
#endif
}

void kiss_fftr(kiss_fftr_cfg cfg, const kiss_fft_scalar *timedata, kiss_fft_cpx *freqdata) {
    own_run_real(cfg, own_r2c, timedata, ($T *)freqdata);
}

void kiss_fftri(kiss_fftr_cfg cfg, const kiss_fft_cpx *freqdata, kiss_fft_scalar *timedata) {
    own_run_real(cfg, own_c2r, (const $T *)freqdata, timedata);
}
