/* Fits steps of 128 bits to a unit. The rounds of a stage are
   independent, so its loops may run in any order, and two rounds may share a wider vector. Scalar
   code takes the complex points of a vector in a further loop, where they are independent too. */
#include <limits.h>
#include <string.h>

#include "base/bits.h"
#include "base/pool.h"
#include "lanes/step.h"

static void *copy_of(const void *elements, int count, size_t size) {
    void *copy = pool_allocate((size_t)count, size);
    return count ? memcpy(copy, elements, (size_t)count * size) : copy;
}

static void exchange(int *list, int a, int b) {
    int first = list[a];
    list[a] = list[b];
    list[b] = first;
}

/* Helium's innermost loop costs one instruction a round, and any other a dozen. */
static void put_longest_inside(LaneFit *fit) {
    Stage *frame = &fit->stage->frame;
    int last = frame->loop_count - 1;
    for (int loop = last - 1; loop >= 0; loop--) {
        if (frame->loops[loop] <= frame->loops[last])
            continue;
        exchange(frame->loops, loop, last);
        exchange(fit->clock.strides, loop, last);
        for (int i = 0; i < frame->cursor_count; i++)
            exchange(frame->cursors[i].strides, loop, last);
        if (frame->listed == loop || frame->listed == last)
            frame->listed = loop + last - frame->listed;
    }
}

/* The loop of even length whose neighbouring rounds make the most accesses whole, or -1. */
static int loop_to_widen(const LaneStage *stage) {
    const Stage *frame = &stage->frame;
    int best = -1, most = -1;
    if (lanes_has_offsets(frame))
        return -1;
    for (int loop = 0; loop < frame->loop_count && frame->part_count == 1; loop++) {
        int whole = 0;
        for (int i = 0; i < stage->parts->step_count; i++) {
            int cursor = stage->parts->steps[i].cursor;
            whole += cursor != LITERAL && frame->cursors[cursor].strides[loop] == frame->lanes;
        }
        if (frame->loops[loop] % 2 == 0 && whole >= most) {
            best = loop;
            most = whole;
        }
    }
    return best;
}

static void widen(LaneFit *fit, int loop) {
    Stage *frame = &fit->stage->frame;
    int lanes = frame->lanes;
    for (int i = 0; i < fit->stage->parts->step_count; i++) {
        LaneStep *step = &fit->stage->parts->steps[i];
        int distance = step->cursor == LITERAL ? 0 : frame->cursors[step->cursor].strides[loop];
        step->live |= step->live << lanes;
        step->mask |= step->mask << lanes;
        for (int lane = 0; lane < lanes; lane++) {
            int from = step->pattern.from[lane] + (step->pattern.from[lane] < lanes ? 0 : lanes);
            step->pattern.from[lane] = (uint8_t)from;
            step->pattern.from[lanes + lane] = (uint8_t)(from + lanes);
            step->at[lanes + lane] = step->at[lane] + distance;
        }
    }
    fit->twin = fit->clock.strides[loop];
    fit->clock.strides[loop] *= 2;
    for (int i = 0; i < frame->cursor_count; i++)
        frame->cursors[i].strides[loop] *= 2;
    frame->loops[loop] /= 2;
    frame->lanes *= 2;
}

/* How far an access moves from one point to the next; INT_MAX if unevenly. */
static int point_stride(const LaneStep *step, int lanes) {
    int stride = step->at[2] - step->at[0];
    for (int lane = 2; lane < lanes; lane++)
        if (step->at[lane] - step->at[lane - 2] != stride)
            return INT_MAX;
    return stride;
}

static bool treats_points_alike(const LaneStep *step, int lanes) {
    for (int lane = 0; lane < lanes; lane++)
        if ((step->live >> lane ^ step->live >> lane % 2) & 1 ||
            (step->mask >> lane ^ step->mask >> lane % 2) & 1 ||
            (step->op == LANE_SHUFFLE && step->pattern.from[lane] != (lane ^ 1)))
            return false;
    return step->cursor == LITERAL || point_stride(step, lanes) != INT_MAX;
}

