/* The timed loops of bench.py. Every contender is called through a pointer with six words, of
   which it reads as many as it has parameters. */
#include <stddef.h>
#include <time.h>

typedef void *Call(void *, void *, void *, void *, void *, void *);

double burst(Call *call, void *const *words, void (*destroy)(void *), long rounds);

static double now(void) {
    struct timespec time;
    (void)clock_gettime(CLOCK_MONOTONIC, &time);
    return 1e9 * (double)time.tv_sec + (double)time.tv_nsec;
}

/* Nanoseconds for one call, and for `destroy` on its result unless that is NULL. */
double burst(Call *call, void *const *words, void (*destroy)(void *), long rounds) {
    double start = now();
    for (long i = 0; i < rounds; i++) {
        void *result = call(words[0], words[1], words[2], words[3], words[4], words[5]);
        if (destroy)
            destroy(result);
    }
    return (now() - start) / (double)rounds;
}
