#include "lower/recipe.h"

#include <stdlib.h>

#include "base/bits.h"
#include "base/map.h"
#include "base/pool.h"
#include "problem/window.h"

typedef struct Angle {
    Residue cosine;
    int k; /* 0 to period / 2 */
} Angle;

typedef struct Found {
    uint64_t key;
    Recipe recipe;
} Found;

enum { NO_ANGLE = -1, MOST_ROOTS = 40, MOST_LITERALS = 48 };

static int compare_angles(const void *a, const void *b) {
    Residue x = ((const Angle *)a)->cosine, y = ((const Angle *)b)->cosine;
    return (x > y) - (x < y);
}

static int angle_of(const Recipes *recipes, Residue cosine) {
    Angle key = {cosine, 0};
    const Angle *found =
        bsearch(&key, recipes->angles, (size_t)recipes->period / 2 + 1, sizeof key, compare_angles);
    return found ? found->k : NO_ANGLE;
}

/* The angle, up to its sign, that makes a number in this form. A square is half of one plus the
   cosine of twice the angle, so for squares it is that doubled angle. */
static int solve(const Recipes *recipes, const Recipe *form, Number number) {
    Residue value = number_residue(number), multiple = number_residue(form->multiple);
    if (form->power < 0)
        return angle_of(recipes, residue_multiply(multiple, residue_invert(value)));
    Residue share = residue_multiply(value, residue_invert(multiple));
    return angle_of(recipes,
                    form->power == 1 ? share : residue_subtract(residue_add(share, share), 1));
}

static int angle_in_round(const Recipes *recipes, const Stage *stage, const Recipe *recipe,
                          int round) {
    long long angle = recipe->angle;
    for (int loop = stage->loop_count - 1; loop >= 0; round /= stage->loops[loop--])
        angle += (long long)(round % stage->loops[loop]) * recipe->steps[loop];
    return modulo(angle, recipes->period);
}

static bool fits_every_round(const Recipes *recipes, const Stage *stage, Constant constant,
                             const Recipe *recipe) {
    for (int round = 0; round < constant_rounds(constant); round++) {
        Number cosine = number_cos(angle_in_round(recipes, stage, recipe, round), recipes->period);
        Residue value = number_residue(cosine);
        value = recipe->power < 0 ? residue_invert(value)
                                  : residue_power(value, (uint64_t)recipe->power);
        if (residue_multiply(value, number_residue(recipe->multiple)) !=
            number_residue(constant_at(constant, round, 0)))
            return false;
    }
    return true;
}

/* The first step of each loop gives its angle, but for a sign: `signs` has a bit for each. */
static bool find_angles(const Recipes *recipes, const Stage *stage, Constant constant, int signs,
                        Recipe *recipe) {
    int first = solve(recipes, recipe, constant_at(constant, 0, 0));
    int times = max_of(recipe->power, 1);
    if (first == NO_ANGLE)
        return false;
    recipe->angle = first / times;
    for (int loop = stage->loop_count - 1, round = 1;
         loop >= 0 && round < constant_rounds(constant); round *= stage->loops[loop--]) {
        int next = solve(recipes, recipe, constant_at(constant, round, 0));
        if (next == NO_ANGLE)
            return false;
        recipe->steps[loop] = ((signs >> loop & 1 ? -next : next) - first) / times;
    }
    return fits_every_round(recipes, stage, constant, recipe);
}

/* Powers of two come first, and the nearest to 1 first among them. */
static Number nth_multiple(int n) {
    int size = n % MOST_ROOTS / 2 * 2 + n / MOST_ROOTS;
    return number_root_two(n % 2 ? -size : size);
}

