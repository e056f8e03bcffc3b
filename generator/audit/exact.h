/* The arithmetic of the exact check: residues modulo a large prime. What must not be read holds a
   poison, which spreads to all that is computed from it, as NaN does. */
#ifndef AMQFT_AUDIT_EXACT_H
#define AMQFT_AUDIT_EXACT_H

#include "audit/interpret.h"

#define POISON UINT64_MAX

extern const Arithmetic exact_arithmetic;

#endif
