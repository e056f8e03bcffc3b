#include "sweep/square.h"

enum { NO_SLOT = -1 };

void square_note(Round *round, int slot, Point *point) {
    bool both = point->re.count && point->im.count && point->re.at[0] == point->im.at[0];
    if (both && point->re.squared)
        round->squaring[slot] = SQUARE_AND_ADD;
    else if ((point->re.squared || point->im.squared) && !round->squaring[slot])
        round->squaring[slot] = SQUARE_EACH;
    Phasor factor = point->factor;
    if (both && point->re.squared && factor.im != NUMBER_ZERO &&
        number_add(number_multiply(factor.re, factor.re), number_multiply(factor.im, factor.im)) ==
            NUMBER_ONE)
        point->factor = point_nowhere().factor;
}

/* Interleaved points take two slots to fill a vector of powers. Finds the next two after `pair`,
   of which the second is the first again if it is the last. */
static bool next_pair(const Round *round, int pair[2]) {
    int slot = pair[1];
    pair[0] = NO_SLOT;
    while (++slot < round->slots[WRITTEN]) {
        if (round->squaring[slot] != SQUARE_AND_ADD)
            continue;
        pair[1] = slot;
        if (pair[0] != NO_SLOT)
            break;
        pair[0] = slot;
        if (!round->interleaved)
            break;
    }
    return pair[0] != NO_SLOT;
}

/* The real parts of two vectors laid end to end, block by block, which is one instruction. */
static int real_lane(const Round *round, int lane) {
    int half = round->block / 2;
    return lane % round->block / half * round->lanes + lane / round->block * round->block +
           2 * (lane % half);
}

static Address *cells_of(const Round *round, int slot, int part) {
    return round->at[WRITTEN] + (size_t)round_vector(round, slot, part, 0) * (size_t)round->lanes;
}

void square_place(Round *round) {
    int lanes = round->lanes;
    for (int pair[2] = {NO_SLOT, NO_SLOT}; next_pair(round, pair);) {
        Address cells[MAX_LANES];
        for (int lane = 0; lane < lanes; lane++) {
            int from = round->interleaved ? real_lane(round, lane) : lane;
            bool there = from < lanes || pair[1] != pair[0];
            cells[lane] = there ? cells_of(round, pair[from / lanes], 0)[from % lanes] : NOTHING;
        }
        for (int lane = 0; lane < lanes; lane++) {
            cells_of(round, pair[1], !round->interleaved)[lane] = NOTHING;
            cells_of(round, pair[0], 0)[lane] = cells[lane];
        }
    }
}

static Value square(Graph *graph, Value value) {
    graph_step(graph, "power", "", 0, PHASE_NONE);
    graph->squared = true;
    return graph_product(graph, value, value);
}

static void unzip(const Round *round, Graph *graph, Value parts[2]) {
    Value both[2] = {parts[0], parts[1]};
    graph_step(graph, "power", "", 0, PHASE_NONE);
    for (int part = 0; part < 2; part++) {
        Pattern pattern = {{0}};
        for (int lane = 0; lane < round->lanes; lane++)
            pattern.from[lane] = (uint8_t)(real_lane(round, lane) + part);
        parts[part] = graph_shuffle(graph, pattern, both[0], both[1]);
    }
}

void square_build(const Round *round, Graph *graph, Value *written) {
    for (int slot = 0; slot < round->slots[WRITTEN]; slot++)
        for (int part = 0; part <= !round->interleaved && round->squaring[slot] == SQUARE_EACH;
             part++) {
            Value *vector = &written[round_vector(round, slot, part, 0)];
            *vector = square(graph, *vector);
        }
    for (int pair[2] = {NO_SLOT, NO_SLOT}; next_pair(round, pair);) {
        Value *first = &written[round_vector(round, pair[0], 0, 0)];
        Value parts[2] = {*first, written[round_vector(round, pair[1], !round->interleaved, 0)]};
        if (round->interleaved)
            unzip(round, graph, parts);
        Value re = square(graph, parts[0]);
        *first = graph_add(graph, re, square(graph, parts[1]));
    }
}
