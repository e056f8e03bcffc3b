/* kiss_caller SIZE...: every call of KISS FFT's complex and real transforms at each size. */
#include <kiss_fftr.h>

typedef kiss_fft_scalar real;
#include "api/caller.h"

static const char *label(const char *call, int n, int inverse) {
    static char text[80];
    (void)snprintf(text, sizeof text, "%s n=%d inverse=%d", call, n, inverse);
    return text;
}

static void run_complex(void *cfg, real *in, real *out) {
    kiss_fft(cfg, (kiss_fft_cpx *)in, (kiss_fft_cpx *)out);
}

static void run_real(void *cfg, real *in, real *out) {
    kiss_fftr(cfg, in, (kiss_fft_cpx *)out);
}

static void call_complex(int n, int inverse) {
    kiss_fft_cfg cfg = kiss_fft_alloc(n, inverse, NULL, NULL);
    EXPECT(cfg);
    size_t cells = 2 * (size_t)n;
    for (int stride = 1; stride <= 3; stride++) {
        size_t span = (cells - 2) * (size_t)stride + 2;
        real *in = noise(span);
        real *out = noise(cells);
        kiss_fft_stride(cfg, (kiss_fft_cpx *)in, (kiss_fft_cpx *)out, stride);
        record(label("stride", n, inverse), out, cells);
        record(label("input kept", n, inverse), in, span);
        if (stride == 1)
            run_complex(cfg, in, in);
        else
            kiss_fft_stride(cfg, (kiss_fft_cpx *)in, (kiss_fft_cpx *)in, stride);
        record(label("in place", n, inverse), in, span);
        drop(in);
        drop(out);
    }
    share(label("threads", n, inverse),
          (Task){.transform = run_complex, .plan = cfg, .cells = cells});
    free(cfg);
}

/* Its configuration lies in the caller's memory. */
static void call_real(int n, int inverse) {
    size_t needed = 0;
    EXPECT(!kiss_fftr_alloc(n, inverse, NULL, &needed) && needed > 0);
    void *memory = malloc(needed);
    size_t offered = needed - 1;
    EXPECT(!kiss_fftr_alloc(n, inverse, memory, &offered) && offered == needed);
    kiss_fftr_cfg cfg = kiss_fftr_alloc(n, inverse, memory, &offered);
    EXPECT(cfg == memory && offered == needed);

    size_t cells[2] = {(size_t)n, (size_t)n + 2};
    for (int in_place = 0; in_place < 2; in_place++) {
        real *in = noise(cells[inverse || in_place]);
        real *out = in_place ? in : noise(cells[!inverse]);
        if (inverse)
            kiss_fftri(cfg, (kiss_fft_cpx *)in, out);
        else
            run_real(cfg, in, out);
        record(label(in_place ? "real in place" : "real", n, inverse), out, cells[!inverse]);
        if (!in_place) {
            record(label("real input kept", n, inverse), in, cells[inverse]);
            drop(out);
        }
        drop(in);
    }
    kiss_fftr_free(cfg);
    cfg = kiss_fftr_alloc(n, 0, NULL, NULL);
    EXPECT(cfg);
    /* The library's real configuration holds a buffer, so only generated code may share it. */
    if (getenv("SHARE_REAL")) {
        uint64_t saved = state;
        share("unmatched", (Task){.transform = run_real, .plan = cfg, .cells = cells[1]});
        state = saved;
    }
    kiss_fftr_free(cfg);
}

int main(int argc, char **argv) {
    for (int i = 1; i < argc; i++) {
        int n = (int)strtol(argv[i], NULL, 10);
        for (int inverse = 0; inverse < 2; inverse++) {
            call_complex(n, inverse);
            if (n % 2 == 0)
                call_real(n, inverse);
            else
                EXPECT(!kiss_fftr_alloc(n, inverse, NULL, NULL));
        }
        printf("fast sizes: %d %d\n", kiss_fft_next_fast_size(n), kiss_fftr_next_fast_size_real(n));
    }
    kiss_fft_cleanup();
    return 0;
}
