#include "fixed/tier.h"

#include <string.h>

#include "base/pool.h"
#include "fixed/finals.h"
#include "lower/loops.h"

enum { LOADED = 1, STORED = 2 };

/* Marks what the stages from `first` up to `end` do to each cell. */
static uint8_t *marks_of(const Cells *cells, int first, int end) {
    uint8_t *marks = NEW(uint8_t, cells->count);
    for (int index = first; index < end; index++) {
        const Stage *stage = &cells->program->stages[index];
        for (int i = 0; i < stage->part_count; i++)
            for (int j = 0; j < stage->parts[i].instruction_count; j++) {
                const Instruction *in = &stage->parts[i].instructions[j];
                int rounds = cells_at(cells, stage, in, 0) == NO_CELL ? 0 : stage_rounds(stage);
                for (int round = 0; round < rounds; round++)
                    marks[cells_at(cells, stage, in, round)] |= in->op == OP_LOAD ? LOADED : STORED;
            }
    }
    return marks;
}

static bool only_moves(const Stage *stage) {
    for (int i = 0; i < stage->part_count; i++)
        for (int j = 0; j < stage->parts[i].instruction_count; j++) {
            Opcode op = stage->parts[i].instructions[j].op;
            if (op != OP_LOAD && op != OP_STORE && op != OP_ZERO)
                return false;
        }
    return true;
}

static bool loads_read_only(const Program *program, const Stage *stage) {
    for (int i = 0; i < stage->part_count; i++)
        for (int j = 0; j < stage->parts[i].instruction_count; j++) {
            int array = instruction_array(stage, &stage->parts[i].instructions[j]);
            if (array != NO_ARRAY && program->arrays[array].read_only)
                return true;
        }
    return false;
}

static Tiers group_stages(const Cells *cells) {
    const Program *program = cells->program;
    Tiers tiers = {0};
    bool *stored = NEW(bool, cells->count), computed = false;
    for (int i = 0; i < program->stage_count; i++) {
        uint8_t *marks = marks_of(cells, i, i + 1);
        bool depends = i == 0;
        for (int cell = 0; cell < cells->count; cell++)
            depends = depends || (stored[cell] && marks[cell] & LOADED);
        if (depends) {
            computed = computed || (i > 0 && !tiers.items[tiers.count - 1].moves);
            *APPEND(tiers.items, tiers.count) = (Tier){.first = i, .moves = true};
            memset(stored, 0, (size_t)cells->count * sizeof *stored);
        }
        for (int cell = 0; cell < cells->count; cell++)
            stored[cell] = stored[cell] || marks[cell] & STORED;
        pool_free(marks);
        Tier *tier = &tiers.items[tiers.count - 1];
        tier->end = i + 1;
        tier->late_inputs |= computed && loads_read_only(program, &program->stages[i]);
        tier->moves = tier->moves && !tier->late_inputs && only_moves(&program->stages[i]);
    }
    pool_free(stored);
    return tiers;
}

/* A loop that copies one cell in each round. The cursors have `offsets`. */
static Stage copying(const char *purpose, Cursor from, Cursor to, int count) {
    Stage stage = {.purpose = purpose, .lanes = 1, .loops = {count}, .loop_count = 1};
    *APPEND(stage.cursors, stage.cursor_count) = from;
    if (to.array != from.array)
        *APPEND(stage.cursors, stage.cursor_count) = to;
    Part *part = APPEND(stage.parts, stage.part_count);
    part_append(part, OP_LOAD, NO_VARIABLE, NO_VARIABLE)->place = (Place){0, 1, 1, 0};
    part_append(part, OP_STORE, 0, NO_VARIABLE)->place =
        (Place){0, 1, 1, (uint16_t)(stage.cursor_count - 1)};
    loops_roll(&stage, 0);
    return stage;
}

/* A cursor that visits the chosen cells of an array. Returns how many there are. */
static int visit(const Cells *cells, int array, const bool *chosen, Cursor *cursor) {
    int count = 0, first = cells->first[array];
    *cursor = (Cursor){.array = array};
    for (int at = 0; first != NO_CELL && at < cells->program->arrays[array].length; at++)
        if (chosen[first + at])
            *APPEND(cursor->offsets, count) = at;
    return count;
}

static void insert_stage(Program *program, int index, Stage stage) {
    Stage *stages = NEW(Stage, program->stage_count + 1);
    for (int i = 0; i < program->stage_count; i++)
        stages[i + (i >= index)] = program->stages[i];
    stages[index] = stage;
    program->stages = stages;
    program->stage_count++;
}

/* Ends a tier with stages that store the stale cells as they are, so that their exponent can
   change. */
static void renew(const Cells *cells, Program *program, Tiers tiers, int index, const bool *stale) {
    for (int array = 0; array < program->array_count; array++) {
        Cursor cursor;
        bool kept = program->arrays[array].read_only || array_is_final(&program->arrays[array]);
        int count = kept ? 0 : visit(cells, array, stale, &cursor);
        if (!count)
            continue;
        insert_stage(program, tiers.items[index].end++,
                     copying("rescale the elements that were left alone", cursor, cursor, count));
        for (int later = index + 1; later < tiers.count; later++) {
            tiers.items[later].first++;
            tiers.items[later].end++;
        }
    }
}

