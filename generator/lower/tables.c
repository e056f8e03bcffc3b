#include "lower/tables.h"

#include <string.h>

#include "base/bits.h"
#include "base/map.h"
#include "base/pool.h"
#include "lower/table_rows.h"

/* One row of a table: the constants in the order of their first use. */
typedef struct {
    Map offsets;
    Constant *constants;
    int count, length;
} Row;

typedef bool Choice(const Stage *stage, Constant constant);

/* The stage's loops that a constant changes along, a bit for each. */
static unsigned loops_of(const Stage *stage, Constant constant) {
    unsigned loops = 0;
    for (int loop = stage->loop_count - 1, step = 1; loop >= 0; step *= stage->loops[loop--])
        loops |= (unsigned)constant_changes(constant, step) << loop;
    return loops;
}

static bool is_chosen(const Stage *stage, const Instruction *instruction, Choice *chosen) {
    return instruction_has_factor(instruction) && instruction->factor.cursor == LITERAL &&
           chosen(stage, instruction->factor.constant);
}

/* The loops of one of the chosen literals, and no other has those and more; or 0. */
static unsigned widest_loops(const Stage *stage, Choice *chosen) {
    unsigned widest = 0;
    for (const Part *part = stage->parts; part < stage->parts + stage->part_count; part++)
        for (int i = 0; i < part->instruction_count; i++) {
            if (!is_chosen(stage, &part->instructions[i], chosen))
                continue;
            unsigned loops = loops_of(stage, part->instructions[i].factor.constant);
            widest = loops > widest ? loops : widest;
        }
    return widest;
}

/* Points the chosen literals that change along no other loops than these at the stage's next
   cursor, and says whether there were any. */
static bool refer_to_row(Row *row, Stage *stage, Choice *chosen, unsigned loops) {
    bool any = false;
    for (int p = 0; p < stage->part_count; p++)
        for (int i = 0; i < stage->parts[p].instruction_count; i++) {
            Instruction *instruction = &stage->parts[p].instructions[i];
            Factor *factor = &instruction->factor;
            if (!is_chosen(stage, instruction, chosen) ||
                (loops && loops_of(stage, factor->constant) & ~loops))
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

static void fill_row(const void *context, int round, Number *numbers) {
    const Row *row = context;
    for (int i = 0; i < row->count; i++)
        for (int lane = 0; lane < constant_period(row->constants[i]); lane++)
            *numbers++ = constant_at(row->constants[i], round, lane);
}

/* Adds a table with a row for each round of some loops, and returns the cursor to it. */
static Cursor add_table(Program *program, const Stage *stage, const Row *row, unsigned loops) {
    Array *table = APPEND(program->arrays, program->array_count);
    Cursor cursor =
        table_build(stage, &(TableRows){loops, stage->listed, row->length, fill_row, row}, table);
    cursor.array = program->array_count - 1;
    return cursor;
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
    int rounds = constant_length(constant) / stage->lanes;
    if (rounds < MANY || constant_period(constant) < stage->lanes)
        return false;
    Map seen = {0};
    for (int round = 0; round < rounds; round++)
        *map_slot(&seen, (uint64_t)constant_number(constant, (round + 1) * stage->lanes - 1)) = 0;
    bool distinct = seen.count > (size_t)rounds / 4;
    map_free(&seen);
    return distinct;
}

/* Whole vectors have tables to themselves, which keeps them aligned. Constants that hardly repeat
   would make all rows differ, so they do too. */
void tables_for_rounds(Program *program, Stage *stage) {
    Choice *const choices[] = {hardly_repeats, varies_in_whole_vectors, varies};
    for (int i = 0; i < COUNT_OF(choices); i++)
        for (unsigned loops; (loops = widest_loops(stage, choices[i]));) {
            Row row = {0};
            refer_to_row(&row, stage, choices[i], loops);
            Cursor cursor = add_table(program, stage, &row, loops);
            *APPEND(stage->cursors, stage->cursor_count) = cursor;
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
        if (refer_to_row(&row, stage, is_worth_sharing, 0))
            *APPEND(stage->cursors, stage->cursor_count) = (Cursor){.array = program->array_count};
    }
    if (row.length)
        add_table(program, &(Stage){0}, &row, 0);
    map_free(&row.offsets);
}

static void move_cursor(const Stage *stage, Cursor *cursor, int distance) {
    for (int round = 0; cursor->offsets && round < stage->loops[stage->listed]; round++)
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
