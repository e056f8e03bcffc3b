/* What a function must compute, restated from its options alone. It shares nothing with
   problem/shape.c, so that a slip in either shows as a failed check.

   Every transform is one complex DFT of some period. Each input element is weighted and put in the
   real or imaginary part of one sample; each output element is a weighted part of one harmonic. */
#ifndef AMQFT_AUDIT_DEFINITION_H
#define AMQFT_AUDIT_DEFINITION_H

#include "problem/spec.h"

typedef struct {
    int index;
    bool imaginary;
    bool used;
    int weight; /* as a power of the square root of 2 */
} Term;

typedef struct {
    int period;
    bool positive; /* the sign of the exponent */
    int divisor;   /* of every result */
    int arrays, length;
    Term *inputs, *outputs; /* arrays * length of each, array after array */
} Definition;

Definition definition_of(const Spec *spec);

/* Where an element of one transform lies in the data of a group of `transforms`. */
static inline int definition_place(const Definition *definition, int transforms, int transform,
                                   int element) {
    int length = definition->length;
    return (element / length * transforms + transform) * length + element % length;
}

#endif