/* Goes backwards, to know which cells are live after each tier. */
static void complete(const Cells *cells, Program *program, Tiers tiers) {
    bool *live = NEW(bool, cells->count), *stale = NEW(bool, cells->count);
    memcpy(live, cells->result, (size_t)cells->count * sizeof *live);
    for (int i = tiers.count - 1; i >= 0; i--) {
        uint8_t *marks = marks_of(cells, tiers.items[i].first, tiers.items[i].end);
        for (int cell = 0; cell < cells->count; cell++) {
            stale[cell] = live[cell] && !(marks[cell] & STORED);
            live[cell] = stale[cell] || marks[cell] & LOADED;
        }
        pool_free(marks);
        if (!tiers.items[i].moves)
            renew(cells, program, tiers, i, stale);
    }
    pool_free(live);
    pool_free(stale);
}

static void multiply_results(const Cells *cells, const Stage *stage, Part *part, Number factor) {
    static const Origin origin = {"scale", "", 0, PHASE_NONE};
    Part scaled = {0};
    int *names = NEW(int, part->variable_count);
    bool *zero = NEW(bool, part->variable_count);
    for (int i = 0; i < part->instruction_count; i++) {
        const Instruction *in = &part->instructions[i];
        int a = in->a == NO_VARIABLE ? NO_VARIABLE : names[in->a];
        if (instruction_delivers(cells, stage, in) && !zero[in->a]) {
            Instruction *product = part_append(&scaled, OP_MUL, a, NO_VARIABLE);
            product->factor = (Factor){factor, 0, LITERAL, false};
            product->origin = &origin;
            a = product->result;
        }
        int result = part_copy(&scaled, in, a, in->b == NO_VARIABLE ? NO_VARIABLE : names[in->b]);
        if (result != NO_VARIABLE) {
            names[in->result] = result;
            zero[in->result] = in->op == OP_ZERO;
        }
    }
    *part = scaled;
}

static Tier *last_to_compute(Tiers tiers) {
    Tier *last = &tiers.items[tiers.count - 1];
    while (last > tiers.items && last->moves)
        last--;
    return last;
}

bool tiers_defer_finals(const Cells *cells, Program *program) {
    int buffer = program->array_count - 1, count = program->stage_count;
    while (buffer >= 0 && !program->arrays[buffer].buffer)
        buffer--;
    if (buffer < 0 || count < 2)
        return false;
    for (int i = 0, end = last_to_compute(group_stages(cells))->first; i < end; i++)
        if (finals_in_stage(program, &program->stages[i]))
            finals_defer(program, i, buffer);
    return program->stage_count > count;
}

Tiers tiers_of(const Cells *cells, Program *program, Number factor, bool rescales) {
    Tiers tiers = group_stages(cells);
    if (!tiers.count)
        *APPEND(tiers.items, tiers.count) = (Tier){.moves = true};
    for (int i = 0; i < tiers.count && cells->wide != NO_ARRAY; i++)
        tiers.items[i].moves = false;
    Tier *last = last_to_compute(tiers);
    last->last = true;
    last->moves = last->moves && !rescales;
    complete(cells, program, tiers);
    for (int i = last->first; i < last->end && factor != NUMBER_ONE; i++)
        for (int j = 0; j < program->stages[i].part_count; j++)
            multiply_results(cells, &program->stages[i], &program->stages[i].parts[j], factor);
    return tiers;
}

int tiers_detour(const Cells *cells, Program *program) {
    int wide = program->array_count, length = 0, *homes = NEW(int, cells->count);
    if (finals_in_stage(program, program->stages)) {
        APPEND(program->arrays, program->array_count)->kind = ARRAY_WORK;
        finals_defer(program, 0, wide);
        return wide;
    }
    uint8_t *marks = marks_of(cells, 0, 1);
    bool *stored = NEW(bool, cells->count);
    for (int cell = 0; cell < cells->count; cell++) {
        stored[cell] = marks[cell] & STORED;
        homes[cell] = stored[cell] ? length++ : NO_CELL;
    }
    Stage *stage = &program->stages[0];
    for (int i = 0; i < stage->part_count; i++)
        for (int j = 0; j < stage->parts[i].instruction_count; j++) {
            Instruction *in = &stage->parts[i].instructions[j];
            int cell = cells_at(cells, stage, in, 0);
            if (in->op == OP_STORE && cell != NO_CELL)
                in->place = (Place){homes[cell], 1, 1, (uint16_t)stage->cursor_count};
        }
    *APPEND(stage->cursors, stage->cursor_count) = (Cursor){.array = wide};
    for (int array = 0; array < wide; array++) {
        Cursor to;
        int count = visit(cells, array, stored, &to);
        Cursor from = {.array = wide, .offsets = NEW(int, count)};
        for (int i = 0; i < count; i++)
            from.offsets[i] = homes[cells->first[array] + to.offsets[i]];
        if (count)
            insert_stage(program, program->stage_count,
                         copying("keep the highest bits of the results", from, to, count));
    }
    *APPEND(program->arrays, program->array_count) = (Array){.kind = ARRAY_WORK, .length = length};
    return wide;
}
