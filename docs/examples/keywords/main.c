/* Prints a line of features for every 20 ms of a WAV file. A device would take the samples from its
   microphone, and pass the features to its neural network. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "../common/wav.h"
#include "front_end.h"

enum { HOP = 320 };

/* The mean of so many samples, which is a crude way to lower the rate. */
static int16_t sample_of(const double *samples, size_t count) {
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += samples[i];
    return (int16_t)lround(fmin(fmax(32768 * sum / (double)count, INT16_MIN), INT16_MAX));
}

static void print_features(const Sound *sound, size_t step) {
    Bands bands;
    bands_init(&bands);
    for (size_t start = 0; (start + FRAME) * step <= sound->count; start += HOP) {
        int16_t frame[FRAME];
        int8_t levels[BANDS];
        for (size_t n = 0; n < FRAME; n++)
            frame[n] = sample_of(sound->samples + (start + n) * step, step);
        features_of(&bands, frame, levels);
        for (int band = 0; band < BANDS; band++)
            printf("%4d%c", levels[band], band + 1 < BANDS ? ' ' : '\n');
    }
}

int main(int argc, char **argv) {
    if (argc != 2) {
        (void)fprintf(stderr, "usage: make run WAV=file, with no blank in the name\n");
        return 2;
    }
    Sound sound = {0};
    const char *fault = wav_read(argv[1], &sound);
    if (!fault && (sound.rate < RATE || fmod(sound.rate, RATE) != 0))
        fault = "its rate is no multiple of 16 kHz";
    if (fault)
        (void)fprintf(stderr, "%s: %s\n", argv[1], fault);
    else
        print_features(&sound, (size_t)sound.rate / RATE);
    free(sound.samples);
    return fault != NULL;
}
