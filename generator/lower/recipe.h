/* Constants computed on the fly. Each is recognised as a multiple of a power of one cosine, whose
   angle moves evenly with the loops. The cosine comes from its Taylor series. Only powers of two,
   the scale and the few constants of the kernels for odd factors stay in the code. */
#ifndef AMQFT_LOWER_RECIPE_H
#define AMQFT_LOWER_RECIPE_H

#include "lower/program.h"

/* multiple * cos(2 pi k / period)^power, where k is `angle` plus each loop's counter times its
   step. */
typedef struct {
    Number multiple; /* a power of the root of two, with a sign and perhaps the scale */
    int power;       /* 1, -1 or 2; 0 for a number that stays in the code */
    int angle;
    int steps[MAX_LOOPS];
} Recipe;

enum { MAX_TERMS = 9 };

/* Up to u = 1/8, cos(2 pi u) is the sum of cosine[i] u^(2i), and sin(2 pi u) that of
   sine[i] u^(2i+1). The terms are rounded to the program's type. */
typedef struct Recipes {
    Type type;
    int period, terms;
    Number scale;
    double cosine[MAX_TERMS], sine[MAX_TERMS];
    struct Angle *angles; /* every cosine of the period, sorted by residue */
    struct Found *found;  /* the recipe of each constant of each stage, sorted */
    int found_count;
} Recipes;

/* Sets Program.recipes, and refuses a program with a factor that has no recipe. The instructions
   and tables stay, to tell what the recipes stand for; the tables are not printed. */
void recipe_lower(const Spec *spec, const Shape *shape, Program *program);

/* For the constant of any factor of the stage. */
Recipe recipe_of(const Program *program, const Stage *stage, Constant constant);

/* What the printed code gets for that constant in a round. */
double recipe_value(const Program *program, const Stage *stage, Constant constant, int round);

#endif
