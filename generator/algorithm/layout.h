/* The factored real transform works in the packed layout. This is the way to and from the others.
 */
#ifndef AMQFT_ALGORITHM_LAYOUT_H
#define AMQFT_ALGORITHM_LAYOUT_H

#include "algorithm/plan.h"

/* Where the packed layout has element `at` of the spectrum; -1 for padding. */
int layout_packed_element(const Spec *spec, const Shape *shape, int at);

/* Adds passes that unpack the spectrum in place, or for the inverse that pack it. */
void layout_add_passes(Plan *plan, const Spec *spec, const Shape *shape);

#endif
