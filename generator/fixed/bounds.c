#include "fixed/bounds.h"

#include <math.h>

#include "base/pool.h"

typedef struct {
    const Cells *cells;
    const Stage *stage;
    Survey *survey;
    int round;
    int **words; /* the value in each cell of an array that rests between parts */
} Surveyor;

double fixed_factor(const Program *program, const Stage *stage, Factor factor, int round,
                    int lane) {
    const Cursor *cursor = factor.cursor == LITERAL ? NULL : &stage->cursors[factor.cursor];
    double value = number_to_double(
        cursor ? program->arrays[cursor->array]
                     .numbers[cursor_position(stage, cursor, round) + factor.offset +
                              lane % constant_period(factor.constant)]
               : constant_at(factor.constant, 0, lane));
    return factor.negated ? -value : value;
}

static int *word_at(const Surveyor *surveyor, Place place) {
    const Cursor *cursor = &surveyor->stage->cursors[place.cursor];
    return surveyor->words[cursor->array] +
           cursor_position(surveyor->stage, cursor, surveyor->round) + place.offset;
}

/* Sets the survey's number of each variable. */
static void describe_part(const Surveyor *surveyor, const Part *part, int *values) {
    Survey *survey = surveyor->survey;
    for (int i = 0; i < part->instruction_count; i++) {
        const Instruction *in = &part->instructions[i];
        int cell = cells_at(surveyor->cells, surveyor->stage, in, surveyor->round);
        int a = in->a == NO_VARIABLE ? SURVEY_ZERO : values[in->a];
        int b = in->b == NO_VARIABLE ? SURVEY_ZERO : values[in->b];
        double p = in->op == OP_NEG ? -1 : 1;
        if (in->op == OP_MUL)
            p = fixed_factor(surveyor->cells->program, surveyor->stage, in->factor, surveyor->round,
                             0);
        if (in->op == OP_PRODUCT) /* it has no part in the ranges */
            values[in->result] = SURVEY_ZERO;
        else if (in->op == OP_STORE && cell == NO_CELL)
            *word_at(surveyor, in->place) = a;
        else if (in->op == OP_STORE)
            survey_store(survey, cell, a);
        else if (in->op == OP_LOAD)
            values[in->result] =
                cell == NO_CELL ? *word_at(surveyor, in->place) : survey_load(survey, cell);
        else
            values[in->result] = survey_sum(survey, p, a, in->op == OP_SUB ? -1 : 1, b);
    }
}

double **fixed_ranges(const Cells *cells, const Stage *stage, Survey *survey) {
    const Program *program = cells->program;
    Surveyor surveyor = {cells, stage, survey, .words = NEW(int *, program->array_count)};
    for (int i = 0; i < program->array_count; i++)
        if (program->arrays[i].kind == ARRAY_WORK && cells->first[i] == NO_CELL)
            surveyor.words[i] = NEW(int, program->arrays[i].length);
    double **ranges = NEW(double *, stage->part_count);
    int **values = NEW(int *, stage->part_count);
    for (int i = 0; i < stage->part_count; i++) {
        ranges[i] = NEW(double, stage->parts[i].variable_count);
        values[i] = NEW(int, stage->parts[i].variable_count);
    }
    for (; surveyor.round < stage_rounds(stage); surveyor.round++) {
        for (int i = 0; i < stage->part_count; i++)
            describe_part(&surveyor, &stage->parts[i], values[i]);
        const double *found = survey_finish(survey);
        for (int i = 0; i < stage->part_count; i++)
            for (int j = 0; j < stage->parts[i].variable_count; j++)
                ranges[i][j] = fmax(ranges[i][j], found[values[i][j]]);
    }
    return ranges;
}
