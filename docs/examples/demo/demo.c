/* Runs a generated transform of N points, made for size and for speed, on a built-in signal or a
   WAV file. It draws the spectrum, and prints each function's error and time. */
#include <float.h>
#include <langinfo.h>
#include <locale.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "../common/wav.h"
#include "fft_size.h"
#include "fft_speed.h"

/* In place, on N complex numbers: x[2 n] is the real part and x[2 n + 1] the imaginary. */
typedef void Transform(double *x, double *work);

enum { N = FFT_SPEED_LENGTH / 2, HOP = (N + 1) / 2, WRONG_UNITS = 30 };
enum { CHECKED_FRAMES = 32, CHECKED_TERMS = 1 << 25 };
enum { COLUMNS = 64, ROWS = 16, ROW_DB = 5 };

#define PI 3.14159265358979323846264338327950288L

/* The widest vectors that the compiler's flags allow. */
#if defined(__AVX512F__)
#define VECTORS "vectors to 512 bits"
#elif defined(__AVX__)
#define VECTORS "vectors to 256 bits"
#elif defined(__SSE2__) || defined(__ARM_NEON)
#define VECTORS "vectors of 128 bits"
#else
#define VECTORS "no vector unit"
#endif

static _Alignas(64) double x[2 * N];
static _Alignas(64) double work[1 + FFT_SIZE_WORK_LENGTH + FFT_SPEED_WORK_LENGTH];

/* Three tones and a little noise. */
static const char *make_signal(Sound *sound) {
    *sound = (Sound){calloc(48000, sizeof(double)), 48000, 48000};
    unsigned long noise = 1;
    for (size_t n = 0; sound->samples && n < sound->count; n++) {
        double angle = 2 * (double)PI * (double)n / sound->rate;
        noise = (noise * 1664525 + 1013904223) & 0xffffffff;
        sound->samples[n] = 0.8 * sin(3000 * angle) + 0.08 * sin(9000 * angle) +
                            0.008 * sin(16500 * angle) + 0.01 * (ldexp((double)noise, -32) - 0.5);
    }
    return sound->samples ? NULL : "out of memory";
}

/* Frames overlap by half. The last is filled up with zeros. */
static size_t frame_count(const Sound *sound) {
    return sound->count <= N ? 1 : (sound->count - 1) / HOP;
}

/* Puts one frame into x, under a Hann window that is no longer than the sound. Returns the window's
   sum. */
static double load_frame(const Sound *sound, size_t frame) {
    size_t length = sound->count < N ? sound->count : N;
    double sum = 0;
    memset(x, 0, sizeof x);
    for (size_t n = 0; n < length; n++) {
        size_t at = frame * HOP + n;
        double window = 0.5 - 0.5 * cos(2 * (double)PI * ((double)n + 0.5) / (double)length);
        x[2 * n] = at < sound->count ? window * sound->samples[at] : 0;
        sum += window;
    }
    return sum;
}

/* The mean power of bins 0 to N/2, where a full-scale sine gives 1. */
static void measure_power(const Sound *sound, double *power) {
    size_t frames = frame_count(sound);
    for (size_t frame = 0; frame < frames; frame++) {
        double gain = load_frame(sound, frame) / 2;
        fft_speed(x, work);
        for (int k = 0; k <= N / 2; k++)
            power[k] += pow(hypot(x[2 * k], x[2 * k + 1]) / gain, 2) / (double)frames;
    }
}

/* The highest of the bins in a column, or the nearest if it holds none. */
static double column_power(const double *power, int column) {
    double bins = N / 2.0 / COLUMNS;
    double highest = power[lround(fmin(column * bins, floor(N / 2.0)))];
    for (long k = lround(fmax(column - 0.5, 0) * bins);
         k < lround((column + 0.5) * bins) && k <= N / 2; k++)
        highest = fmax(highest, power[k]);
    return highest;
}

static void draw_axis(double rate, bool unicode) {
    printf("%9s", "");
    for (int column = 0; column <= COLUMNS; column++)
        printf("%s", column % 16 ? (unicode ? "─" : "-") : (unicode ? "┬" : "+"));
    printf("\n%10d", 0);
    for (int quarter = 1; quarter <= 4; quarter++)
        printf("%16.4g", quarter * rate / 8000);
    printf(" kHz\n");
}

static void draw_bars(const double *power, double top, bool unicode) {
    static const char *const eighths[2][9] = {{" ", " ", ".", ".", ":", ":", ":", "#", "#"},
                                              {" ", "▁", "▂", "▃", "▄", "▅", "▆", "▇", "█"}};
    for (int row = 0; row < ROWS; row++) {
        double upper = top - row * ROW_DB;
        if (row % 2 == 0)
            printf("%5.0f dB ", upper);
        else
            printf("%9s", "");
        for (int column = 0; column <= COLUMNS; column++) {
            double level = 10 * log10(column_power(power, column));
            double filled = fmin(fmax((level - upper) / ROW_DB + 1, 0), 1);
            printf("%s", eighths[unicode][lround(8 * filled)]);
        }
        printf("\n");
    }
}

