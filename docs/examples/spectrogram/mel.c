#include "mel.h"

#include <math.h>

Mel mel_scale(double rate, size_t size) {
    const double corner = 700; /* Hz */
    Mel mel;
    for (int i = 0; i < MEL_BANDS + 2; i++) {
        double hertz = corner * (pow(1 + rate / 2 / corner, i / (MEL_BANDS + 1.0)) - 1);
        mel.edges[i] = hertz / rate * (double)size;
    }
    return mel;
}

double mel_band(const Mel *mel, size_t band, const float *powers) {
    double low = mel->edges[band], peak = mel->edges[band + 1], high = mel->edges[band + 2];
    double sum = 0;
    for (size_t k = (size_t)low + 1; (double)k < high; k++)
        sum +=
            powers[k] * fmin(((double)k - low) / (peak - low), (high - (double)k) / (high - peak));
    return sum;
}
