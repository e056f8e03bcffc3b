/* Filters a WAV file with the impulse response in another, one block at a time as a plug-in would.
   The result is longer than the sound by the response's tail, and is turned down if it would clip.
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "../common/wav.h"
#include "room.h"

enum { BLOCK = ROOM_IN_LENGTH };

/* Static arrays start as zeros: the taps after the response, and silence before the sound. */
static float taps[ROOM_TAPS_LENGTH], kernel[ROOM_KERNEL_LENGTH], state[ROOM_STATE_LENGTH];

static const char *load_response(const Sound *response, double rate) {
    if (response->count > ROOM_TAPS_LENGTH)
        return "it is too long; build with a greater TAPS";
    if (response->rate != rate)
        return "its sample rate is not that of the sound";
    for (size_t n = 0; n < response->count; n++)
        taps[n] = (float)response->samples[n];
    room_prepare(taps, kernel);
    return NULL;
}

/* Returns the greatest magnitude of the result. */
static double filter(const Sound *sound, Sound *result) {
    double peak = 0;
    for (size_t first = 0; first < result->count; first += BLOCK) {
        float block[BLOCK];
        for (size_t n = 0; n < BLOCK; n++)
            block[n] = first + n < sound->count ? (float)sound->samples[first + n] : 0;
        room(block, kernel, state, block);
        for (size_t n = 0; n < BLOCK && first + n < result->count; n++) {
            result->samples[first + n] = block[n];
            peak = fmax(peak, fabsf(block[n]));
        }
    }
    return peak;
}

static const char *write_filtered(const char *path, const Sound *sound, size_t tail) {
    Sound result = {NULL, sound->count + tail, sound->rate};
    result.samples = calloc(result.count, sizeof *result.samples);
    if (!result.samples)
        return "out of memory";
    double gain = 1 / fmax(1, filter(sound, &result));
    for (size_t n = 0; n < result.count; n++)
        result.samples[n] *= gain;
    printf("%zu samples, with a gain of %.1f dB.\n", result.count, 20 * log10(gain));
    const char *problem = wav_write(path, &result);
    free(result.samples);
    return problem;
}

int main(int argc, char **argv) {
    if (argc != 4) {
        (void)fprintf(stderr, "usage: reverb IN.wav RESPONSE.wav OUT.wav\n");
        return 2;
    }
    Sound sound = {NULL, 0, 0}, response = {NULL, 0, 0};
    const char *path = argv[1], *problem = wav_read(path, &sound);
    if (!problem) {
        path = argv[2];
        problem = wav_read(path, &response);
    }
    if (!problem)
        problem = load_response(&response, sound.rate);
    if (!problem) {
        path = argv[3];
        problem = write_filtered(path, &sound, response.count - 1);
    }
    if (problem)
        (void)fprintf(stderr, "reverb: %s: %s\n", path, problem);
    free(sound.samples);
    free(response.samples);
    return problem ? 1 : 0;
}
