/* A textbook FFT of any length, which owes nothing to the algorithms that it checks. */
#ifndef AMQFT_AUDIT_FOURIER_H
#define AMQFT_AUDIT_FOURIER_H

#include "audit/algebra.h"

typedef struct Fourier Fourier;

/* Residues need roots of unity of the length, and of the power of two that is at least twice its
   largest prime. */
Fourier *fourier_new(const Algebra *algebra, int length);

/* out[k] = the sum of in[n] e^(2 pi i n k / length). The arrays do not overlap. */
void fourier_run(const Fourier *fourier, const Pair *in, Pair *out);

#endif
