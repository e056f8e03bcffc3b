-- --api kiss: the functions of kiss_fft.h and kiss_fftr.h.
local chirp = require "api.chirp"
local line = require "api.line"

---@type Interface
local kiss = {
    api = 1,
    description = "The interface of KISS FFT",
    types = { "float", "double", "q15", "q31" },
    allocates = true,
}

local bits = { q15 = 16, q31 = 32 }

-- Fixed point is for small machines, and beside its arithmetic a copy costs little.
---@param type string
---@return Kind[]
function kiss:kinds(type)
    return line.kinds(not bits[type])
end

---@param kind Kind
---@param size Size
---@param file File
---@return boolean
function kiss:takes(kind, size, file)
    return not bits[file.type] and chirp.needs(kind, size)
        or kind.listed and size.rows == 0 and (kind.transform == "cdft" or size.n % 2 == 0)
end

-- The guards are the library's, so that its headers and these may meet in one file.
local COMPLEX = [[
#ifndef KISS_FFT_H
#define KISS_FFT_H

#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

$FIXED#ifndef kiss_fft_scalar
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
extern kiss_fft_scalar @scalar_must_be;
extern $T @scalar_must_be;
]]

local REAL = [[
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
]]

local CODE = [[
/* A configuration is a line, followed by its tables. */
private void *@configure(int kind, int n, void *mem, size_t *lenmem) {
    @line line;
    memset(&line, 0, sizeof line);
    ptrdiff_t cells = n > 0 ? @line_choose(&line, kind, n) : -1;
    if (cells < 0)
        return NULL;
    size_t bytes = (sizeof line + 15) / 16 * 16 + (size_t)cells * sizeof($T);
    void *block = !lenmem ? KISS_FFT_MALLOC(bytes) : *lenmem >= bytes ? mem : NULL;
    if (lenmem)
        *lenmem = bytes;
    if (!block)
        return NULL;$FILL
    return memcpy(block, &line, sizeof line);
}

public kiss_fft_cfg kiss_fft_alloc(int nfft, int inverse_fft, void *mem, size_t *lenmem) {
    int kind = inverse_fft ? @backward : @forward;
    return (kiss_fft_cfg)@configure(kind, nfft, mem, lenmem);
}

public void kiss_fft(kiss_fft_cfg cfg, const kiss_fft_cpx *fin, kiss_fft_cpx *fout) {
    @line_run((const @line *)cfg, (const $T *)fin, ($T *)fout);
}

private AMQFT_NOINLINE void @run_strided(const @line *line, const $T *in,
        $T *out, ptrdiff_t stride) {
    @scratch scratch;
    $T *points = @borrow(&scratch, 2 * line->n);
    for (ptrdiff_t j = 0; j < line->n; j++)
        memcpy(points + 2 * j, in + 2 * j * stride, 2 * sizeof($T));
    @line_run(line, points, out);
    @give_back(&scratch);
}

public void kiss_fft_stride(kiss_fft_cfg cfg, const kiss_fft_cpx *fin, kiss_fft_cpx *fout,
        int fin_stride) {
    if (fin_stride == 1)
        @line_run((const @line *)cfg, (const $T *)fin, ($T *)fout);
    else
        @run_strided((const @line *)cfg, (const $T *)fin, ($T *)fout, fin_stride);
}

public int kiss_fft_next_fast_size(int n) {
    for (n = n < 1 ? 1 : n;; n++) {
        int rest = n;
        for (int factor = 2; factor <= 5; factor++)
            while (rest % factor == 0)
                rest /= factor;
        if (rest == 1)
            return n;
    }
}

public void kiss_fft_cleanup(void) {
}

public kiss_fftr_cfg kiss_fftr_alloc(int nfft, int inverse_fft, void *mem, size_t *lenmem) {
    int kind = inverse_fft ? @c2r : @r2c;
    return nfft % 2 ? NULL : (kiss_fftr_cfg)@configure(kind, nfft, mem, lenmem);
}

private inline void @run_real(kiss_fftr_cfg cfg, int kind, const $T *in, $T *out) {
    const @line *line = (const @line *)cfg;
    if (line->kind == kind)
        @line_run(line, in, out);
#ifndef NDEBUG
    else
        fputs("kiss_fftr: the configuration is for the other direction\n", stderr);
#endif
}

public void kiss_fftr(kiss_fftr_cfg cfg, const kiss_fft_scalar *timedata, kiss_fft_cpx *freqdata) {
    @run_real(cfg, @r2c, timedata, ($T *)freqdata);
}

public void kiss_fftri(kiss_fftr_cfg cfg, const kiss_fft_cpx *freqdata, kiss_fft_scalar *timedata) {
    @run_real(cfg, @c2r, (const $T *)freqdata, timedata);
}]]

---@param file File
function kiss:header(file)
    local fixed = bits[file.type]
    file:print(COMPLEX, {
        FIXED = fixed and ("#ifndef FIXED_POINT\n#define FIXED_POINT %d\n#endif\n"):format(fixed)
            or "",
        -- The library reads any value of FIXED_POINT but 32 as 16.
        MISMATCH = not fixed and "defined(FIXED_POINT)"
            or ("FIXED_POINT + 0 %s 32"):format(fixed == 32 and "!=" or "=="),
    })
end

kiss.second_header = {
    name = "kiss_fftr.h",
    ---@param file File
    print = function(_, file)
        kiss:header(file)
        file:print(REAL)
    end,
}

---@param file File
function kiss:render(file)
    kiss.second_header.print(self, file)
    line.print(file)
    file:print(CODE, { FILL = bits[file.type] and "" or file:expand(
        "\n    @line_fill(&line, ($T *)(void *)((char *)block + bytes) - cells);") })
end

return kiss
