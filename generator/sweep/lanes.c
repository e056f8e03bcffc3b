/* A tile is transposed in rounds of "unzips": of two vectors, one takes the even chunks of both
   and the other the odd ones. Within 128-bit blocks, and among whole blocks, an unzip is a single
   instruction in SSE, AVX, AVX-512 and NEON.

   Each vector of a transposition asks for the whole of it, and the graph shares the shuffles. */
#include "sweep/lanes.h"

#include "base/bits.h"

/* The distinct values among some sources, in the order of their lanes. */
typedef struct {
    Value values[MAX_LANES];
    int count;
} Rows;

/* Returns the count of the rows if it is none of them. */
static int find_row(const Rows *rows, Value value) {
    int row = 0;
    while (row < rows->count && rows->values[row] != value)
        row++;
    return row;
}

static int row_of(Rows *rows, Value value) {
    int row = find_row(rows, value);
    if (row == rows->count)
        rows->values[rows->count++] = value;
    return row;
}

static Rows rows_of(const Source *sources, int lanes) {
    Rows rows = {.count = 0};
    for (int lane = 0; lane < lanes; lane++)
        if (sources[lane].lane != ANY_LANE)
            row_of(&rows, sources[lane].value);
    return rows;
}

/* A lane that does not matter follows the one before it, which keeps runs of lanes whole. */
static Value shuffle_two(Graph *graph, const Source *sources) {
    int lanes = graph->lanes;
    Rows rows = {.count = 0};
    Pattern pattern = {{0}};
    bool unmoved = true;
    for (int lane = 0; lane < lanes; lane++)
        unmoved = unmoved && (sources[lane].lane == ANY_LANE || sources[lane].lane == lane ||
                              sources[lane].value == ZERO);
    for (int lane = 0; lane < lanes; lane++) {
        Source source = sources[lane];
        if (source.lane != ANY_LANE)
            source.lane =
                row_of(&rows, source.value) * lanes + (source.value == ZERO ? lane : source.lane);
        else
            source.lane = unmoved || lane == 0 ? lane : (pattern.from[lane - 1] + 1) % (2 * lanes);
        pattern.from[lane] = (uint8_t)source.lane;
    }
    return graph_shuffle(graph, pattern, rows.values[0], rows.values[rows.count > 1]);
}

/* One round of a transposition trades a bit of the row number for a bit of the lane number. */
typedef struct {
    int chunk, group; /* lanes that stay together, and those among which they move */
} Unzip;

static Unzip unzip_of(int lanes, int item, int block, int distance) {
    return distance * item < block ? (Unzip){item, block} : (Unzip){max_of(item, block), lanes};
}

/* Of two rows laid end to end: the lane that goes to lane `to`. */
static int unzipped_from(Unzip unzip, int lanes, int to) {
    int position = to % unzip.group;
    int taken = 2 * (position / unzip.chunk) + to / lanes;
    int along = taken * unzip.chunk + position % unzip.chunk;
    return along / unzip.group * lanes + (to % lanes - position) + along % unzip.group;
}

/* Follows each place, as row * lanes + lane, through all rounds but the last. Returns whether two
   rows then hold them all. */
static bool follow(int *places, int lanes, int count, int item, int block) {
    for (int distance = 1; 2 * distance < count; distance *= 2) {
        Unzip unzip = unzip_of(lanes, item, block, distance);
        int goes_to[2 * MAX_LANES] = {0};
        for (int to = 0; to < 2 * lanes; to++)
            goes_to[unzipped_from(unzip, lanes, to)] = to;
        for (int i = 0; i < lanes; i++) {
            if (places[i] < 0)
                continue;
            int row = places[i] / lanes;
            int to = goes_to[(row & distance ? lanes : 0) + places[i] % lanes];
            places[i] = ((row & ~distance) + to / lanes * distance) * lanes + to % lanes;
        }
    }
    unsigned rows = 0;
    for (int i = 0; i < lanes; i++)
        rows |= places[i] < 0 ? 0 : 1U << places[i] / lanes;
    return __builtin_popcount(rows) <= 2;
}

