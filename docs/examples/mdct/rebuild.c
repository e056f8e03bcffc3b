/* The core of an audio codec: takes a WAV file apart with the MDCT, and builds it again.

   Each frame of 2 N samples gives only N coefficients, so its inverse holds an alias. Frames
   overlap by half, and the aliases of two neighbours cancel when they are added. Given a FLOOR in
   dB, coefficients below it are dropped on the way. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "../common/wav.h"
#include "analyse.h"
#include "synthesise.h"

enum { N = ANALYSE_OUT_LENGTH };

/* Adds the frames to `rebuilt`. Returns the share of the coefficients that were kept. */
static double code(const float *signal, float *rebuilt, size_t frames, double least) {
    size_t kept = 0;
    for (size_t frame = 0; frame < frames; frame++) {
        float coefficients[N], samples[2 * N];
        analyse(signal + frame * N, coefficients);
        for (size_t k = 0; k < N; k++) {
            if (fabsf(coefficients[k]) >= least)
                kept++;
            else
                coefficients[k] = 0;
        }
        synthesise(coefficients, samples);
        for (size_t n = 0; n < 2 * N; n++)
            rebuilt[frame * N + n] += samples[n];
    }
    return (double)kept / (double)(frames * N);
}

/* Replaces the sound's samples. */
static const char *rebuild(Sound *sound, double least) {
    /* Silence at each end lets two frames cover every sample. */
    size_t frames = (sound->count + N - 1) / N + 1, length = (frames + 1) * N;
    float *signal = calloc(2 * length, sizeof *signal);
    if (!signal)
        return "out of memory";
    float *rebuilt = signal + length;
    for (size_t n = 0; n < sound->count; n++)
        signal[N + n] = (float)sound->samples[n];

    double kept = code(signal, rebuilt, frames, least), energy = 0, error = 0;
    for (size_t n = 0; n < sound->count; n++) {
        energy += pow(sound->samples[n], 2);
        error += pow(rebuilt[N + n] - sound->samples[n], 2);
        sound->samples[n] = rebuilt[N + n];
    }
    printf("%zu frames of %d coefficients, %.1f %% of them kept. ", frames, N, 100 * kept);
    if (error > 0)
        printf("The error is %.1f dB below the signal.\n", 10 * log10(energy / error));
    else
        printf("There is no error.\n");
    free(signal);
    return NULL;
}

int main(int argc, char **argv) {
    char *end = NULL;
    double floor_db = argc == 4 ? strtod(argv[3], &end) : -INFINITY;
    if (argc < 3 || argc > 4 || (end && (end == argv[3] || *end)) || !(floor_db <= 0)) {
        (void)fprintf(stderr, "usage: rebuild IN.wav OUT.wav [FLOOR in dB, such as -40]\n");
        return 2;
    }
    Sound sound;
    const char *path = argv[1], *problem = wav_read(path, &sound);
    if (!problem)
        problem = rebuild(&sound, pow(10, floor_db / 20));
    if (!problem) {
        path = argv[2];
        problem = wav_write(path, &sound);
    }
    if (problem)
        (void)fprintf(stderr, "rebuild: %s: %s\n", path, problem);
    free(sound.samples);
    return problem ? 1 : 0;
}
