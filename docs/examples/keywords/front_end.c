#include "front_end.h"

#include <math.h>

#include "spectrum.h"

enum { WEIGHT_BITS = 15, LOG_BITS = 8 };

static double mel_of(double hertz) {
    return log(1 + hertz / 700);
}

void bands_init(Bands *bands) {
    double low = mel_of(20), width = (mel_of(7600) - low) / (BANDS + 1);
    for (int k = 0; k < BINS; k++) {
        double place = (mel_of(k * (RATE / 2.0) / (BINS - 1)) - low) / width;
        place = fmin(fmax(place, 0), BANDS + 1);
        int falling = place < BANDS ? (int)place : BANDS;
        bands->rising[k] = (uint8_t)(falling + 1);
        bands->weight[k] = (uint16_t)lround(ldexp(place - falling, WEIGHT_BITS));
    }
}

/* 2^LOG_BITS log2(x) for x > 0. Each squaring of the leading bits yields one bit of the fraction.
 */
static int32_t logarithm(uint64_t x) {
    int zeros = __builtin_clzll(x);
    int32_t result = 63 - zeros;
    uint32_t leading = (uint32_t)(x << zeros >> 48);
    for (int bit = 0; bit < LOG_BITS; bit++) {
        leading *= leading;
        uint32_t carry = leading >> 31;
        result = 2 * result + (int32_t)carry;
        leading >>= 15 + carry;
    }
    return result;
}

void features_of(const Bands *bands, const int16_t frame[FRAME], int8_t levels[BANDS]) {
    uint32_t powers[BINS];
    int exponent = spectrum(frame, powers);

    uint64_t sums[BANDS + 2] = {0};
    for (int k = 0; k < BINS; k++) {
        sums[bands->rising[k]] += (uint64_t)powers[k] * bands->weight[k];
        sums[bands->rising[k] - 1] +=
            (uint64_t)powers[k] * ((UINT32_C(1) << WEIGHT_BITS) - bands->weight[k]);
    }

    /* Through the Hann window, a full-scale sine has a bin of 2^15 FRAME / 4. */
    const uint64_t full_scale = (uint64_t)(FRAME * FRAME / 16) << (30 + WEIGHT_BITS);
    int32_t offset = exponent * (2 << LOG_BITS) - logarithm(full_scale);
    for (int band = 0; band < BANDS; band++) {
        /* 10 log10(2) is 771 / 256. */
        int32_t level =
            sums[band + 1] ? ((logarithm(sums[band + 1]) + offset) * 771 + 32768) >> 16 : FLOOR_DB;
        levels[band] = (int8_t)(level < FLOOR_DB ? FLOOR_DB : level);
    }
}
