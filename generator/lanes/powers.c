#include "lanes/powers.h"

#include "base/pool.h"

/* A square has no use for signs, nor for the turns that a sum with zero makes. */
LanePower power_of(const LanePart *part, int lanes, LaneSource source) {
    source = lanes_trace(part, lanes, source);
    const LaneStep *step = &part->steps[source.step];
    if (step->op == LANE_MUL && constant_is_sign(step->constant))
        return power_of(part, lanes, (LaneSource){step->a, source.lane});
    if (step->op == LANE_ADD && part->steps[step->a].op == LANE_ZERO)
        return power_of(part, lanes, (LaneSource){step->b, source.lane ^ step->turn % 2});
    return (LanePower){{source}, step->op != LANE_ZERO};
}

LanePower power_sum(LanePower a, LanePower b) {
    ENSURE(a.count + b.count <= 2);
    for (int i = 0; i < b.count; i++)
        a.terms[a.count++] = b.terms[i];
    return a;
}

/* The store for a power, as yet without cells. Returns the lane that the power takes in it. */
static int store_for(LanePart *part, LanePower power, LaneStep *store) {
    LaneSource a = power.terms[0], b = power.terms[1];
    if (power.count == 0)
        a = (LaneSource){lanes_share(part, lane_step(LANE_ZERO, NO_VARIABLE, NO_VARIABLE)), 0};
    *store = lane_step(LANE_STORE, a.step, power.count == 2 ? b.step : NO_VARIABLE);
    store->squares = true;
    if (power.count == 2 && a.lane == (b.lane ^ 1)) {
        store->turn = 1;
        return a.step == b.step ? a.lane & ~1 : a.lane;
    }
    if (power.count == 2 && a.lane != b.lane) {
        LaneStep move = lane_step(LANE_SHUFFLE, b.step, b.step);
        move.pattern.from[a.lane] = (uint8_t)b.lane;
        store->b = lanes_share(part, move);
    }
    return a.lane;
}

void power_store(LanePart *part, LanePower power, int cursor, int at) {
    LaneStep wanted;
    int lane = store_for(part, power, &wanted);
    wanted.cursor = cursor;
    int index = part->step_count - 1;
    for (; index >= 0; index--) {
        const LaneStep *known = &part->steps[index];
        if (known->squares && known->a == wanted.a && known->b == wanted.b &&
            known->turn == wanted.turn && known->cursor == cursor &&
            (!(known->mask >> lane & 1) || known->at[lane] == at))
            break;
    }
    index = index < 0 ? lanes_append(part, wanted) : index;
    LaneStep *store = &part->steps[index];
    store->mask |= 1U << lane;
    store->at[lane] = at;
    if (!(store->mask >> (lane ^ 1) & 1))
        store->at[lane ^ 1] = at;
}