static void show_spectrum(const Sound *sound) {
    static double power[N / 2 + 1];
    measure_power(sound, power);
    int peak = 0;
    for (int k = 0; k <= N / 2; k++)
        peak = power[k] > power[peak] ? k : peak;
    if (power[peak] == 0) {
        printf("It is silent.\n");
        return;
    }
    double level = 10 * log10(power[peak]);
    printf("Mean spectrum of %zu frames of %d points. The peak is at %.0f Hz, %.1f dB of full "
           "scale.\n\n",
           frame_count(sound), N, peak * sound->rate / N, level);
    bool unicode = setlocale(LC_CTYPE, "") && strcmp(nl_langinfo(CODESET), "UTF-8") == 0;
    draw_bars(power, 10 * ceil(level / 10) + 0.0, unicode);
    draw_axis(sound->rate, unicode);
}

/* The relative L2 error against X(k) = sum of x(n) e^(-2 pi i n k / N), in long double, on frames
   from all over the sound. That sum is slow, so a large N has only some of its bins checked. */
static double measure_error(const Sound *sound, Transform *transform) {
    static long double cosine[N], sine[N];
    static double input[N];
    for (int n = 0; n < N; n++) {
        cosine[n] = cosl(2 * PI * n / N);
        sine[n] = sinl(2 * PI * n / N);
    }
    size_t frames = frame_count(sound), frame_step = frames / CHECKED_FRAMES + 1;
    size_t checked = (frames + frame_step - 1) / frame_step;
    int bin_step = (int)((double)checked * N * N / CHECKED_TERMS) | 1;
    long double error = 0, size = 0, mean_size = 0;
    for (size_t frame = 0; frame < frames; frame += frame_step) {
        load_frame(sound, frame);
        long double energy = 0;
        for (int n = 0; n < N; n++) {
            input[n] = x[2 * n];
            energy += input[n] * input[n];
        }
        transform(x, work);
        for (int k = 0; k < N; k += bin_step) {
            long double re = 0, im = 0;
            for (int n = 0, turn = 0; n < N; n++, turn += turn < N - k ? k : k - N) {
                re += input[n] * cosine[turn];
                im -= input[n] * sine[turn];
            }
            error += powl(hypotl(x[2 * k] - re, x[2 * k + 1] - im), 2);
            size += re * re + im * im;
            mean_size += energy; /* by Parseval's theorem, should the checked bins miss the peaks */
        }
    }
    return error == 0 ? 0 : (double)sqrtl(error / fmaxl(size, mean_size));
}

static double seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

/* The best of many short runs. Each call multiplies the data by the root of N, so each run starts
   afresh. */
static double measure_nanoseconds(Transform *transform) {
    enum { CALLS = N < 256 ? 100 : 25600 / N + 1, RUNS = 5 + 10000000 / (CALLS * N + 1000) };
    double best = INFINITY;
    for (int run = 0; run < RUNS; run++) {
        for (int i = 0; i < 2 * N; i++)
            x[i] = 1.0 / (i + 1);
        double start = seconds();
        for (int call = 0; call < CALLS; call++)
            transform(x, work);
        best = fmin(best, seconds() - start);
    }
    return best / CALLS * 1e9;
}

static bool report(const Sound *sound, Transform *transform, const char *goal, const char *path) {
    double error = measure_error(sound, transform);
    bool right = error < WRONG_UNITS * DBL_EPSILON / 2;
    printf("-N %-7d -O %-6s %-20s %8.1e %-7s %8.0f ns\n", N, goal, path, error,
           right ? "agrees" : "WRONG", measure_nanoseconds(transform));
    return right;
}

int main(int argc, char **argv) {
    if (argc > 2) {
        (void)fprintf(stderr, "usage: demo [FILE.wav]\n");
        return 2;
    }
    Sound sound;
    const char *name = argc == 2 ? argv[1] : "Tones at 3, 9 and 16.5 kHz in noise";
    const char *problem = argc == 2 ? wav_read(name, &sound) : make_signal(&sound);
    if (problem) {
        (void)fprintf(stderr, "demo: cannot use %s: %s\n", name, problem);
        free(sound.samples);
        return 1;
    }

    printf("\n%s: %zu samples at %.0f Hz.\n", name, sound.count, sound.rate);
    show_spectrum(&sound);
    printf("\n%-43s%-16s %10s\n", "", "error against", "time for");
    printf("%-43s%-16s %10s\n", "amqft-gen --work", "the definition", "one call");
    bool right = report(&sound, fft_size, "size", "scalar");
    right &= report(&sound, fft_speed, "speed", VECTORS);
    free(sound.samples);
    return right ? 0 : 1;
}
