/* Finds the pitch of a tone with a generated transform. */
#include <math.h>
#include <stdio.h>

#include "spectrum.h"

int main(void) {
    const double pi = acos(-1);
    double x[RFFT64_LENGTH];
    for (int n = 0; n < 64; n++)
        x[n] = cos(2 * pi * 5 * n / 64);

    rfft64(x);

    int peak = 0;
    for (int k = 1; k <= 32; k++)
        if (hypot(x[2 * k], x[2 * k + 1]) > hypot(x[2 * peak], x[2 * peak + 1]))
            peak = k;
    printf("bin %d has magnitude %.1f\n", peak, hypot(x[2 * peak], x[2 * peak + 1]));
    return 0;
}
