#ifndef AMQFT_FIXED_LOWER_H
#define AMQFT_FIXED_LOWER_H

#include "fixed/fixed.h"

/* Gives an unfused, unscaled scalar program its integer form. It may add linear instructions and
   stages: afterwards they compute the Shape, but for the factor fixed_scale(). Refuses a program
   whose range leaves no useful bits. */
void fixed_lower(const Spec *spec, const Shape *shape, Program *program);

#endif
