/* decimal_print() against the C library, which its quick way must agree with to the letter. */
#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/bits.h"
#include "render/decimal.h"
#include "support/suite.h"

static void check_value(double value) {
    for (int single = 0; single < 2; single++) {
        double rounded = single ? (float)value : value;
        char text[DECIMAL_BYTES];
        char expected[DECIMAL_BYTES];
        int digits = single ? FLT_DIG : DBL_DIG;
        do
            (void)snprintf(expected, sizeof expected, "%.*g", digits++, rounded);
        while ((single ? strtof(expected, NULL) : strtod(expected, NULL)) != rounded);
        if (!strpbrk(expected, ".e"))
            memcpy(expected + strlen(expected), ".0", sizeof ".0");
        decimal_print(text, rounded, single ? TYPE_FLOAT : TYPE_DOUBLE);
        if (strcmp(text, expected) != 0)
            ck_abort_msg("%a is printed as %s, not %s", rounded, text, expected);
    }
}

START_TEST(values_of_every_size) {
    uint64_t seed = 1;
    for (int i = 0; i < 100000; i++) {
        seed = hash_mix(seed, (uint64_t)i);
        check_value(ldexp((double)(seed >> 11), i % 90 - 120) * (i % 7 < 3 ? -1 : 1));
    }
}
END_TEST

START_TEST(short_decimals_and_their_neighbours) {
    for (int whole = 0; whole <= 1200; whole++)
        for (int places = -2; places < 12; places++) {
            double value = whole / pow(10, places);
            check_value(value);
            check_value(nextafter(value, INFINITY));
            check_value(nextafterf((float)value, 0));
            check_value(ldexp(whole, -places));
        }
}
END_TEST

SUITE("decimal", values_of_every_size, short_decimals_and_their_neighbours)
