#include "problem/ends.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/pool.h"
#include "problem/shape.h"

/* A decimal number, as its digits and the power of ten that they are multiplied by. */
typedef struct {
    const char *digits, *digits_end; /* a point may stand among them */
    int exponent;
    bool negative;
} Decimal;

/* Returns what follows it, or NULL if the text starts with no number. */
static const char *read_decimal(const char *text, Decimal *decimal) {
    enum { MOST_DIGITS = 40, MOST_EXPONENT = 999 };
    *decimal = (Decimal){.negative = *text == '-'};
    text += *text == '-' || *text == '+';
    size_t whole = strspn(text, "0123456789");
    size_t fraction = text[whole] == '.' ? strspn(text + whole + 1, "0123456789") : 0;
    if (whole + fraction == 0 || whole + fraction > MOST_DIGITS)
        return NULL;
    decimal->digits = text;
    decimal->digits_end = text += whole + (text[whole] == '.') + fraction;
    decimal->exponent = -(int)fraction;
    if (*text != 'e' && *text != 'E')
        return text;
    char *end = NULL;
    long exponent = strtol(text + 1, &end, 10);
    if (end == text + 1 || isspace((unsigned char)text[1]) || exponent > MOST_EXPONENT ||
        exponent < -MOST_EXPONENT)
        return NULL;
    decimal->exponent += (int)exponent;
    return end;
}

static bool read_ratio(const char *text, Decimal terms[2]) {
    read_decimal("1", &terms[1]);
    text = read_decimal(text, &terms[0]);
    if (text && *text == '/')
        text = read_decimal(text + 1, &terms[1]);
    return text && !*text;
}

bool ends_is_scale(const char *text) {
    Decimal terms[2];
    return read_ratio(text, terms);
}

/* To the base 10; minus infinity for 0. */
static double logarithm_of(Decimal decimal) {
    double digits = 0;
    for (const char *digit = decimal.digits; digit < decimal.digits_end; digit++)
        digits = *digit == '.' ? digits : 10 * digits + (*digit - '0');
    return log10(digits) + decimal.exponent;
}

static Number number_of(Decimal decimal) {
    Number ten = number_integer(10);
    Number number = NUMBER_ZERO;
    for (const char *digit = decimal.digits; digit < decimal.digits_end; digit++)
        if (*digit != '.')
            number = number_add(number_multiply(number, ten), number_integer(*digit - '0'));
    for (int i = 0; i < abs(decimal.exponent); i++)
        number = (decimal.exponent < 0 ? number_divide : number_multiply)(number, ten);
    return decimal.negative ? number_negate(number) : number;
}

Number ends_scale(const Problem *problem) {
    Decimal terms[2];
    if (!problem->scale || !read_ratio(problem->scale, terms))
        return NUMBER_ONE;
    return number_divide(number_of(terms[0]), number_of(terms[1]));
}

/* It is folded into other constants, which must still fit the type. */
static void check_scale(const Problem *problem) {
    Decimal terms[2];
    if (!problem->scale || !read_ratio(problem->scale, terms))
        return;
    int limit = problem_is_fixed(problem) ? 6 : problem->type == TYPE_FLOAT ? 24 : 200;
    limit /= problem->power && !problem_is_fixed(problem) ? 2 : 1;
    if (!(fabs(logarithm_of(terms[0]) - logarithm_of(terms[1])) <= limit + 1e-9))
        refuse("--scale %s is out of range for --type %s%s; give a magnitude from 1e-%d to 1e%d",
               problem->scale, type_words[problem->type], problem->power ? " with --power" : "",
               limit, limit);
}

static void check_samples(const Problem *problem) {
    if (!problem->samples[0])
        return;
    const char *given = "", *most = "";
    bool fits = true;
    for (int d = 0; d < MAX_RANK; d++) {
        int points = d < problem_rank(problem) ? transform_points(problem, d, false) : 0;
        fits = fits && problem->samples[d] <= points && !problem->samples[d] == !points;
        if (problem->samples[d])
            given = pool_format("%s%s%d", given, d ? "x" : "", problem->samples[d]);
        if (points)
            most = pool_format("%s%s%d", most, d ? "x" : "", points);
    }
    if (!fits)
        refuse("--samples %s does not fit -N %s -t %s; give a count for each dimension, up to %s",
               given, problem_size_text(problem), transform_words[problem->transform], most);
}

static void check_meaning(const Problem *problem) {
    const char *transform = transform_words[problem->transform];
    if (problem->shift && problem->transform != CDFT)
        refuse("--shift cannot go with --transform %s: only the complex DFT has bins of negative "
               "frequencies to move; leave it out",
               transform);
    if (problem->power && !transform_is_dft(problem->transform))
        refuse("--power cannot go with --transform %s: it is re^2 + im^2 of the bins of cdft or "
               "rdft; leave it out",
               transform);
    if (problem->power && problem->inverse)
        refuse("--power cannot go with --inverse: it is taken of the bins; drop one");
    if ((problem->input_type || problem->output_type) && problem_is_fixed(problem))
        refuse("%s cannot go with --type %s; it converts to or from float and double",
               problem->input_type ? "--input-type" : "--output-type", type_words[problem->type]);
    if (problem->accumulate && problem->norm == NORM_BLOCK)
        refuse("--accumulate cannot go with --norm block, whose exponent differs from call to "
               "call; drop one");
    if (problem->has_out_distance && !problem->batch)
        refuse("--out-distance lies between the results of a batch; add --batch");
}

void ends_resolve(Problem *problem) {
    check_meaning(problem);
    check_samples(problem);
    check_scale(problem);
    problem->out_of_place |= problem->input_type || problem->output_type || problem->power ||
                             problem->accumulate || problem->out_stride ||
                             problem->has_out_distance;
    /* Real bins have one layout of powers. */
    if (problem->power && problem->transform == RDFT && problem->layout >= LAYOUT_PACKED)
        problem->layout = LAYOUT_DEFAULT;
}

double ends_operations(const Problem *problem) {
    enum { WIDEN = 2, ROUND = 6, SQUARE = 2 };
    int each[] = {problem_cell_type(problem, false) == CELL_OWN ? 0 : WIDEN,
                  (problem_cell_type(problem, true) == CELL_OWN ? 0 : ROUND) +
                      SQUARE * problem->power + problem->accumulate};
    double sum = 0;
    for (int output = 0; output < 2; output++)
        sum += (double)each[output] * problem_side_arrays(problem, output) *
               transform_side(problem, output).length;
    return sum;
}

bool ends_output_is_room(const Problem *problem) {
    return !problem->power && !problem->accumulate && problem_cell_type(problem, true) == CELL_OWN;
}
