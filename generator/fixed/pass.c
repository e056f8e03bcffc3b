#include "fixed/pass.h"

#include "base/pool.h"
#include "fixed/range.h"

enum { LOADED = 1, STORED = 2 };

/* Marks what a stage does to each cell. */
static void mark_cells(const Program *program, const Stage *stage, uint8_t *marks) {
    for (int round = 0; round < stage_rounds(stage); round++)
        for (int i = 0; i < stage->part_count; i++)
            for (int j = 0; j < stage->parts[i].instruction_count; j++) {
                const Instruction *instruction = &stage->parts[i].instructions[j];
                int cell = fixed_cell(program, stage, instruction, round);
                if (cell >= 0)
                    marks[cell] |= instruction->op == OP_LOAD ? LOADED : STORED;
            }
}

static uint8_t *marks_of(const Program *program, int first, int end, int cells) {
    uint8_t *marks = NEW(uint8_t, cells);
    for (int i = first; i < end; i++)
        mark_cells(program, &program->stages[i], marks);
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

static bool joins(const Program *program, Pass pass, int cells) {
    uint8_t *before = marks_of(program, pass.first, pass.end, cells);
    uint8_t *next = marks_of(program, pass.end, pass.end + 1, cells);
    bool apart = !pass.moves;
    for (int cell = 0; cell < cells; cell++)
        apart = apart && !(before[cell] & STORED && next[cell]);
    pool_free(before);
    pool_free(next);
    return apart;
}

static int append(Part *part, Instruction instruction) {
    instruction.result = instruction.op == OP_STORE ? NO_VARIABLE : part->variable_count++;
    *APPEND(part->instructions, part->instruction_count) = instruction;
    return instruction.result;
}

/* A stage that stores the marked cells as they are, so that they can change their exponent. */
static Stage renewal(const Shape *shape, const bool *stale) {
    Stage stage = {.purpose = "Rescale the cells that the last step left alone", .lanes = 1};
    stage.cursor_count = shape->arrays;
    stage.cursors = NEW(Cursor, shape->arrays);
    for (int i = 0; i < shape->arrays; i++)
        stage.cursors[i].array = i;
    Part *part = APPEND(stage.parts, stage.part_count);
    for (int cell = 0; cell < shape->arrays * shape->in.length; cell++) {
        if (!stale[cell])
            continue;
        Place place = {cell % shape->in.length, 1, 1, (uint8_t)(cell / shape->in.length)};
        int value = append(
            part, (Instruction){OP_LOAD, .a = NO_VARIABLE, .b = NO_VARIABLE, .place = place});
        append(part, (Instruction){OP_STORE, .a = value, .b = NO_VARIABLE, .place = place});
    }
    return stage;
}

static void insert_stage(Program *program, int index, Stage stage) {
    Stage *stages = NEW(Stage, program->stage_count + 1);
    for (int i = 0; i < program->stage_count; i++)
        stages[i + (i >= index)] = program->stages[i];
    stages[index] = stage;
    program->stages = stages;
    program->stage_count++;
}

/* Goes backwards, to know which cells are live after each pass. */
static void complete_passes(const Shape *shape, Program *program, Pass *passes, int count) {
    int cells = shape->arrays * shape->in.length;
    bool *live = NEW(bool, cells), *stale = NEW(bool, cells);
    for (int cell = 0; cell < cells; cell++)
        live[cell] = shape->out.elements[cell].used;
    for (int i = count - 1; i >= 0; i--) {
        const uint8_t *marks = marks_of(program, passes[i].first, passes[i].end, cells);
        bool lacking = false;
        for (int cell = 0; cell < cells; cell++) {
            stale[cell] = live[cell] && !(marks[cell] & STORED);
            live[cell] = stale[cell] || marks[cell] & LOADED;
            lacking = lacking || stale[cell];
        }
        if (!lacking || passes[i].moves)
            continue;
        insert_stage(program, passes[i].end++, renewal(shape, stale));
        for (int later = i + 1; later < count; later++) {
            passes[later].first++;
            passes[later].end++;
        }
    }
}

static void multiply_results(const Program *program, const Stage *stage, Part *part,
                             Number factor) {
    static const Origin origin = {"scale", "", 0, PHASE_NONE};
    Part scaled = {0};
    int *names = NEW(int, part->variable_count);
    bool *zero = NEW(bool, part->variable_count);
    for (int i = 0; i < part->instruction_count; i++) {
        const Instruction *old = &part->instructions[i];
        Instruction in = *old;
        in.a = in.a == NO_VARIABLE ? NO_VARIABLE : names[in.a];
        in.b = in.b == NO_VARIABLE ? NO_VARIABLE : names[in.b];
        if (in.op == OP_STORE && !zero[old->a] && fixed_cell(program, stage, &in, 0) >= 0)
            in.a = append(&scaled,
                          (Instruction){OP_MUL, .a = in.a, .b = NO_VARIABLE,
                                        .factor = {factor, 0, LITERAL, false}, .origin = &origin});
        int result = append(&scaled, in);
        if (result != NO_VARIABLE) {
            names[old->result] = result;
            zero[old->result] = in.op == OP_ZERO;
        }
    }
    *part = scaled;
}

Pass *fixed_passes(const Shape *shape, Program *program, Number factor, int *count) {
    Pass *passes = NEW(Pass, program->stage_count + 1);
    int last = 0;
    *count = 0;
    for (int i = 0; i < program->stage_count; i++) {
        if (i > 0 && joins(program, passes[*count - 1], shape->arrays * shape->in.length))
            passes[*count - 1].end++;
        else
            passes[(*count)++] = (Pass){i, i + 1, only_moves(&program->stages[i]), false};
        if (!passes[*count - 1].moves)
            last = *count - 1;
    }
    /* Even a transform that computes nothing may have a scale. */
    *count += *count == 0;
    passes[last].last = true;
    passes[last].moves = shape->scale == NUMBER_ONE && (passes[last].moves || !passes[last].end);
    complete_passes(shape, program, passes, *count);
    for (int i = passes[last].first; i < passes[last].end && factor != NUMBER_ONE; i++)
        for (int j = 0; j < program->stages[i].part_count; j++)
            multiply_results(program, &program->stages[i], &program->stages[i].parts[j], factor);
    return passes;
}
