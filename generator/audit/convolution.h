/* The audit of convolutions and filters, whose programs take a kernel and may keep a state. */
#ifndef AMQFT_AUDIT_CONVOLUTION_H
#define AMQFT_AUDIT_CONVOLUTION_H

#include "audit/interpret.h"

/* As verify_function(), for one version. */
const char *convolution_verify(const Function *function, int version);

/* Of some results: the sums of their squares and their errors' squares, and the largest of
   those. */
typedef struct {
    double signal, noise, worst;
    int results, calls;
} Errors;

/* Runs the widest version in an arithmetic of `real` scalars, and compares about so many results.
 * The samples are noise, or one period of a wave whose mean is its amplitude.
 */
Errors convolution_errors(const Function *function, const Arithmetic *arithmetic, int results,
                          bool wave);

#endif
