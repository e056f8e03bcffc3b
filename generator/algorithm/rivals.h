/* The textbook algorithms that AM-QFT is compared with. */
#ifndef AMQFT_ALGORITHM_RIVALS_H
#define AMQFT_ALGORITHM_RIVALS_H

#include "algorithm/complex.h"
#include "base/spec.h"

/* As kernel_complex(), for any algorithm but AMQFT. */
void rival_complex(Graph *graph, Algorithm algorithm, Complex *x, int size);

#endif
