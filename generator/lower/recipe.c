#include "lower/recipe.h"

#include "base/message.h"

void recipe_lower(const Spec *spec, const Shape *shape, Program *program) {
    (void)shape, (void)program;
    refuse("--constants %s is not available", constants_words[spec->constants]);
}
