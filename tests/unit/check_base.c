/* base/: integer helpers, the pool, and the exit status of each kind of message. */
#include <stdint.h>

#include "base/bits.h"
#include "base/pool.h"
#include "problem/spec.h"
#include "support/suite.h"

START_TEST(powers_of_two) {
    int found = 0;
    for (int n = -8; n <= 1024; n++)
        found += is_power_of_two(n);
    ck_assert_int_eq(found, 11);
    ck_assert(is_power_of_two(1LL << 40));
    ck_assert_int_eq(log2_of(1), 0);
    ck_assert_int_eq(log2_of(1023), 9);
    ck_assert_int_eq(log2_of(1024), 10);
}
END_TEST

START_TEST(bits_reverse) {
    const int reversed[] = {0, 4, 2, 6, 1, 5, 3, 7};
    for (int i = 0; i < 8; i++)
        ck_assert_int_eq(reverse_bits(i, 8), reversed[i]);
    ck_assert_int_eq(reverse_bits(0, 1), 0);
}
END_TEST

START_TEST(appended_elements_start_as_zero_and_survive_moves) {
    int *array = NULL;
    int count = 0;
    for (int i = 0; i < 1000; i++) {
        int *element = APPEND(array, count);
        ck_assert_int_eq(*element, 0);
        *element = i + 1;
    }
    for (int i = 0; i < count; i++)
        ck_assert_int_eq(array[i], i + 1);
}
END_TEST

/* The sanitizer build sees it if the older block is freed. */
START_TEST(a_release_keeps_older_blocks_even_if_they_grew) {
    int *older = NEW(int, 1);
    older[0] = 7;
    PoolMark mark = pool_mark();
    pool_free(NEW(int, 100));
    NEW(int, 100)[99] = 1;
    older = pool_reserve(older, 100000, sizeof *older);
    pool_release(mark);
    ck_assert_int_eq(older[0], 7);
    ck_assert_int_eq(older[99999], 0);
}
END_TEST

START_TEST(formats_have_no_length_limit) {
    ck_assert_str_eq(pool_format("%s%d", "fft", 256), "fft256");
    ck_assert_uint_eq(strlen(pool_format("%5000d", 1)), 5000);
}
END_TEST

static void refuse_a_size(void) {
    refuse("a size of %d", 100);
}

static void break_an_invariant(void) {
    ENSURE(min_of(1, 2) == 2);
}

static void overflow_the_pool(void) {
    pool_allocate(SIZE_MAX / 2, 4);
}

START_TEST(each_kind_of_failure_has_its_status) {
    ck_assert_int_eq(exit_status_of(refuse_a_size), 2);
    ck_assert_int_eq(exit_status_of(break_an_invariant), 1);
    ck_assert_int_eq(exit_status_of(overflow_the_pool), 1);
}
END_TEST

START_TEST(words_line_up_with_their_values) {
    ck_assert_str_eq(transform_words[DST4], "dst4");
    ck_assert_str_eq(algorithm_words[RADIX4], "radix4");
    ck_assert_str_eq(type_words[TYPE_Q31], "q31");
    ck_assert_str_eq(constants_words[CONSTANTS_ON_THE_FLY], "on-the-fly");
    ck_assert_str_eq(simd_words[SIMD_DISPATCH], "dispatch");
    ck_assert_str_eq(norm_words[NORM_FORWARD], "forward");
    ck_assert_str_eq(layout_words[LAYOUT_PADDED], "padded");
}
END_TEST

SUITE("base", powers_of_two, bits_reverse, appended_elements_start_as_zero_and_survive_moves,
      a_release_keeps_older_blocks_even_if_they_grew, formats_have_no_length_limit,
      each_kind_of_failure_has_its_status, words_line_up_with_their_values)
