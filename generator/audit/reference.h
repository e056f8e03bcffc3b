/* Evaluates a Definition, with roots of unity, square roots and windows of its own making. */
#ifndef AMQFT_AUDIT_REFERENCE_H
#define AMQFT_AUDIT_REFERENCE_H

#include "audit/algebra.h"
#include "audit/definition.h"

typedef struct Reference Reference;

Reference *reference_new(const Definition *definition, const Algebra *algebra);

/* From the input elements of one transform to its outputs. Unused ones are not read or written. */
void reference_run(const Reference *reference, const Real *inputs, Real *outputs);

#endif
