/* Fuzzes three parsers by themselves, which is thousands of times faster than through a command.
   An input's first line is a list of sizes and a list of plans, and the rest a file of numbers.
   What a parser accepts must make sense, and must read back from its own spelling. */
#include <math.h>
#include <string.h>

#include "base/pool.h"
#include "cli/number_file.h"
#include "cli/sizes.h"
#include "fuzz/harness.h"
#include "plan/text.h"

static void check_sizes(const char *text, Transform transform) {
    Sizes sizes, again;
    if (sizes_parse(text, transform, &sizes))
        return;
    ENSURE(sizes.count > 0 && !sizes_parse(sizes_text(sizes, transform), transform, &again));
    ENSURE(again.count == sizes.count);
    for (int i = 0; i < sizes.count; i++) {
        Size size = sizes.items[i];
        ENSURE(size.rank >= 1 && size.rank <= MAX_RANK && size.rank == again.items[i].rank);
        for (int j = 0; j < size.rank; j++)
            ENSURE(size.lengths[j] >= 1 && size.lengths[j] == again.items[i].lengths[j]);
    }
}

static void check_numbers(const char *bytes, size_t length) {
    NumberTable table = {0};
    if (number_file_parse(bytes, length, &table))
        return;
    while (number_table_has_index(&table))
        number_table_drop_index(&table);
    ENSURE(table.count > 0 && (table.ragged || table.count == table.rows * table.columns));
    for (int i = 0; i < table.count; i++)
        ENSURE(isfinite(table.values[i]) && table.lines[i] >= (i ? table.lines[i - 1] : 1));
}

static void check_plans(const char *text) {
    Entries plans = plan_parse(text);
    ENSURE(plans.count > 0);
    for (int i = 0; i < plans.count; i++) {
        const char *spelling = plan_text(&plans.entries[i].plan);
        ENSURE(strcmp(plan_text(&plan_parse(spelling).entries->plan), spelling) == 0);
    }
}

void fuzz_input(char *line, const char *rest, size_t length) {
    check_sizes(line, CDFT);
    check_sizes(line, DCT1);
    check_sizes(line, DST1);
    check_numbers(rest, length);
    check_plans(line); /* last, because a refusal ends the input */
}
