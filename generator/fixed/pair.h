/* Two neighbouring 16-bit elements as one value, for cores that load, store and multiply both at
   once. The bits are those of the separate steps. */
#ifndef AMQFT_FIXED_PAIR_H
#define AMQFT_FIXED_PAIR_H

#include "fixed/builder.h"

/* Offers the element just loaded and the next as a pair. The step goes if nothing takes it. */
void fixed_offer_pair(Builder *builder);

/* If a + b is half a twiddle, emits it as one step, and completes `sum`. */
bool fixed_dot(Builder *builder, Scaled a, Scaled b, Scaled *sum);

/* Joins the stores that only move a pair. */
void fixed_join_moves(const Program *program, const Stage *stage, FixedPart *part);

#endif
