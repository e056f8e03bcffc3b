#include "lanes/step.h"

#include <string.h>

#include "base/pool.h"
#include "fixed/integers.h"

const char *const lane_op_words[] = {
    [LANE_LOAD] = "load",     [LANE_STORE] = "store",     [LANE_ZERO] = "zero",
    [LANE_ADD] = "add",       [LANE_SHUFFLE] = "shuffle", [LANE_MUL] = "mul",
    [LANE_ROTATE] = "rotate", [LANE_SIGN] = "sign",       [LANE_SHIFT] = "shift",
    [LANE_PEAK] = "peak",     [LANE_ENTER] = "enter",     [LANE_LEAVE] = "leave"};

int lanes_append(LanePart *part, LaneStep step) {
    *APPEND(part->steps, part->step_count) = step;
    return part->step_count - 1;
}

int lanes_find(const LanePart *part, const LaneStep *step) {
    for (int i = part->step_count - 1; i > step->a && i > step->b; i--) {
        const LaneStep *known = &part->steps[i];
        if (known->op == step->op && known->a == step->a && known->b == step->b &&
            known->turn == step->turn && known->halving == step->halving &&
            known->amount == step->amount && known->constant == step->constant &&
            memcmp(&known->pattern, &step->pattern, sizeof(Pattern)) == 0)
            return i;
    }
    return -1;
}

int lanes_share(LanePart *part, LaneStep step) {
    int known = lanes_find(part, &step);
    return known >= 0 ? known : lanes_append(part, step);
}

LaneSource lanes_trace(const LanePart *part, int lanes, LaneSource source) {
    while (part->steps[source.step].op == LANE_SHUFFLE) {
        const LaneStep *step = &part->steps[source.step];
        int from = step->pattern.from[source.lane];
        source = (LaneSource){from < lanes ? step->a : step->b, from % lanes};
    }
    return source;
}

static unsigned partners(unsigned lanes) {
    return (lanes & 0x5555U) << 1 | (lanes >> 1 & 0x5555U);
}

static void mark_operands(LaneStep *steps, const LaneStep *step, int lanes) {
    if (step->op == LANE_SHUFFLE) {
        for (int lane = 0; lane < lanes; lane++) {
            int from = step->pattern.from[lane];
            steps[from < lanes ? step->a : step->b].live |= (step->live >> lane & 1)
                                                            << from % lanes;
        }
        return;
    }
    if (step->a != NO_VARIABLE)
        steps[step->a].live |= step->live | (step->op == LANE_ROTATE ? partners(step->live) : 0);
    if (step->b != NO_VARIABLE)
        steps[step->b].live |= step->turn % 2 ? partners(step->live) : step->live;
}

void lanes_prune(LanePart *part, int lanes) {
    LaneStep *steps = part->steps;
    for (int i = 0; i < part->step_count; i++)
        steps[i].live = steps[i].op == LANE_STORE || steps[i].op == LANE_PEAK ? steps[i].mask : 0;
    for (int i = part->step_count - 1; i >= 0; i--)
        mark_operands(steps, &steps[i], lanes);
    int *moved = NEW(int, part->step_count), count = 0;
    for (int i = 0; i < part->step_count; i++) {
        LaneStep step = steps[i];
        moved[i] = step.live ? count : NO_VARIABLE;
        if (!step.live)
            continue;
        step.a = step.a == NO_VARIABLE ? step.a : moved[step.a];
        step.b = step.b == NO_VARIABLE ? step.b : moved[step.b];
        /* A shuffle may have lost an operand that fed only dead lanes. */
        if (step.op == LANE_SHUFFLE && step.a == NO_VARIABLE)
            step.a = step.b;
        if (step.op == LANE_SHUFFLE && step.b == NO_VARIABLE)
            step.b = step.a;
        steps[count++] = step;
    }
    part->step_count = count;
    pool_free(moved);
}

int32_t lanes_integer(const LaneStep *step, Number number, int bits) {
    return step->op == LANE_SIGN ? number_sign(number)
                                 : fixed_entry(number, 1 - bits - step->amount, bits);
}