/* The root of two is both twice a cosine and its reciprocal: a division is the last resort. */
static bool find_multiple(const Recipes *recipes, const Stage *stage, Constant constant,
                          Number scale, Recipe *recipe) {
    static const int powers[] = {1, 2, -1};
    for (int n = 0; n < MOST_ROOTS && constant_is_number(constant); n++)
        if (number_abs(constant) == number_multiply(scale, nth_multiple(n))) {
            *recipe = (Recipe){.multiple = constant};
            return true;
        }
    int choices = constant_is_number(constant) ? 1 : 1 << stage->loop_count;
    for (int i = 0; i < COUNT_OF(powers); i++)
        for (int n = 0; n < 2 * MOST_ROOTS; n++)
            for (int signs = 0; signs < choices; signs++) {
                *recipe = (Recipe){.multiple = number_multiply(scale, nth_multiple(n)),
                                   .power = powers[i]};
                if (recipe->power == 2 && constant_is_negative(constant))
                    recipe->multiple = number_negate(recipe->multiple);
                if (find_angles(recipes, stage, constant, signs, recipe))
                    return true;
            }
    return false;
}

static bool find_recipe(const Recipes *recipes, const Stage *stage, Constant constant,
                        Recipe *recipe) {
    return find_multiple(recipes, stage, constant, NUMBER_ONE, recipe) ||
           (recipes->scale != NUMBER_ONE &&
            find_multiple(recipes, stage, constant, recipes->scale, recipe));
}

/* An odd factor's kernel has constants such as cos(2 pi / 5) - cos(4 pi / 5), however large N is.
 */
static bool may_stay(const Recipes *recipes, Constant constant, Map *literals) {
    if (is_power_of_two(recipes->period) || !constant_is_number(constant))
        return false;
    *map_slot(literals, (uint32_t)number_abs(constant)) = 1;
    return literals->count <= MOST_LITERALS;
}

static uint64_t key_of(const Program *program, const Stage *stage, Constant constant) {
    return (uint64_t)(stage - program->stages) << 32 | (uint32_t)constant;
}

static int compare_found(const void *a, const void *b) {
    uint64_t x = ((const Found *)a)->key, y = ((const Found *)b)->key;
    return (x > y) - (x < y);
}

Recipe recipe_of(const Program *program, const Stage *stage, Constant constant) {
    const Recipes *recipes = program->recipes;
    Found key = {.key = key_of(program, stage, constant)};
    const Found *found =
        bsearch(&key, recipes->found, (size_t)recipes->found_count, sizeof key, compare_found);
    ENSURE(found);
    return found->recipe;
}

static double rounded(double value, Type type) {
    return type == TYPE_FLOAT ? (float)value : value;
}

/* Term n of the series of e^(2 pi i u) is (2 pi)^n / n!, times i^n. */
static void expand_series(Recipes *recipes, Type type) {
    MPFR_DECL_INIT(turn, NUMBER_PRECISION);
    MPFR_DECL_INIT(term, NUMBER_PRECISION);
    mpfr_const_pi(turn, MPFR_RNDN);
    mpfr_mul_2ui(turn, turn, 1, MPFR_RNDN);
    mpfr_set_ui(term, 1, MPFR_RNDN);
    recipes->terms = type == TYPE_FLOAT ? 6 : MAX_TERMS;
    for (int n = 0; n < 2 * recipes->terms; n++) {
        (n % 2 ? recipes->sine : recipes->cosine)[n / 2] =
            rounded(mpfr_get_d(term, MPFR_RNDN), type);
        mpfr_mul(term, term, turn, MPFR_RNDN);
        mpfr_div_si(term, term, n % 2 ? -(n + 1) : n + 1, MPFR_RNDN);
    }
}

/* The option to blame for a constant without a recipe. */
static const char *culprit(const Spec *spec, const Recipes *recipes) {
    if (spec->problem.window)
        return "--window";
    if (spec->problem.scale)
        return "--scale";
    if (largest_factor(recipes->period) > 13)
        return pool_format("-N %s", problem_size_text(&spec->problem));
    if (spec->settings.algorithm != AMQFT)
        return pool_format("--algorithm %s", algorithm_words[spec->settings.algorithm]);
    if (spec->problem.inputs.given || spec->problem.bins.given)
        return spec->problem.inputs.given ? "--inputs" : "--bins";
    if (spec->problem.samples[0])
        return "--samples";
    if (spec->settings.loop)
        return "--loop";
    if (spec->settings.goal != GOAL_NONE || spec->settings.factors)
        return spec->settings.factors ? "--factors" : "-O";
    return is_power_of_two(recipes->period) && spec->problem.norm != NORM_DEFAULT
               ? "--norm"
               : pool_format("-N %s", problem_size_text(&spec->problem));
}

