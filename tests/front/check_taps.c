/* Files of taps, whose shape sets the number of taps. */
#include <stdio.h>

#include "base/pool.h"
#include "cli/taps_file.h"
#include "support/suite.h"

typedef struct {
    const char *text;
    int rank;
    bool complex;
    int rows, columns;
} Example;

static const Example *example;

static const Taps *load(void) {
    FILE *file = tmpfile();
    ck_assert(file && fputs(example->text, file) >= 0 && fflush(file) == 0);
    const Taps *taps = taps_load(pool_format("/dev/fd/%d", fileno(file)), example->rank,
                                 example->complex, TYPE_DOUBLE);
    (void)fclose(file);
    return taps;
}

static void load_only(void) {
    (void)load();
}

/* Each holds the numbers 5, 6, 7 and so on. */
START_TEST(the_file_sets_the_lengths) {
    static const Example examples[] = {
        {"5", 1, false, 1, 1},
        {"5 6 7\n8 9", 1, false, 5, 1},
        {"n,h\n1,5\n2,6\n3,7", 1, false, 3, 1},
        {"const float h[] = {5, 6,\n7};", 1, false, 3, 1},
        {"5,6\n7,8\n9, 10", 1, true, 3, 1},
        {"0 5 6\n1 7 8", 1, true, 2, 1},
        {" (5.0e0+6.0e0j)\n (7.0e0+8.0e0j)\n", 1, true, 2, 1},
        {"array([5. +6.j, 7.+8.j])", 1, true, 2, 1},
        {"5 6 7\n\n8 9 10\n", 2, false, 2, 3},
        {"[[5, 6,\n  7], [8, 9, 10]]", 2, false, 2, 3},
        {"h = [5 6; 7 8; 9 10]", 2, false, 3, 2},
        {",0,1\n0,5,6\n1,7,8", 2, false, 2, 2},
        {"5 6 7 8\n9 10 11 12", 2, true, 2, 2},
    };
    for (example = examples; example < examples + COUNT_OF(examples); example++) {
        const Taps *taps = load();
        ck_assert_msg(taps->lengths[0] == example->rows && taps->lengths[1] == example->columns,
                      "%s", example->text);
        for (int i = 0; i < example->rows * example->columns * (1 + example->complex); i++)
            ck_assert_msg(taps->values[i] == 5 + i, "%s", example->text);
    }
}
END_TEST

START_TEST(a_table_of_another_shape_is_refused) {
    static const Example examples[] = {
        {"0 5 6\n1 7 8", .rank = 1},          {"1+2j 3+4j", .rank = 1},
        {"1 2 3 4 5", 1, .complex = true},    {"4 5 6\n7 8 9", 1, .complex = true},
        {"1+2j 3 4", 1, .complex = true},     {"1 2 3\n4 5", .rank = 2},
        {"1 2 3\n4 5 6", 2, .complex = true}, {"1 2", .rank = 3},
    };
    for (example = examples; example < examples + COUNT_OF(examples); example++)
        ck_assert_msg(exit_status_of(load_only) == 2, "%s", example->text);
}
END_TEST

SUITE("taps", the_file_sets_the_lengths, a_table_of_another_shape_is_refused)
