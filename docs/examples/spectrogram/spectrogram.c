/* Draws a WAV file's spectrogram as a PNG picture: time runs to the right and frequency upwards.

   The generated function does all of the analysis. It reads overlapping frames straight from the
   samples, HOP apart, weights each with a Hann window, and writes their bins one frame after
   another. */
#include <math.h>
#include <png.h>
#include <stdio.h>
#include <stdlib.h>

#include "../common/wav.h"
#include "stft.h"

/* The Makefile gives STFT_HOP, since it gives the generator the same. */
enum { N = STFT_IN_LENGTH, HOP = STFT_HOP, BINS = STFT_OUT_LENGTH / 2, FRAMES_AT_ONCE = 16 };
enum { MOST_COLUMNS = 2000, SHADES = 256, RANGE_DB = 110 };

/* From black through purple and orange to a pale yellow. */
static void fill_palette(png_byte palette[SHADES][3]) {
    static const double stops[][3] = {
        {0, 0, 0}, {60, 10, 110}, {190, 50, 90}, {250, 150, 20}, {255, 255, 200}};
    for (int shade = 0; shade < SHADES; shade++) {
        double place = 4.0 * shade / SHADES;
        int stop = (int)place;
        for (int i = 0; i < 3; i++)
            palette[shade][i] =
                (png_byte)(stops[stop][i] + (place - stop) * (stops[stop + 1][i] - stops[stop][i]));
    }
}

/* The last shade is a full-scale sine, whose bin holds N / 4 under this window. */
static png_byte shade_of(const float *bin) {
    double level = 20 * log10(hypotf(bin[0], bin[1]) / (N / 4.0));
    return (png_byte)lround((SHADES - 1) * fmin(fmax(1 + level / RANGE_DB, 0), 1));
}

/* Where several frames share a column, it shows the loudest. */
static void paint(const float *samples, size_t frames, png_byte *pixels, size_t columns) {
    static float bins[FRAMES_AT_ONCE * STFT_OUT_LENGTH];
    for (size_t first = 0; first < frames; first += FRAMES_AT_ONCE) {
        size_t count = frames - first < FRAMES_AT_ONCE ? frames - first : FRAMES_AT_ONCE;
        stft(samples + first * HOP, bins, count);
        for (size_t frame = 0; frame < count; frame++) {
            size_t column = (size_t)((unsigned long long)(first + frame) * columns / frames);
            for (size_t k = 0; k < BINS; k++) {
                png_byte *pixel = &pixels[(BINS - 1 - k) * columns + column];
                png_byte shade = shade_of(&bins[frame * STFT_OUT_LENGTH + 2 * k]);
                *pixel = shade > *pixel ? shade : *pixel;
            }
        }
    }
}

static const char *save(const char *path, const png_byte *pixels, size_t columns) {
    static png_image image = {.version = PNG_IMAGE_VERSION,
                              .height = BINS,
                              .format = PNG_FORMAT_RGB_COLORMAP,
                              .colormap_entries = SHADES};
    png_byte palette[SHADES][3];
    fill_palette(palette);
    image.width = (png_uint_32)columns;
    return png_image_write_to_file(&image, path, 0, pixels, 0, palette) ? NULL : image.message;
}

static const char *draw(const Sound *sound, const char *path) {
    /* Half a frame of silence at each end puts the middle of frame i at sample i HOP. */
    size_t frames = sound->count / HOP + 1;
    size_t columns = frames < MOST_COLUMNS ? frames : MOST_COLUMNS;
    float *samples = calloc(sound->count + N, sizeof *samples);
    png_byte *pixels = calloc(columns, BINS);
    const char *problem = "out of memory";
    if (samples && pixels) {
        for (size_t n = 0; n < sound->count; n++)
            samples[N / 2 + n] = (float)sound->samples[n];
        paint(samples, frames, pixels, columns);
        problem = save(path, pixels, columns);
    }
    if (!problem)
        printf("%s: 0 to %.2f s across, 0 to %g kHz upwards, -%d dB (black) to full scale\n", path,
               (double)sound->count / sound->rate, sound->rate / 2000, RANGE_DB);
    free(samples);
    free(pixels);
    return problem;
}

int main(int argc, char **argv) {
    if (argc != 3) {
        (void)fprintf(stderr, "usage: spectrogram IN.wav OUT.png\n");
        return 2;
    }
    Sound sound;
    const char *path = argv[1], *problem = wav_read(path, &sound);
    if (!problem) {
        path = argv[2];
        problem = draw(&sound, path);
    }
    if (problem)
        (void)fprintf(stderr, "spectrogram: %s: %s\n", path, problem);
    free(sound.samples);
    return problem ? 1 : 0;
}
