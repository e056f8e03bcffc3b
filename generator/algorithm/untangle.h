/* The step between a real DFT of N points and a complex one of N/2. */
#ifndef AMQFT_ALGORITHM_UNTANGLE_H
#define AMQFT_ALGORITHM_UNTANGLE_H

#include "algorithm/sheet.h"

/* From the complex spectrum to the packed real one, or for the inverse its transpose. */
void untangle(Sheet *sheet);

#endif
