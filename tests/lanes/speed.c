/* Prints the least time in nanoseconds of four transforms, over bursts that take turns. speed.py
   defines CELL and CELLS. */
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

typedef void Transform(CELL *x);
Transform plain, scalar, sse2, avx2;

enum { COUNT = 4, BURSTS = 500, CALLS = 20 };

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec * 1e9 + (double)time.tv_nsec;
}

int main(void) {
    static Transform *const transforms[COUNT] = {plain, scalar, sse2, avx2};
    static CELL input[CELLS], cells[CELLS] __attribute__((aligned(64)));
    for (uint32_t i = 0; i < CELLS; i++)
        input[i] = (CELL)(i * i * 2654435761U) / 4;
    double least[COUNT] = {0};
    for (int burst = 0; burst < BURSTS * COUNT; burst++) {
        double start = now();
        for (int call = 0; call < CALLS; call++)
            transforms[burst % COUNT](memcpy(cells, input, sizeof cells));
        double time = (now() - start) / CALLS;
        if (burst < COUNT || time < least[burst % COUNT])
            least[burst % COUNT] = time;
    }
    for (int i = 0; i < COUNT; i++)
        printf("%f\n", least[i]);
    return 0;
}
