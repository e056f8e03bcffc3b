/* Independent vector operations and nothing else: the fastest that any transform could run.
   costs.py sets REAL, the vectors' BYTES, the ROUNDS, and the chains of FMAS and of ADDITIONS. */
#include <string.h>

typedef REAL Vector __attribute__((vector_size(BYTES)));

void peak(REAL *x);

void peak(REAL *x) {
    Vector step, chains[FMAS + ADDITIONS];
    memcpy(&step, x, sizeof step);
    step = step * step + (REAL)0.5;
#pragma GCC unroll 32
    for (int i = 0; i < FMAS + ADDITIONS; i++)
        chains[i] = step * (REAL)(i + 2);

    for (int round = 0; round < ROUNDS; round++) {
#pragma GCC unroll 32
        for (int i = 0; i < FMAS + ADDITIONS; i++)
            chains[i] = i < FMAS ? chains[i] * step + step : chains[i] + step;
    }

#pragma GCC unroll 32
    for (int i = 0; i < FMAS + ADDITIONS; i++)
        step += chains[i];
    step *= (REAL)1e-9;
    memcpy(x, &step, sizeof step);
}
