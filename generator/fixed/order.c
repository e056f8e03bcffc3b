/* A kernel of 16 points has 32 live values, and a Cortex-M has about 12 registers for them, or 7.
   A value that waits long for its next use is spilled, and then it matters little how much longer
   it waits. So the cost of an order is a sum over all waits that levels off, and a local search
   lowers it. A factor that waits is loaded again, which costs half as much. The search is integer
   arithmetic with a fixed seed: its result is the same anywhere.
 */
#include "fixed/order.h"

#include <stdlib.h>
#include <string.h>

#include "base/bits.h"
#include "base/pool.h"

/* A wait of PATIENCE steps costs half a SPILL. EFFORT bounds the steps looked at in all, and a
   thorough search has THOROUGH times as much. */
enum { SPILL = 1000, PATIENCE = 30, MARGIN = 100, LONGEST_MOVE = 12, EFFORT = 30000000 };
enum { FACTOR_PATIENCE = 10, THOROUGH = 4, NEEDS = 6 };

/* The steps that must come before one: its operands, then the loads of what it overwrites. */
typedef struct {
    int step[NEEDS];
    int count;
} Predecessors;

typedef struct {
    const FixedStep *steps;
    int count;
    Predecessors *needs;
    int *prices;                  /* of each length of wait */
    int *factors, *factor_prices; /* the first step with each step's factor, or NO_VARIABLE */
    int *touched, *fetched, *moved;
    bool *marked;
} Reordering;

static bool overlap(const FixedStep *load, const FixedStep *store) {
    int distance = store->place.offset - load->place.offset;
    return load->place.cursor == store->place.cursor && distance <= (load->op == FIXED_LOAD_PAIR) &&
           -distance <= (store->op == FIXED_STORE_PAIR);
}

static Predecessors needs_of(const FixedStep *steps, int index) {
    Predecessors needs = {0};
    if (steps[index].a != NO_VARIABLE)
        needs.step[needs.count++] = steps[index].a;
    if (steps[index].b != NO_VARIABLE)
        needs.step[needs.count++] = steps[index].b;
    for (int i = 0; i < index && fixed_is_store(&steps[index]); i++)
        if (fixed_is_load(&steps[i]) && overlap(&steps[i], &steps[index])) {
            ENSURE(needs.count < NEEDS);
            needs.step[needs.count++] = i;
        }
    return needs;
}

static int factor_of(const FixedStep *steps, int index) {
    const FixedStep *step = &steps[index];
    if (step->op != FIXED_SCALE && step->op != FIXED_DOT && step->op != FIXED_PRODUCT)
        return NO_VARIABLE;
    const FixedStep *first = steps;
    while (first->op != step->op || first->tabled != step->tabled ||
           first->amount != step->amount || first->place.cursor != step->place.cursor ||
           first->place.offset != step->place.offset)
        first++;
    return (int)(first - steps);
}

static int cost_of(const Reordering *search, const int *order) {
    int cost = 0, *touched = search->touched;
    memset(search->fetched, -1, (size_t)search->count * sizeof(int));
    for (int at = 0; at < search->count; at++) {
        const FixedStep *step = &search->steps[order[at]];
        touched[order[at]] = at;
        int factor = search->factors[order[at]];
        if (factor != NO_VARIABLE) {
            int last = search->fetched[factor];
            cost += last < 0 ? SPILL / 2 : search->factor_prices[at - last];
            search->fetched[factor] = at;
        }
        if (step->a != NO_VARIABLE) {
            cost += search->prices[at - touched[step->a]];
            touched[step->a] = at;
        }
        if (step->b != NO_VARIABLE) {
            cost += search->prices[at - touched[step->b]];
            touched[step->b] = at;
        }
    }
    return cost;
}

/* Moves `length` steps from `from` towards `to`, with those on the way that are tied to them. */
static void move(const Reordering *search, int *order, int from, int length, int to) {
    int way = to < from ? -1 : 1, kept = from, carried = 0;
    memset(search->marked, 0, (size_t)search->count * sizeof(bool));
    for (int at = from; at != to + way; at += way) {
        int step = order[at];
        const Predecessors *needs = &search->needs[step];
        bool goes = abs(at - from) < length || search->marked[step];
        for (int i = 0; i < needs->count && way > 0; i++)
            goes = goes || search->marked[needs->step[i]];
        if (!goes) {
            order[kept] = step;
            kept += way;
            continue;
        }
        search->moved[carried++] = step;
        search->marked[step] = true;
        for (int i = 0; i < needs->count && way < 0; i++)
            search->marked[needs->step[i]] = true;
    }
    for (int i = 0; i < carried; i++)
        order[kept + i * way] = search->moved[i];
}

/* Accepts a worse order too, by a margin that shrinks to nothing. */
static void improve(const Reordering *search, int *order, bool thorough) {
    int count = search->count, *trial = NEW(int, count), cost = cost_of(search, order);
    int tries = min_of(count * count, EFFORT / count) * (thorough ? THOROUGH : 1);
    uint64_t seed = 1;
    for (int left = tries; left > 0; left--) {
        seed = hash_mix(seed, (uint64_t)left);
        int from = (int)((seed & 0xffff) % (unsigned)count);
        int reach = max_of(2, count >> (seed >> 16 & 3) * 2);
        int to = from + (int)((seed >> 20 & 0xffff) % (unsigned)(2 * reach + 1)) - reach;
        if (to < 0 || to >= count || to == from)
            continue;
        memcpy(trial, order, (size_t)count * sizeof(int));
        move(search, trial, from, seed >> 40 & 1 ? 1 : 1 + (int)((seed >> 44) % LONGEST_MOVE), to);
        int trial_cost = cost_of(search, trial);
        if (trial_cost <= cost + (int64_t)MARGIN * left / tries) {
            cost = trial_cost;
            memcpy(order, trial, (size_t)count * sizeof(int));
        }
    }
}

void fixed_order(FixedPart *part, bool thorough) {
    int count = part->step_count, *order = NEW(int, count), *names = NEW(int, count);
    Reordering search = {.steps = part->steps,
                         .count = count,
                         .needs = NEW(Predecessors, count),
                         .prices = NEW(int, count),
                         .factors = NEW(int, count),
                         .factor_prices = NEW(int, count),
                         .touched = NEW(int, count),
                         .fetched = NEW(int, count),
                         .moved = NEW(int, count),
                         .marked = NEW(bool, count)};
    for (int i = 0; i < count; i++) {
        order[i] = i;
        search.needs[i] = needs_of(part->steps, i);
        search.factors[i] = factor_of(part->steps, i);
        search.factor_prices[i] = SPILL / 2 * i / (i + FACTOR_PATIENCE);
        search.prices[i] = SPILL * i / (i + PATIENCE);
    }
    improve(&search, order, thorough);
    FixedStep *steps = NEW(FixedStep, count);
    for (int at = 0; at < count; at++) {
        FixedStep step = part->steps[order[at]];
        step.result = names[order[at]] = at;
        step.a = step.a == NO_VARIABLE ? NO_VARIABLE : names[step.a];
        step.b = step.b == NO_VARIABLE ? NO_VARIABLE : names[step.b];
        steps[at] = step;
    }
    part->steps = steps;
}
