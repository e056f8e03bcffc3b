/* Numbers as text. The generator never sets a locale, so the point is always a point. */
#ifndef AMQFT_RENDER_DECIMAL_H
#define AMQFT_RENDER_DECIMAL_H

#include "number/number.h"
#include "problem/spec.h"

enum { DECIMAL_BYTES = 40 };

/* Rounds once: to float for TYPE_FLOAT, and otherwise to double. */
double decimal_round(Number number, Type type);

/* The fewest digits that read back as a value from decimal_round(). The text has a point or an
   exponent, so no language takes it for an integer. */
void decimal_print(char text[DECIMAL_BYTES], double value, Type type);

#endif
