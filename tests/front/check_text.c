/* Decimals, buffers and near misses. */
#include <stdlib.h>
#include <string.h>

#include "base/buffer.h"
#include "render/decimal.h"
#include "render/words.h"
#include "support/suite.h"

static const char *decimal(Number number, Type type) {
    static char text[DECIMAL_BYTES];
    decimal_print(text, decimal_round(number, type), type);
    return text;
}

START_TEST(decimals_are_short_and_never_integers) {
    ck_assert_str_eq(decimal(NUMBER_TWO, TYPE_DOUBLE), "2.0");
    ck_assert_str_eq(decimal(NUMBER_HALF, TYPE_FLOAT), "0.5");
    ck_assert_str_eq(decimal(number_cos(1, 8), TYPE_DOUBLE), "0.7071067811865476");
    ck_assert_str_eq(decimal(number_cos(3, 8), TYPE_FLOAT), "-0.70710677");
}
END_TEST

START_TEST(decimals_read_back_as_the_rounded_number) {
    for (int k = 0; k < 1024; k++) {
        Number number = number_divide(NUMBER_HALF, number_cos(k, 4096));
        ck_assert(strtod(decimal(number, TYPE_DOUBLE), NULL) ==
                  mpfr_get_d(number_value(number), MPFR_RNDN));
        ck_assert(strtof(decimal(number, TYPE_FLOAT), NULL) ==
                  mpfr_get_flt(number_value(number), MPFR_RNDN));
    }
}
END_TEST

START_TEST(a_buffer_stays_a_string_as_it_grows) {
    Buffer buffer = {0};
    ck_assert_str_eq(buffer_text(&buffer), "");
    for (size_t i = 1; i <= 2000; i++) {
        buffer_add(&buffer, "ab", 1);
        buffer_printf(&buffer, "%02d", 7);
        ck_assert_uint_eq(strlen(buffer_text(&buffer)), 3 * i);
    }
    ck_assert_str_eq(buffer_text(&buffer) + buffer.length - 6, "a07a07");
}
END_TEST

START_TEST(only_near_misses_get_a_suggestion) {
    static const char *const words[] = {"", "packed", "padded", "split", NULL};
    ck_assert_int_eq(words_find(words, "SPLIT"), 3);
    ck_assert_int_eq(words_find(words, ""), -1);
    ck_assert_str_eq(words_join(words, ", ", " or "), "packed, padded or split");
    ck_assert_str_eq(words_suggestion(words, "paded", "-"), " (did you mean '-padded'?)");
    ck_assert_str_eq(words_suggestion(words, "spilt", ""), " (did you mean 'split'?)");
    ck_assert_str_eq(words_suggestion(words, "planar", ""), "");
    ck_assert_str_eq(words_suggestion(words, "a word much longer than any that it knows", ""), "");
}
END_TEST

SUITE("text", decimals_are_short_and_never_integers, decimals_read_back_as_the_rounded_number,
      a_buffer_stays_a_string_as_it_grows, only_near_misses_get_a_suggestion)
