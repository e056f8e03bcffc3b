/* The exact check: runs every program of a function modulo a large prime, in its arrays and in its
   final order, and compares the results with the transform's definition. */
#ifndef AMQFT_AUDIT_VERIFY_H
#define AMQFT_AUDIT_VERIFY_H

#include "lower/program.h"

/* NULL if the function is right. Otherwise the version and its first fault, in words. */
const char *verify_function(const Function *function);

/* What a passed check shows and what it cannot see, in a few lines with no final newline. */
const char *verify_statement(const Function *function);

#endif
