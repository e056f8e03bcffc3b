/* The stages that find the peak of all that a tier takes in. */
#include "base/bits.h"
#include "base/pool.h"
#include "lanes/step.h"

enum { VECTORS_IN_A_ROUND = 8 };

static void watch(LanePart *scan, LaneStep load) {
    load.mask &= load.live;
    LaneStep peak = lane_step(LANE_PEAK, lanes_append(scan, load), NO_VARIABLE);
    peak.mask = load.mask;
    lanes_append(scan, peak);
}

static void add_scan(LaneProgram *program, Stage frame, LanePart part) {
    if (!part.step_count)
        return;
    LaneStage scan = {frame, NEW(LanePart, 1), .scans = true};
    scan.frame.purpose = "find the peak";
    scan.frame.part_count = 1;
    lanes_prune(&part, frame.lanes);
    *scan.parts = part;
    *APPEND(program->stages, program->stage_count) = scan;
}

/* The loads by which a stage takes values in from an array. */
static LanePart loads_of(const LaneStage *stage, int array) {
    LanePart scan = {0};
    for (int i = 0; i < stage->frame.part_count; i++)
        for (int j = 0; j < stage->parts[i].step_count; j++) {
            const LaneStep *step = &stage->parts[i].steps[j];
            if (step->enters && stage->frame.cursors[step->cursor].array == array)
                watch(&scan, *step);
        }
    return scan;
}

static void mark_cells(const Stage *frame, const LanePart *loads, bool *read) {
    for (int round = 0; round < stage_rounds(frame); round++)
        for (const LaneStep *step = loads->steps; step < loads->steps + loads->step_count;
             step += 2)
            for (int lane = 0; lane < frame->lanes; lane++)
                if (step->mask >> lane & 1)
                    read[cursor_position(frame, &frame->cursors[step->cursor], round) +
                         step->at[lane]] = true;
}

/* Whole vectors from `first` up to `end`, in so many rounds. A last one may overlap the others. */
static void scan_run(LaneProgram *program, int array, int first, int end, int rounds) {
    int lanes = NARROW_BITS / program->element_bits, cells = (end - first) / max_of(rounds, 1);
    Cursor *cursor = NEW(Cursor, 1);
    *cursor = (Cursor){array, first, {cells}, NULL};
    LanePart part = {0};
    for (int at = 0; at < cells; at += lanes) {
        LaneStep load = lane_step(LANE_LOAD, NO_VARIABLE, NO_VARIABLE);
        load.cursor = 0;
        load.mask = load.live = lane_mask(lanes);
        for (int lane = 0; lane < lanes; lane++)
            load.at[lane] = min_of(at, cells - lanes) + lane;
        watch(&part, load);
    }
    add_scan(program,
             (Stage){.lanes = lanes,
                     .loops = {rounds},
                     .loop_count = rounds > 1,
                     .cursors = cursor,
                     .cursor_count = 1},
             part);
}

/* Cells without gaps are read straight through, and any others as the tier itself reads them. */
static void scan_array(LaneProgram *program, const LaneStage *tier, int count, int array) {
    int length = program->arrays[array].length, first = 0, cells = 0, end;
    bool *read = NEW(bool, length + 1);
    LanePart *loads = NEW(LanePart, count);
    for (int i = 0; i < count; i++) {
        loads[i] = loads_of(&tier[i], array);
        if (loads[i].step_count)
            mark_cells(&tier[i].frame, &loads[i], read);
    }
    for (int cell = length - 1; cell >= 0; cell--) {
        first = read[cell] ? cell : first;
        cells += read[cell];
    }
    for (end = first; read[end];)
        end++;
    pool_free(read);
    int row = VECTORS_IN_A_ROUND * NARROW_BITS / program->element_bits;
    if (end - first == cells && cells >= row / VECTORS_IN_A_ROUND) {
        int rounds = (cells - (cells % row ? row / VECTORS_IN_A_ROUND : 0)) / row;
        scan_run(program, array, first, first + rounds * row, rounds);
        scan_run(program, array, first + rounds * row, end, 1);
        return;
    }
    for (int i = 0; i < count; i++)
        add_scan(program, tier[i].frame, loads[i]);
}

void lanes_scan(LaneProgram *program) {
    const LaneStage *stages = program->stages;
    int count = program->stage_count;
    program->stages = NULL;
    program->stage_count = 0;
    for (int first = 0, end; first < count; first = end) {
        for (end = first + 1; end < count && !stages[end].opens_tier;)
            end++;
        for (int array = 0; array < program->array_count; array++)
            if (program->arrays[array].kind != ARRAY_TABLE)
                scan_array(program, &stages[first], end - first, array);
        for (int i = first; i < end; i++)
            *APPEND(program->stages, program->stage_count) = stages[i];
    }
}
