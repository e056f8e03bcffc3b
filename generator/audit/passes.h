/* The exact check of the passes of -N any. */
#ifndef AMQFT_AUDIT_PASSES_H
#define AMQFT_AUDIT_PASSES_H

#include "any/kits.h"

/* Returns NULL, or what is wrong with the first pass that fails. */
const char *verify_kits(const Kits *kits);

/* What that has shown, and what it has not. */
extern const char verify_kits_statement[];

#endif
