#include "render/decimal.h"

#include <float.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

double decimal_round(Number number, Type type) {
    mpfr_srcptr exact = number_value(number);
    return type == TYPE_FLOAT ? mpfr_get_flt(exact, MPFR_RNDN) : mpfr_get_d(exact, MPFR_RNDN);
}

void decimal_print(char text[DECIMAL_BYTES], double value, Type type) {
    bool single = type == TYPE_FLOAT;
    for (int digits = single ? FLT_DIG : DBL_DIG; digits <= DBL_DECIMAL_DIG; digits++) {
        (void)snprintf(text, DECIMAL_BYTES, "%.*g", digits, value);
        if ((single ? strtof(text, NULL) : strtod(text, NULL)) == value)
            break;
    }
    if (!strpbrk(text, ".e"))
        memcpy(text + strlen(text), ".0", sizeof ".0");
}