static void unzip_rows(Graph *graph, Rows *rows, Unzip unzip, int distance) {
    int lanes = graph->lanes;
    Pattern patterns[2] = {{{0}}, {{0}}};
    for (int to = 0; to < 2 * lanes; to++)
        patterns[to / lanes].from[to % lanes] = (uint8_t)unzipped_from(unzip, lanes, to);
    for (int row = 0; row < rows->count; row++) {
        if (row & distance)
            continue;
        Value first = rows->values[row];
        Value second = rows->values[row + distance];
        rows->values[row] = graph_shuffle(graph, patterns[0], first, second);
        rows->values[row + distance] = graph_shuffle(graph, patterns[1], first, second);
    }
}

static bool transpose(Graph *graph, Source *sources, Rows rows, int block) {
    int lanes = graph->lanes;
    int count = 2 << log2_of(rows.count - 1);
    for (int item = lanes / count; item >= 1; item /= 2) {
        int places[MAX_LANES];
        for (int i = 0; i < lanes; i++)
            places[i] = sources[i].lane == ANY_LANE || sources[i].value == ZERO
                            ? -1
                            : row_of(&rows, sources[i].value) * lanes + sources[i].lane;
        bool zeros = false;
        for (int row = 0; row < rows.count; row++)
            zeros = zeros || rows.values[row] == ZERO;
        if (zeros || !follow(places, lanes, count, item, block))
            continue;
        for (; rows.count < count; rows.count++)
            rows.values[rows.count] = rows.values[rows.count - 1];
        for (int distance = 1; 2 * distance < count; distance *= 2)
            unzip_rows(graph, &rows, unzip_of(lanes, item, block, distance), distance);
        for (int i = 0; i < lanes; i++)
            if (places[i] >= 0)
                sources[i] = (Source){rows.values[places[i] / lanes], places[i] % lanes};
        return true;
    }
    return false;
}

/* Gathers the lanes that come from rows first..end-1 into one value, each in its own place. */
static void merge(Graph *graph, Source *sources, Rows rows, int first, int end, int block) {
    if (end - first < 2)
        return;
    Source some[MAX_LANES] = {0};
    bool taken[MAX_LANES] = {0};
    for (int lane = 0; lane < graph->lanes; lane++) {
        int row = sources[lane].lane == ANY_LANE ? -1 : find_row(&rows, sources[lane].value);
        taken[lane] = first <= row && row < end;
        some[lane] = taken[lane] ? sources[lane] : (Source){ZERO, ANY_LANE};
    }
    Value merged = lanes_gather(graph, some, block);
    for (int lane = 0; lane < graph->lanes; lane++)
        if (taken[lane])
            sources[lane] = (Source){merged, lane};
}

void lanes_narrow(Graph *graph, Source *sources, int block) {
    Rows rows = rows_of(sources, graph->lanes);
    if (rows.count <= 2 || transpose(graph, sources, rows, block))
        return;
    /* Zeros come in last, so that the rest may still be a transposition. */
    int half = rows.count / 2;
    for (int row = 0; row < rows.count; row++)
        if (rows.values[row] == ZERO) {
            half = rows.count - 1;
            rows.values[row] = rows.values[half];
            rows.values[half] = ZERO;
        }
    merge(graph, sources, rows, 0, half, block);
    merge(graph, sources, rows, half, rows.count, block);
}

Value lanes_gather(Graph *graph, const Source *sources, int block) {
    Source narrowed[MAX_LANES] = {0};
    for (int lane = 0; lane < graph->lanes; lane++)
        narrowed[lane] = sources[lane];
    lanes_narrow(graph, narrowed, block);
    return shuffle_two(graph, narrowed);
}
