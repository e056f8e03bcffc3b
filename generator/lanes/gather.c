/* Helium has no general shuffle, but each lane of a load or store may have its own address. */
#include "base/bits.h"
#include "base/pool.h"
#include "lanes/step.h"

/* A step of the new part, and the old step after which it stands. */
typedef struct {
    LaneStep step;
    int after;
} Moved;

/* The last step before `end` that is such an access to the cursor's array, or -1. */
static int last_access(const LanePart *part, const Stage *frame, LaneOp op, int cursor, int end) {
    while (--end >= 0) {
        const LaneStep *step = &part->steps[end];
        if (step->op == op && frame->cursors[step->cursor].array == frame->cursors[cursor].array)
            break;
    }
    return end;
}

/* A shuffle of loads becomes a load, if no store lies between. */
static void gather(LanePart *part, const Stage *frame, int index) {
    LaneStep load = lane_step(LANE_LOAD, NO_VARIABLE, NO_VARIABLE);
    bool swaps = true;
    for (int lane = 0; lane < frame->lanes; lane++) {
        LaneSource source = lanes_trace(part, frame->lanes, (LaneSource){index, lane});
        const LaneStep *from = &part->steps[source.step];
        swaps = swaps && part->steps[index].pattern.from[lane] == (lane ^ 1);
        if (from->op != LANE_LOAD || !(from->mask >> source.lane & 1) ||
            (lane > 0 && from->cursor != load.cursor) ||
            last_access(part, frame, LANE_STORE, from->cursor, index) > source.step)
            return;
        load.cursor = from->cursor;
        load.at[lane] = from->at[source.lane];
    }
    load.mask = lane_mask(frame->lanes);
    if (!swaps)
        part->steps[index] = load;
}

/* Each lane of a store joins a store of the value that it comes from. That one stands as early as
   the value and the loads before it allow, which frees a register. */
static void scatter(const LanePart *part, const Stage *frame, int index, Moved **moved,
                    int *count) {
    const LaneStep *store = &part->steps[index];
    if (store->squares) { /* it has no shuffles left to take in */
        *APPEND(*moved, *count) = (Moved){*store, max_of(store->a, store->b)};
        return;
    }
    int loaded = last_access(part, frame, LANE_LOAD, store->cursor, index);
    for (int lane = 0; lane < frame->lanes; lane++) {
        if (!(store->mask >> lane & 1))
            continue;
        LaneSource source = lanes_trace(part, frame->lanes, (LaneSource){store->a, lane});
        int after = max_of(source.step, loaded), at = 0;
        while (at < *count && ((*moved)[at].step.squares || (*moved)[at].step.a != source.step ||
                               (*moved)[at].step.cursor != store->cursor ||
                               (*moved)[at].step.mask >> source.lane & 1))
            at++;
        if (at == *count)
            APPEND(*moved, *count)->step = lane_step(LANE_STORE, source.step, NO_VARIABLE);
        Moved *joined = &(*moved)[at];
        joined->after = max_of(joined->after, after);
        joined->step.cursor = store->cursor;
        joined->step.mask |= 1U << source.lane;
        joined->step.at[source.lane] = store->at[lane];
    }
}

static int append_renamed(LanePart *part, LaneStep step, const int *names) {
    step.a = step.a == NO_VARIABLE ? step.a : names[step.a];
    step.b = step.b == NO_VARIABLE ? step.b : names[step.b];
    return lanes_append(part, step);
}

void lanes_gather_part(LanePart *part, const Stage *frame) {
    for (int i = 0; i < part->step_count; i++)
        if (part->steps[i].op == LANE_SHUFFLE)
            gather(part, frame, i);
    /* No part loads a cell that it has stored, so stores may move down freely. */
    Moved *moved = NULL;
    int count = 0;
    for (int i = 0; i < part->step_count; i++)
        if (part->steps[i].op == LANE_STORE)
            scatter(part, frame, i, &moved, &count);
    LanePart result = {0};
    int *names = NEW(int, part->step_count);
    for (int i = 0; i < part->step_count; i++) {
        if (part->steps[i].op != LANE_STORE)
            names[i] = append_renamed(&result, part->steps[i], names);
        for (int j = 0; j < count; j++)
            if (moved[j].after == i)
                append_renamed(&result, moved[j].step, names);
    }
    lanes_prune(&result, frame->lanes);
    *part = result;
}
