/* The front end of a keyword spotter: the levels of 40 mel bands in a frame of sound. Only
   bands_init() uses floating point. */
#ifndef FRONT_END_H
#define FRONT_END_H

#include <stdint.h>

enum { RATE = 16000, FRAME = 480, BINS = 257, BANDS = 40, FLOOR_DB = -127 };

/* Triangles from 20 Hz to 7600 Hz. A bin lies on the rising side of one band, and on the falling
   side of the band before. Bands count from 1 here, and 0 and BANDS + 1 collect what is left. */
typedef struct {
    uint8_t rising[BINS];
    uint16_t weight[BINS]; /* in the rising band, where 2^15 is 1 */
} Bands;

void bands_init(Bands *bands);

/* The levels are in decibels. A full-scale sine gives 0 dB in its own bin. */
void features_of(const Bands *bands, const int16_t frame[FRAME], int8_t levels[BANDS]);

#endif