static void check_part(const Spec *spec, const Program *program, const Stage *stage,
                       const Part *part, Map *checked, Map *literals) {
    for (int i = 0; i < part->instruction_count; i++) {
        if (!instruction_has_factor(&part->instructions[i]))
            continue;
        Constant constant = part->instructions[i].factor.constant;
        int *slot = map_slot(checked, (uint32_t)constant);
        if (*slot != MAP_ABSENT)
            continue;
        Found *found = APPEND(program->recipes->found, program->recipes->found_count);
        found->key = key_of(program, stage, constant);
        *slot = 1;
        if (find_recipe(program->recipes, stage, constant, &found->recipe))
            continue;
        if (!may_stay(program->recipes, constant, literals))
            refuse("--constants on-the-fly cannot go with %s here, which makes constants that are "
                   "no multiple of one cosine; use --constants table",
                   culprit(spec, program->recipes));
        found->recipe = (Recipe){.multiple = constant};
    }
}

/* Squares need half angles, wherever a real DFT may be. */
static int period_of(const Problem *problem) {
    uint64_t period = 8;
    for (int d = 0; d < problem_rank(problem); d++) {
        SignalType signal = transform_signal(problem->transform, problem_length(problem, d));
        bool halves = signal.context != CONTEXT_CX && signal.parities == TT;
        period = lcm_of(period, (uint64_t)signal.period * (halves ? 2 : 1));
        period = lcm_of(period,
                        window_root_order(problem_window(problem, d), window_length(problem, d)));
    }
    return (int)period;
}

void recipe_lower(const Spec *spec, const Shape *shape, Program *program) {
    Recipes *recipes = program->recipes = NEW(Recipes, 1);
    recipes->type = spec->problem.type;
    recipes->found = NEW(Found, 1);
    recipes->scale = shape->scale;
    recipes->period = period_of(&spec->problem);
    recipes->angles = NEW(Angle, recipes->period / 2 + 1);
    for (int k = 0; k <= recipes->period / 2; k++)
        recipes->angles[k] = (Angle){number_residue(number_cos(k, recipes->period)), k};
    qsort(recipes->angles, (size_t)recipes->period / 2 + 1, sizeof(Angle), compare_angles);
    expand_series(recipes, spec->problem.type);
    Map literals = {0};
    for (int i = 0; i < program->stage_count; i++) {
        const Stage *stage = &program->stages[i];
        Map checked = {0};
        for (int j = 0; j < stage->part_count; j++)
            check_part(spec, program, stage, &stage->parts[j], &checked, &literals);
        map_free(&checked);
    }
    map_free(&literals);
    qsort(recipes->found, (size_t)recipes->found_count, sizeof(Found), compare_found);
}

/* As lua/c/recipe.lua prints it, for k up to half the period. */
static double series_cosine(const Recipes *recipes, int k, Type type) {
    int quarter = recipes->period / 4, folded = min_of(k, 2 * quarter - k);
    bool sine = 2 * folded > quarter;
    const double *terms = sine ? recipes->sine : recipes->cosine;
    double u =
        rounded((sine ? quarter - folded : folded) * rounded(1.0 / recipes->period, type), type);
    double square = rounded(u * u, type), sum = 0;
    for (int i = recipes->terms - 1; i >= 0; i--)
        sum = rounded(terms[i] + rounded(square * sum, type), type);
    sum = sine ? rounded(u * sum, type) : sum;
    return k > quarter ? -sum : sum;
}

double recipe_value(const Program *program, const Stage *stage, Constant constant, int round) {
    const Recipes *recipes = program->recipes;
    Type type = recipes->type;
    Recipe recipe = recipe_of(program, stage, constant);
    int k = angle_in_round(recipes, stage, &recipe, round);
    double value = rounded(number_to_double(recipe.multiple), type);
    double cosine = series_cosine(recipes, min_of(k, recipes->period - k), type);
    if (recipe.power < 0)
        return rounded(value / cosine, type);
    for (int i = 0; i < recipe.power; i++)
        value = rounded(value * cosine, type);
    return value;
}
