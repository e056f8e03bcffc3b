#include "fixed/finals.h"

#include "base/pool.h"

bool *finals_find_squares(const Part *part) {
    bool *squares = NEW(bool, part->variable_count);
    for (int i = 0; i < part->instruction_count; i++) {
        const Instruction *in = &part->instructions[i];
        if (in->op == OP_PRODUCT)
            squares[in->result] = true;
        else if (in->op == OP_ADD)
            squares[in->result] = squares[in->a] || squares[in->b];
    }
    return squares;
}

static bool is_final_store(const Program *program, const Stage *stage, const Instruction *in) {
    return in->op == OP_STORE && array_is_final(&program->arrays[instruction_array(stage, in)]);
}

bool finals_in_stage(const Program *program, const Stage *stage) {
    for (int i = 0; i < stage->part_count; i++)
        for (int j = 0; j < stage->parts[i].instruction_count; j++)
            if (is_final_store(program, stage, &stage->parts[i].instructions[j]))
                return true;
    return false;
}

/* A part that is being cut in two. Its variables have new names on each side. */
typedef struct {
    Part early, late;
    int *early_names, *late_names;
    Place next; /* the first free cell of the round */
} Deferral;

/* The late name of a variable, which goes through memory if it is made early. */
static int hand_over(Deferral *deferral, int variable) {
    if (variable == NO_VARIABLE)
        return NO_VARIABLE;
    if (deferral->late_names[variable] != NO_VARIABLE)
        return deferral->late_names[variable];
    part_append(&deferral->early, OP_STORE, deferral->early_names[variable], NO_VARIABLE)->place =
        deferral->next;
    Instruction *load = part_append(&deferral->late, OP_LOAD, NO_VARIABLE, NO_VARIABLE);
    load->place = deferral->next;
    deferral->next.offset++;
    return deferral->late_names[variable] = load->result;
}

static int early_name(const Deferral *deferral, int variable) {
    return variable == NO_VARIABLE ? NO_VARIABLE : deferral->early_names[variable];
}

static void cut_part(Deferral *deferral, const Program *program, const Stage *stage,
                     const Part *part) {
    const bool *squares = finals_find_squares(part);
    deferral->early = deferral->late = (Part){0};
    deferral->early_names = NEW(int, part->variable_count);
    deferral->late_names = NEW(int, part->variable_count);
    for (int i = 0; i < part->instruction_count; i++) {
        const Instruction *in = &part->instructions[i];
        bool late = in->op == OP_STORE ? is_final_store(program, stage, in) : squares[in->result];
        int a = late ? hand_over(deferral, in->a) : early_name(deferral, in->a);
        int b = late ? hand_over(deferral, in->b) : early_name(deferral, in->b);
        int result = part_copy(late ? &deferral->late : &deferral->early, in, a, b);
        if (in->op != OP_STORE) {
            deferral->early_names[in->result] = late ? NO_VARIABLE : result;
            deferral->late_names[in->result] = late ? result : NO_VARIABLE;
        }
    }
}

void finals_defer(Program *program, int index, int array) {
    Stage *late = APPEND(program->stages, program->stage_count), *early = &program->stages[index];
    Deferral deferral = {.next = {0, 1, 1, (uint16_t)early->cursor_count}};
    Cursor *cursor = APPEND(early->cursors, early->cursor_count);
    *late = *early;
    late->purpose = "finish the results that were left waiting";
    late->shared_loops = late->part_count = 0;
    late->parts = NULL;
    for (int i = 0; i < early->part_count; i++) {
        cut_part(&deferral, program, early, &early->parts[i]);
        early->parts[i] = deferral.early;
        if (deferral.late.instruction_count)
            *APPEND(late->parts, late->part_count) = deferral.late;
    }
    int cells = deferral.next.offset;
    *cursor = (Cursor){.array = array, .start = program->arrays[array].length};
    for (int loop = early->loop_count - 1; loop >= 0; cells *= early->loops[loop--])
        cursor->strides[loop] = cells;
    program->arrays[array].length += cells;
}
