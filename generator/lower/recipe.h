/* Constants computed on the fly: each is recognised as a multiple of a cosine or of its
   reciprocal, whose angle moves evenly with the loops. */
#ifndef AMQFT_LOWER_RECIPE_H
#define AMQFT_LOWER_RECIPE_H

#include "lower/program.h"

/* multiple * cos(2 pi k / period), or multiple / cos(...), where k is `angle` plus each loop's
   counter times its step. The multiple is a power of the root of two, with a sign. */
typedef struct {
    Number multiple;
    bool reciprocal;
    int angle;
    int steps[MAX_LOOPS];
} Recipe;

/* Finds a recipe for every factor, and refuses a program that has one without. The instructions
   and tables stay, to tell what the recipes stand for; the tables are not printed. */
void recipe_lower(const Spec *spec, const Shape *shape, Program *program);

#endif
