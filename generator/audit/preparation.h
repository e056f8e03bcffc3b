/* Runs the program that makes a convolution's kernel. */
#ifndef AMQFT_AUDIT_PREPARATION_H
#define AMQFT_AUDIT_PREPARATION_H

#include "audit/interpret.h"
#include "problem/taps.h"

/* Returns the kernel, or NULL after it has set `fault`. */
Scalar *preparation_run(const Program *program, const Arithmetic *arithmetic, const Scalar *taps,
                        const char **fault);

/* The kernel of taps from a file, as exact numbers. */
Number *preparation_table(const Program *program, const Taps *taps);

#endif
