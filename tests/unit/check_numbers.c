/* graph/: residues, exact numbers, and constants with lanes and rounds. */
#include <math.h>

#include "base/pool.h"
#include "number/constant.h"
#include "support/suite.h"

START_TEST(roots_of_unity_have_their_full_order) {
    for (int order = 2; order <= 1 << 24; order *= 2)
        ck_assert_uint_eq(residue_power(residue_root(order), (uint64_t)order / 2),
                          residue_modulus.prime - 1);
}
END_TEST

START_TEST(residues_wrap_and_invert) {
    ck_assert_uint_eq(residue_add(residue_modulus.prime - 1, 1), 0);
    ck_assert_uint_eq(residue_subtract(0, 1), residue_modulus.prime - 1);
    ck_assert_uint_eq(residue_negate(0), 0);
    for (Residue a = 1; a < residue_modulus.prime / 7; a = a * 7 + 1)
        ck_assert_uint_eq(residue_multiply(a, residue_invert(a)), 1);
}
END_TEST

START_TEST(equal_numbers_have_one_handle) {
    ck_assert_int_eq(number_cos(1, 8), number_root_two(-1));
    ck_assert_int_eq(number_cos(1, 4), NUMBER_ZERO);
    ck_assert_int_eq(number_root_two(-2), NUMBER_HALF);
    ck_assert_int_eq(number_integer(-1), NUMBER_MINUS_ONE);
    for (int k = -70; k < 140; k++) {
        Number c = number_cos(k, 64), s = number_sin(k, 64);
        ck_assert_int_eq(number_add(number_multiply(c, c), number_multiply(s, s)), NUMBER_ONE);
        ck_assert_int_eq(number_multiply(NUMBER_TWO, number_multiply(c, s)), number_sin(k, 32));
        ck_assert_int_eq(number_cos(16 - k, 64), s);
        ck_assert_int_eq(number_cos(k + (1LL << 40), 64), c);
    }
}
END_TEST

START_TEST(values_are_rounded_once) {
    ck_assert(number_to_double(number_root_two(1)) == sqrt(2));
    ck_assert(number_to_double(number_cos(1, 16)) == 0.92387953251128675612818318939679);
    Number secant = number_divide(NUMBER_HALF, number_cos(3, 16));
    ck_assert(number_to_double(secant) == 1.3065629648763765278566431734272);
}
END_TEST

START_TEST(signs_follow_the_values) {
    for (int k = 0; k < 32; k++) {
        Number c = number_cos(k, 32);
        ck_assert_int_eq(number_sign(c), k % 16 == 8 ? 0 : (k < 8 || k > 24 ? 1 : -1));
        ck_assert(number_to_double(number_abs(c)) == fabs(number_to_double(c)));
    }
}
END_TEST

START_TEST(numbers_outlive_a_release_of_the_pool) {
    PoolMark mark = pool_mark();
    Number made[500];
    for (int k = 0; k < COUNT_OF(made); k++)
        made[k] = number_cos(k, 4096);
    Constant pair = constant_make(made, 1, 2);
    pool_release(mark);
    for (int k = 0; k < COUNT_OF(made); k++)
        ck_assert_int_eq(number_cos(k, 4096), made[k]);
    ck_assert_int_eq(constant_at(pair, 0, 1), made[1]);
}
END_TEST

START_TEST(constants_take_their_simplest_form) {
    const Number two = NUMBER_TWO, half = NUMBER_HALF;
    ck_assert_int_eq(constant_make((Number[]){two, two, two, two}, 2, 2), two);
    Constant by_lane = constant_make((Number[]){two, half, two, half}, 1, 4);
    ck_assert_int_eq(constant_make((Number[]){two, half, two, half}, 2, 2), by_lane);
    ck_assert_int_eq(constant_period(by_lane), 2);
    ck_assert_int_eq(constant_rounds(by_lane), 1);
    Constant by_round = constant_make((Number[]){two, two, half, half}, 2, 2);
    ck_assert_int_eq(constant_period(by_round), 1);
    ck_assert_int_eq(constant_rounds(by_round), 2);

    Constant product = constant_multiply(by_lane, by_round);
    ck_assert_int_eq(constant_at(product, 0, 2), number_integer(4));
    ck_assert_int_eq(constant_at(product, 1, 0), NUMBER_ONE);
    ck_assert_int_eq(constant_divide(product, by_round), by_lane);
}
END_TEST

START_TEST(constants_know_their_signs_and_zeros) {
    Constant signs = constant_make((Number[]){NUMBER_ONE, NUMBER_MINUS_ONE}, 1, 2);
    Constant gap = constant_make((Number[]){NUMBER_ZERO, NUMBER_MINUS_ONE}, 1, 2);
    ck_assert(constant_is_sign(signs) && !constant_is_sign(gap));
    ck_assert(constant_has_zero(gap) && !constant_has_zero(signs));
    ck_assert(constant_is_negative(gap) && !constant_is_negative(constant_negate(gap)));
}
END_TEST

SUITE("numbers", roots_of_unity_have_their_full_order, residues_wrap_and_invert,
      equal_numbers_have_one_handle, values_are_rounded_once, signs_follow_the_values,
      numbers_outlive_a_release_of_the_pool, constants_take_their_simplest_form,
      constants_know_their_signs_and_zeros)
