#include "lower/tables.h"

#include <string.h>

#include "base/bits.h"
#include "base/map.h"
#include "base/pool.h"

/* One row of a table: the constants in the order of their first use. */
typedef struct {
    Map offsets;
    Constant *constants;
    int count, length;
} Row;

typedef bool Choice(const Stage *stage, Constant constant);

/* Points the chosen literals at the stage's next cursor, and says whether there were any. */
static bool refer_to_row(Row *row, Stage *stage, Choice *chosen) {
    bool any = false;
    for (int p = 0; p < stage->part_count; p++)
        for (int i = 0; i < stage->parts[p].instruction_count; i++) {
            Instruction *instruction = &stage->parts[p].instructions[i];
            Factor *factor = &instruction->factor;
            if (!instruction_has_factor(instruction) || factor->cursor != LITERAL ||
                !chosen(stage, factor->constant))
                continue;
            int *offset = map_slot(&row->offsets, (uint32_t)factor->constant);
            if (*offset == MAP_ABSENT) {
                *offset = row->length;
                row->length += constant_period(factor->constant);
                *APPEND(row->constants, row->count) = factor->constant;
            }
            factor->offset = *offset;
            factor->cursor = (int16_t)stage->cursor_count;
            any = true;
        }
    return any;
}

static void fill_row(const Row *row, int round, Number *numbers) {
    for (int i = 0; i < row->count; i++)
        for (int lane = 0; lane < constant_period(row->constants[i]); lane++)
            *numbers++ = constant_at(row->constants[i], round, lane);
}

/* Adds a table with a row for each round, and returns where each round finds its own. */
static int *add_table(Program *program, const Row *row, int rounds) {
    Array table = {.kind = ARRAY_TABLE, .numbers = NEW(Number, rounds * row->length)};
    int *offsets = NEW(int, rounds);
    Map known = {0};
    for (int round = 0; round < rounds; round++) {
        Number *numbers = table.numbers + table.length;
        fill_row(row, round, numbers);
        uint64_t hash = 0;
        for (int i = 0; i < row->length; i++)
            hash = hash_mix(hash, (uint64_t)numbers[i]);
        int *slot = map_slot(&known, hash);
        while (*slot != MAP_ABSENT &&
               memcmp(table.numbers + *slot, numbers, (size_t)row->length * sizeof *numbers) != 0)
            slot = map_slot(&known, ++hash);
        if (*slot == MAP_ABSENT) {
            *slot = table.length;
            table.length += row->length;
        }
        offsets[round] = *slot;
    }
    map_free(&known);
    *APPEND(program->arrays, program->array_count) = table;
    return offsets;
}

static bool varies_in_whole_vectors(const Stage *stage, Constant constant) {
    return constant_rounds(constant) > 1 && constant_period(constant) == stage->lanes;
}

static bool varies(const Stage *stage, Constant constant) {
    (void)stage;
    return constant_rounds(constant) > 1;
}

/* A number of its own in most of many rounds, as a chirp has. */
static bool hardly_repeats(const Stage *stage, Constant constant) {
    enum { MANY = 4096 };
    int rounds = constant_rounds(constant);
    if (rounds < MANY || constant_period(constant) < stage->lanes)
        return false;
    Map seen = {0};
    for (int round = 0; round < rounds; round++)
        *map_slot(&seen, (uint64_t)constant_at(constant, round, stage->lanes - 1)) = 0;
    bool distinct = seen.count > (size_t)rounds / 4;
    map_free(&seen);
    return distinct;
}

/* Whole vectors have tables to themselves, which keeps them aligned. Constants that hardly repeat
   would make all rows differ, so they do too. */
void tables_for_rounds(Program *program, Stage *stage) {
    Choice *const choices[] = {hardly_repeats, varies_in_whole_vectors, varies};
    for (int i = 0; i < COUNT_OF(choices); i++) {
        Row row = {0};
        if (refer_to_row(&row, stage, choices[i])) {
            int *offsets = add_table(program, &row, stage_rounds(stage));
            *APPEND(stage->cursors, stage->cursor_count) =
                (Cursor){.array = program->array_count - 1, .offsets = offsets};
        }
        map_free(&row.offsets);
    }
}

static bool is_worth_sharing(const Stage *stage, Constant constant) {
    (void)stage;
    return constant != NUMBER_HALF && !constant_is_sign(constant);
}

static void share_literals(Program *program) {
    Row row = {0};
    for (int i = 0; i < program->stage_count; i++) {
        Stage *stage = &program->stages[i];
        if (refer_to_row(&row, stage, is_worth_sharing))
            *APPEND(stage->cursors, stage->cursor_count) = (Cursor){.array = program->array_count};
    }
    if (row.length)
        add_table(program, &row, 1);
    map_free(&row.offsets);
}

static void move_cursor(const Stage *stage, Cursor *cursor, int distance) {
    for (int round = 0; cursor->offsets && round < stage_rounds(stage); round++)
        cursor->offsets[round] += distance;
    cursor->start += cursor->offsets ? 0 : distance;
}

void tables_gather(Program *program) {
    share_literals(program);
    int lanes = 1;
    for (int i = 0; i < program->stage_count; i++)
        lanes = max_of(lanes, program->stages[i].lanes);
    Array all = {.kind = ARRAY_TABLE};
    int *starts = NEW(int, program->array_count);
    int *indices = NEW(int, program->array_count);
    int kept = 0;
    for (int i = 0; i < program->array_count; i++) {
        Array array = program->arrays[i];
        indices[i] = array.kind == ARRAY_TABLE ? -1 : kept;
        if (array.kind != ARRAY_TABLE) {
            program->arrays[kept++] = array;
            continue;
        }
        starts[i] = round_up(all.length, lanes);
        all.length = starts[i] + array.length;
        all.numbers = pool_reserve(all.numbers, (size_t)all.length, sizeof(Number));
        memcpy(all.numbers + starts[i], array.numbers, (size_t)array.length * sizeof(Number));
    }
    if (!all.length)
        return;
    for (Stage *stage = program->stages; stage < program->stages + program->stage_count; stage++)
        for (Cursor *cursor = stage->cursors; cursor < stage->cursors + stage->cursor_count;
             cursor++) {
            move_cursor(stage, cursor, starts[cursor->array]);
            cursor->array = indices[cursor->array] < 0 ? kept : indices[cursor->array];
        }
    program->arrays[kept] = all;
    program->array_count = kept + 1;
}
