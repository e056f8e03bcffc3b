/* Evaluates a Definition with a textbook radix-2 FFT, exactly or in MPFR. It makes its own roots
   of unity and owes nothing to the algorithms that it checks. */
#ifndef AMQFT_AUDIT_REFERENCE_H
#define AMQFT_AUDIT_REFERENCE_H

#include <mpfr.h>

#include "audit/definition.h"
#include "number/residue.h"

typedef struct Reference Reference;

/* A reference on arrays of Residue, and one on arrays of Precise. */
Reference *reference_exact(const Definition *definition);
Reference *reference_precise(const Definition *definition);

/* Replaces the inputs of one transform by its outputs. Unused elements are not read or written. */
void reference_run(Reference *reference, void *elements);

/* An MPFR number that holds its own digits, so that the pool can free it. */
enum { PRECISE_BITS = 127 };
typedef struct {
    mpfr_t value;
    mp_limb_t digits[PRECISE_BITS / GMP_NUMB_BITS + 1];
} Precise;

/* An array of zeros. */
Precise *precise_new(int count);

#endif
