/* Reads and writes a WAV file as one channel of samples from -1 to 1. */
#ifndef WAV_H
#define WAV_H

#include <stddef.h>

typedef struct {
    double *samples; /* the mean of the channels; the caller frees it */
    size_t count;
    double rate; /* samples a second */
} Sound;

/* Returns NULL, or says what is wrong with the file. */
const char *wav_read(const char *path, Sound *sound);

/* Writes 16-bit samples, clipped. Returns NULL, or says what went wrong. */
const char *wav_write(const char *path, const Sound *sound);

#endif
