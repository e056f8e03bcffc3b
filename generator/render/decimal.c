#include "render/decimal.h"

#include <float.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

double decimal_round(Number number, Type type) {
    mpfr_srcptr exact = number_value(number);
    return type == TYPE_FLOAT ? mpfr_get_flt(exact, MPFR_RNDN) : mpfr_get_d(exact, MPFR_RNDN);
}

/* Those that a double holds exactly. */
static const double tens[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                              1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                              1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};

/* Five to this power still fits 64 bits, so that ten to it is the sum of two doubles. */
enum { LARGEST_EXACT = 22, MOST_PLACES = 27 };

/* Writes whole / 10^places as %g does, given that it is below 10^5. */
static void spell(char *text, int64_t whole, int places) {
    for (; whole % 10 == 0; places--)
        whole /= 10;
    char digits[DECIMAL_BYTES]; /* the last first */
    int count = 0;
    for (; whole; whole /= 10)
        digits[count++] = (char)('0' + whole % 10);
    int exponent = count - 1 - places;
    bool plain = exponent >= -4;
    if (!plain)
        places = count - 1;
    int lowest = places > 0 || !plain ? 0 : places - 1;
    for (int at = count - 1 > places ? count - 1 : places; at >= lowest; at--) {
        *text++ = (char)(at >= 0 && at < count ? digits[at] : '0');
        if (at == places && at > lowest)
            *text++ = '.';
    }
    const char power[] = {'e', '-', (char)('0' - exponent / 10), (char)('0' - exponent % 10), 0};
    memcpy(text, plain ? "" : power, plain ? 1 : sizeof power);
}

/* The whole number nearest to size * 10^places, and by how much it is less than that product. */
static int64_t nearest_whole(double size, int places, double *rest) {
    int more = places > LARGEST_EXACT ? places - LARGEST_EXACT : 0;
    double ten = tens[places - more] * tens[more];
    double ten_low = fma(tens[places - more], tens[more], -ten);
    double high = size * ten;
    double low = fma(size, ten, -high) + size * ten_low;
    double whole = floor(high);
    double carry = floor(high - whole + low + 0.5);
    *rest = high - whole + low - carry;
    return (int64_t)whole + (int64_t)carry;
}

/* The text of print_by_trial(), many times sooner. A decimal reads back if it is within half a
   last place of the value. Fails on unusual sizes, and where a decision is too close to call. */
static bool print_quickly(char *text, double value, bool single) {
    const double margin = 1e-9;
    double size = fabs(value);
    int binary = 0;
    if (size < 1e-18 || size >= 1e4 || frexp(size, &binary) == 0.5)
        return false;
    double logarithm = log10(size);
    if (fabs(logarithm - round(logarithm)) < margin)
        return false;
    double half_place = ldexp(0.5, binary - (single ? FLT_MANT_DIG : DBL_MANT_DIG));
    for (int digits = single ? FLT_DIG : DBL_DIG; digits <= DBL_DECIMAL_DIG; digits++) {
        int places = digits - 1 - (int)floor(logarithm);
        if (places > MOST_PLACES)
            return false;
        double rest = 0;
        int64_t whole = nearest_whole(size, places, &rest);
        double slack = half_place * tens[places / 2] * tens[places - places / 2] - fabs(rest);
        if (fabs(slack) < margin || 0.5 - fabs(rest) < margin)
            return false;
        if (slack > 0) {
            *text = '-';
            spell(text + (value < 0), whole, places);
            return true;
        }
    }
    return false;
}

static void print_by_trial(char *text, double value, bool single) {
    for (int digits = single ? FLT_DIG : DBL_DIG; digits <= DBL_DECIMAL_DIG; digits++) {
        (void)snprintf(text, DECIMAL_BYTES, "%.*g", digits, value);
        if ((single ? strtof(text, NULL) : strtod(text, NULL)) == value)
            break;
    }
    if (!strpbrk(text, ".e"))
        memcpy(text + strlen(text), ".0", sizeof ".0");
}

void decimal_print(char text[DECIMAL_BYTES], double value, Type type) {
    bool single = type == TYPE_FLOAT;
    bool exact = isfinite(value) && (!single || (float)value == value);
    if (!exact || !print_quickly(text, value, single))
        print_by_trial(text, value, single);
}
