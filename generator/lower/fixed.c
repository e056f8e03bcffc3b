#include "lower/fixed.h"

#include "base/message.h"

void fixed_lower(const Spec *spec, const Shape *shape, Program *program) {
    (void)shape, (void)program;
    refuse("--type %s is not available", type_words[spec->type]);
}
