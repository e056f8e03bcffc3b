#include "lower/table_rows.h"

#include <string.h>

#include "base/bits.h"
#include "base/map.h"
#include "base/pool.h"

/* The stage's round for a row of a table that goes along some loops. */
static int round_of_row(const Stage *stage, unsigned loops, int row) {
    int round = 0;
    for (int loop = stage->loop_count - 1, step = 1; loop >= 0; step *= stage->loops[loop--])
        if (loops >> loop & 1) {
            round += row % stage->loops[loop] * step;
            row /= stage->loops[loop];
        }
    return round;
}

/* Where an equal block stands in the table already, or else its end. */
static int find_block(Map *known, const Array *table, const Number *block, int length) {
    uint64_t hash = 0;
    for (int i = 0; i < length; i++)
        hash = hash_mix(hash, (uint64_t)block[i]);
    int *slot = map_slot(known, hash);
    while (*slot != MAP_ABSENT &&
           memcmp(table->numbers + *slot, block, (size_t)length * sizeof *block) != 0)
        slot = map_slot(known, ++hash);
    if (*slot == MAP_ABSENT)
        *slot = table->length;
    return *slot;
}

Cursor table_build(const Stage *stage, const TableRows *rows, Array *table) {
    Cursor cursor = {0};
    unsigned listed = rows->listed == NO_LOOP ? 0 : rows->loops & 1U << rows->listed;
    unsigned nested = rows->loops & ~listed;
    int length = rows->width; /* of a block */
    for (int loop = stage->loop_count - 1; loop >= 0; loop--)
        if (nested >> loop & 1) {
            cursor.strides[loop] = length;
            length *= stage->loops[loop];
        }
    int blocks = listed ? stage->loops[rows->listed] : 1;
    cursor.offsets = listed ? NEW(int, blocks) : NULL;
    *table = (Array){.kind = ARRAY_TABLE, .numbers = NEW(Number, blocks * length)};
    Map known = {0};
    for (int block = 0; block < blocks; block++) {
        Number *numbers = table->numbers + table->length;
        int first = round_of_row(stage, listed, block);
        for (int at = 0; at < length; at += rows->width)
            rows->fill(rows->context, first + round_of_row(stage, nested, at / rows->width),
                       numbers + at);
        int offset = find_block(&known, table, numbers, length);
        table->length += offset == table->length ? length : 0;
        if (listed)
            cursor.offsets[block] = offset;
    }
    map_free(&known);
    return cursor;
}
