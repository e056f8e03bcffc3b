/* The textbook algorithms that AM-QFT is compared with. */
#ifndef AMQFT_KERNEL_RIVALS_H
#define AMQFT_KERNEL_RIVALS_H

#include "kernel/complex.h"
#include "problem/settings.h"

/* As kernel_complex(), for any algorithm but AMQFT. */
void rival_complex(Graph *graph, Algorithm algorithm, Complex *x, int size);

#endif