/* Whether, in some round, a point stores to a cell that a later point loads. */
static bool overtakes(const Stage *frame, const LaneStep *store, const LaneStep *load) {
    const Cursor *to = &frame->cursors[store->cursor], *from = &frame->cursors[load->cursor];
    for (int round = 0; round < (to == from ? 1 : stage_rounds(frame)); round++) {
        int distance = cursor_position(frame, to, round) - cursor_position(frame, from, round);
        for (int lane = 0; lane < frame->lanes; lane++)
            for (int later = (lane | 1) + 1; later < frame->lanes; later++)
                if (store->at[lane] + distance == load->at[later])
                    return true;
    }
    return false;
}

static bool can_narrow(const Stage *frame, const LanePart *part) {
    const LaneStep *end = part->steps + part->step_count;
    for (const LaneStep *step = part->steps; step < end; step++) {
        if (!treats_points_alike(step, frame->lanes))
            return false;
        for (const LaneStep *load = part->steps; load < end && step->op == LANE_STORE; load++)
            if (load->op == LANE_LOAD &&
                frame->cursors[load->cursor].array == frame->cursors[step->cursor].array &&
                overtakes(frame, step, load))
                return false;
    }
    return frame->part_count == 1 && frame->loop_count < MAX_LOOPS && !lanes_has_offsets(frame);
}

static void narrow(LaneFit *fit) {
    Stage *frame = &fit->stage->frame;
    const Cursor *old = frame->cursors;
    int loop = frame->loop_count++;
    frame->cursors = NULL;
    frame->cursor_count = 0;
    for (int i = 0; i < fit->stage->parts->step_count; i++) {
        LaneStep *step = &fit->stage->parts->steps[i];
        step->live &= 3;
        step->mask &= 3;
        if (step->cursor == LITERAL)
            continue;
        Cursor cursor = old[step->cursor];
        cursor.strides[loop] = point_stride(step, frame->lanes);
        for (step->cursor = 0; step->cursor < frame->cursor_count; step->cursor++) {
            const Cursor *known = &frame->cursors[step->cursor];
            if (known->array == cursor.array && known->start == cursor.start &&
                memcmp(known->strides, cursor.strides, sizeof cursor.strides) == 0)
                break;
        }
        if (step->cursor == frame->cursor_count)
            *APPEND(frame->cursors, frame->cursor_count) = cursor;
    }
    frame->loops[loop] = frame->lanes / 2;
    fit->clock.strides[loop] = frame->lanes = 2;
}

static void fit_stage(LaneProgram *program, LaneStage *stage, int bits, bool helium) {
    Stage *frame = &stage->frame;
    frame->shared_loops = 0;
    frame->paired = false;
    frame->cursors = copy_of(frame->cursors, frame->cursor_count, sizeof(Cursor));
    stage->parts = copy_of(stage->parts, frame->part_count, sizeof(LanePart));
    bool full = frame->lanes * (program->element_bits ? program->element_bits : 32) == NARROW_BITS;
    for (int i = 0; i < frame->part_count; i++) {
        LanePart *part = &stage->parts[i];
        part->steps = copy_of(part->steps, part->step_count, sizeof(LaneStep));
        if (full && (helium || !bits))
            lanes_gather_part(part, frame);
    }
    LaneFit fit = {.program = program, .stage = stage, .lanes = frame->lanes};
    for (int loop = frame->loop_count - 1, span = frame->lanes; loop >= 0;
         span *= frame->loops[loop--])
        fit.clock.strides[loop] = span;
    if (helium)
        put_longest_inside(&fit);
    if (bits > NARROW_BITS && full && loop_to_widen(stage) >= 0)
        widen(&fit, loop_to_widen(stage));
    if (!bits && full && can_narrow(frame, stage->parts))
        narrow(&fit);
    lanes_tabulate(&fit);
}

LaneProgram *lanes_fit(const LaneProgram *program, int bits, bool helium) {
    LaneProgram *fitted = copy_of(program, 1, sizeof *program);
    fitted->stages = copy_of(program->stages, program->stage_count, sizeof(LaneStage));
    fitted->arrays = copy_of(program->arrays, program->array_count, sizeof(Array));
    fitted->integers = NEW(int32_t *, program->array_count);
    /* The tables of the linear instructions keep their places, but nothing reads them. */
    for (int i = 0; i < program->array_count; i++)
        if (program->arrays[i].kind == ARRAY_TABLE)
            fitted->arrays[i] = (Array){.kind = ARRAY_TABLE};
    for (int i = 0; i < program->stage_count; i++)
        fit_stage(fitted, &fitted->stages[i], bits, helium);
    return fitted;
}
