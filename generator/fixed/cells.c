#include "fixed/cells.h"

#include "base/pool.h"

static int cell_of(const Cells *cells, const Side *side, int array, int transform, int element) {
    return cells->first[array + element / side->length] + transform * side->distance +
           side_cell(side, element);
}

static void join(Cells *cells, int a, int b) {
    if (cells->partner[a] == NO_CELL && cells->partner[b] == NO_CELL) {
        cells->partner[a] = b;
        cells->partner[b] = a;
    }
}

/* Any pairing gives true bounds. That of the layout gives the closest. */
static void mark_side(Cells *cells, const Side *side, int array, bool *marks) {
    int arrays = problem_side_arrays(side->problem, side->output);
    int apart = arrays == 2 ? side->length : 1;
    for (int transform = 0; transform < cells->program->transforms; transform++)
        for (int i = 0; i < arrays * side->length; i++) {
            int cell = cell_of(cells, side, array, transform, i);
            marks[cell] =
                side_element(side, i).used && (side->output || !side_element(side, i).zero);
            if (i / apart % 2)
                join(cells, cell_of(cells, side, array, transform, i - apart), cell);
        }
}

Cells cells_of(const Shape *shape, const Program *program, int wide) {
    Cells cells = {program, NEW(int, program->array_count), .wide = wide};
    for (int i = 0; i < program->array_count; i++) {
        const Array *array = &program->arrays[i];
        bool carries = array->kind == ARRAY_DATA || array->buffer || i == wide;
        cells.first[i] = carries ? cells.count : NO_CELL;
        cells.count += carries ? array->length : 0;
    }
    cells.input = NEW(bool, cells.count);
    cells.result = NEW(bool, cells.count);
    cells.partner = NEW(int, cells.count);
    for (int cell = 0; cell < cells.count; cell++)
        cells.partner[cell] = NO_CELL;
    mark_side(&cells, &shape->in, 0, cells.input);
    mark_side(&cells, &shape->out, program->arrays[0].read_only ? shape->arrays : 0, cells.result);
    for (int i = 0; i < program->array_count; i++)
        for (int at = 1; program->arrays[i].buffer && at < program->arrays[i].length; at += 2)
            join(&cells, cells.first[i] + at - 1, cells.first[i] + at);
    return cells;
}

int cells_array(const Cells *cells, int cell) {
    int array = cells->program->array_count - 1;
    while (cells->first[array] == NO_CELL || cells->first[array] > cell)
        array--;
    return array;
}
