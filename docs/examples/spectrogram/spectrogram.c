/* Draws a WAV file's spectrogram as a PNG picture: time runs to the right and frequency upwards.

   One call of the generated function does all of the analysis. It reads overlapping frames
   straight from the samples, HOP apart, weights each with a Hann window, and writes their power
   spectra one after another. With --mel the rows are bands of the mel scale instead of bins. */
#include <math.h>
#include <png.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../common/wav.h"
#include "mel.h"
#include "stft.h"

/* The Makefile gives STFT_HOP, since it gives the generator the same. */
enum { N = STFT_IN_LENGTH, HOP = STFT_HOP, BINS = STFT_OUT_LENGTH };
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

static png_byte shade_of(double power) {
    return (png_byte)lround((SHADES - 1) * fmin(fmax(1 + 10 * log10(power) / RANGE_DB, 0), 1));
}

/* Where several frames share a column, it shows the loudest. */
static void paint(const float *powers, size_t frames, const Mel *mel, const png_image *image,
                  png_byte *pixels) {
    for (size_t frame = 0; frame < frames; frame++) {
        const float *spectrum = &powers[frame * BINS];
        size_t column = (size_t)((unsigned long long)frame * image->width / frames);
        for (size_t row = 0; row < image->height; row++) {
            png_byte *pixel = &pixels[(image->height - 1 - row) * image->width + column];
            png_byte shade = shade_of(mel ? mel_band(mel, row, spectrum) : spectrum[row]);
            *pixel = shade > *pixel ? shade : *pixel;
        }
    }
}

static const char *draw(const Sound *sound, const Mel *mel, const char *path) {
    static png_image image = {.version = PNG_IMAGE_VERSION,
                              .format = PNG_FORMAT_RGB_COLORMAP,
                              .colormap_entries = SHADES};
    /* Half a frame of silence at each end puts the middle of frame i at sample i HOP. */
    size_t frames = sound->count / HOP + 1;
    image.width = (png_uint_32)(frames < MOST_COLUMNS ? frames : MOST_COLUMNS);
    image.height = mel ? MEL_BANDS : BINS;
    float *samples = calloc(sound->count + N, sizeof *samples);
    float *powers = calloc(frames, BINS * sizeof *powers);
    png_byte *pixels = calloc(image.width, image.height), palette[SHADES][3];
    const char *problem = "out of memory";
    if (samples && powers && pixels) {
        for (size_t n = 0; n < sound->count; n++)
            samples[N / 2 + n] = (float)sound->samples[n];
        stft(samples, powers, frames);
        paint(powers, frames, mel, &image, pixels);
        fill_palette(palette);
        problem =
            png_image_write_to_file(&image, path, 0, pixels, 0, palette) ? NULL : image.message;
    }
    if (!problem)
        printf("%s: 0 to %.2f s across, 0 to %g kHz upwards%s, -%d dB (black) to full scale\n",
               path, (double)sound->count / sound->rate, sound->rate / 2000, mel ? " in mels" : "",
               RANGE_DB);
    free(samples);
    free(powers);
    free(pixels);
    return problem;
}

int main(int argc, char **argv) {
    int in_mels = argc > 1 && strcmp(argv[1], "--mel") == 0;
    if (argc != 3 + in_mels) {
        (void)fprintf(stderr, "usage: spectrogram [--mel] IN.wav OUT.png\n");
        return 2;
    }
    Sound sound;
    const char *path = argv[1 + in_mels], *problem = wav_read(path, &sound);
    if (!problem) {
        Mel mel = mel_scale(sound.rate, N);
        path = argv[2 + in_mels];
        problem = draw(&sound, in_mels ? &mel : NULL, path);
    }
    if (problem)
        (void)fprintf(stderr, "spectrogram: %s: %s\n", path, problem);
    free(sound.samples);
    return problem ? 1 : 0;
}
