/* A tile is transposed in rounds of "unzips": of two vectors, one takes the even chunks of both
   and the other the odd ones. Within 128-bit blocks, and among whole blocks, an unzip is a single
   instruction in SSE, AVX, AVX-512 and NEON. */
#include "sweep/lanes.h"

#include "base/bits.h"

Value lanes_gather(Graph *graph, const Source *sources) {
    int lanes = graph->lanes;
    Source at[MAX_LANES];
    for (int lane = 0; lane < lanes; lane++)
        at[lane] = sources[lane];
    for (;;) {
        Value pair[2] = {ZERO, ZERO};
        int found = 0;
        bool complete = true;
        unsigned taken = 0;
        Pattern pattern = {{0}};
        for (int lane = 0; lane < lanes; lane++) {
            pattern.from[lane] = (uint8_t)lane;
            if (at[lane].lane == ANY_LANE)
                continue;
            int side = 0;
            while (side < found && pair[side] != at[lane].value)
                side++;
            complete = complete && side < 2;
            if (side == 2)
                continue;
            found = max_of(found, side + 1);
            pair[side] = at[lane].value;
            pattern.from[lane] =
                (uint8_t)(side * lanes + (pair[side] == ZERO ? lane : at[lane].lane));
            taken |= 1U << lane;
        }
        Value merged = graph_shuffle(graph, pattern, pair[0], pair[1]);
        if (complete)
            return merged;
        for (int lane = 0; lane < lanes; lane++)
            if (taken >> lane & 1)
                at[lane] = (Source){merged, lane};
    }
}

/* Unzips two rows, or zips them again, in chunks of `chunk` lanes within each group of lanes. */
static void unzip(Graph *graph, Value *first, Value *second, int chunk, int group, bool undo) {
    int lanes = graph->lanes;
    Pattern patterns[2] = {{{0}}, {{0}}};
    for (int to = 0; to < 2 * lanes; to++) {
        int position = to % group;
        int taken = 2 * (position / chunk) + to / lanes; /* among the chunks of both rows */
        int along = taken * chunk + position % chunk;
        int from = along / group * lanes + (to % lanes - position) + along % group;
        if (undo)
            patterns[from / lanes].from[from % lanes] = (uint8_t)to;
        else
            patterns[to / lanes].from[to % lanes] = (uint8_t)from;
    }
    Value even = graph_shuffle(graph, patterns[0], *first, *second);
    *second = graph_shuffle(graph, patterns[1], *first, *second);
    *first = even;
}

/* Trades one bit of the row number for one bit of the lane number. */
static void exchange(Graph *graph, Tile tile, int distance, bool undo) {
    bool within_block = distance * tile.item < tile.block;
    int chunk = within_block ? tile.item : tile.block;
    int group = within_block ? tile.block : graph->lanes;
    for (int row = 0; row < tile.count; row++)
        if (!(row & distance))
            unzip(graph, &tile.rows[row], &tile.rows[row + distance], chunk, group, undo);
}

void lanes_deal(Graph *graph, Tile tile) {
    graph_step(graph, "transposition", "", tile.count, PHASE_NONE);
    for (int distance = 1; distance < tile.count; distance *= 2)
        exchange(graph, tile, distance, false);
}

void lanes_collect(Graph *graph, Tile tile) {
    if (tile.count * tile.item == graph->lanes) {
        lanes_deal(graph, tile);
        return;
    }
    graph_step(graph, "transposition", "", tile.count, PHASE_NONE);
    for (int distance = tile.count / 2; distance > 0; distance /= 2)
        exchange(graph, tile, distance, true);
}
