#include "problem/scale.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/message.h"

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

bool scale_is_valid(const char *text) {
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

Number scale_factor(const Problem *problem) {
    Decimal terms[2];
    if (!problem->scale || !read_ratio(problem->scale, terms))
        return NUMBER_ONE;
    return number_divide(number_of(terms[0]), number_of(terms[1]));
}

/* It is folded into other constants, which must still fit the type. */
void scale_check(const Problem *problem) {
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
