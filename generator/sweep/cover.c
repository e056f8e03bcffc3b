#include "sweep/cover.h"

#include <stdlib.h>

#include "base/bits.h"
#include "base/pool.h"

typedef struct Spot {
    Address at;
    int spot;
} Spot;

/* The cells that no vector takes as it stands, in rising order and each just once. */
typedef struct {
    Cover *cover;
    const Spot *spots;
    int count;
    int lanes, item;
    const Caller *caller;
    const Bounds *bounds; /* NULL for stores */
} Rest;

static Access *add_access(Cover *cover, Address at, unsigned mask) {
    Access *access = APPEND(cover->accesses, cover->count);
    access->at = at;
    access->mask = mask;
    for (int lane = 0; lane < MAX_LANES; lane++)
        access->spots[lane] = -1;
    return access;
}

/* In any order of its lanes. */
static bool take_whole(Cover *cover, const Address *at, int first, int lanes) {
    Address least = at[first];
    for (int lane = 0; lane < lanes; lane++)
        least = at[first + lane] < least ? at[first + lane] : least;
    unsigned mask = 0;
    for (int lane = 0; lane < lanes && least >= 0; lane++)
        mask |= at[first + lane] - least < lanes ? 1U << (at[first + lane] - least) : 0;
    if (mask != lane_mask(lanes))
        return false;
    Access *access = add_access(cover, least, mask);
    for (int spot = first; spot < first + lanes; spot++)
        access->spots[at[spot] - least] = spot;
    return true;
}

static int job_of(const Rest *rest, int i) {
    return rest->spots[i].spot % rest->lanes / rest->item;
}

/* How many neighbouring cells follow cell i in a direction, up to a vector's worth. */
static int neighbours(const Rest *rest, int i, int way, bool same_job) {
    int count = 0;
    for (int j = i + way; j >= 0 && j < rest->count && count < rest->lanes; j += way, count++)
        if (rest->spots[j].at != rest->spots[i].at + j - i ||
            (same_job && job_of(rest, j) != job_of(rest, i)))
            break;
    return count;
}

static bool may_read(const Rest *rest, Address start) {
    const Bounds *bounds = rest->bounds;
    for (Address at = start; at < start + rest->lanes; at++)
        if (!caller_may_read(bounds->caller, at) ||
            !caller_may_read(bounds->caller, at + bounds->back) ||
            !caller_may_read(bounds->caller, at + bounds->ahead))
            return false;
    return true;
}

/* A whole vector that holds cell i and more, with cells between that are not wanted. It leans
   towards an aligned place, so that the last one of an array is like the others. */
static bool find_window(const Rest *rest, int i, Address *start) {
    Address first = rest->spots[i].at;
    int last = i;
    while (last + 1 < rest->count && rest->spots[last + 1].at < first + rest->lanes)
        last++;
    int slack = rest->lanes - 1 - (int)(rest->spots[last].at - first);
    if (!rest->bounds || (last - i < rest->item && rest->lanes > 2 * rest->item))
        return false;
    *start = first - (is_power_of_two(slack + 1) ? address_cell(first) % (slack + 1) : 0);
    if (!may_read(rest, *start))
        *start = first - slack;
    return may_read(rest, *start);
}

/* Where the access for cell i starts. The row of one job is cut by itself, as a tile wants it. */
static Address choose_access(const Rest *rest, int i, unsigned *mask) {
    int lanes = rest->lanes;
    Address first = rest->spots[i].at;
    *mask = lane_mask(lanes);
    bool overlaps = !caller_accumulates(rest->caller, address_array(first));
    int run = 0;
    for (int same_job = 1; same_job >= 0; same_job--) {
        run = 1 + neighbours(rest, i, 1, same_job);
        if (run + (overlaps ? neighbours(rest, i, -1, same_job) : 0) >= lanes)
            return first - max_of(0, lanes - run);
    }
    Address start = 0;
    if (find_window(rest, i, &start))
        return start;
    /* A piece of one vector stays in its lanes. */
    int spot = rest->spots[i].spot;
    bool in_order = spot % lanes + run <= lanes;
    for (int j = 0; j < run; j++)
        in_order = in_order && rest->spots[i + j].spot == spot + j;
    int lane = in_order ? spot % lanes : 0;
    *mask = lane_mask(run) << lane;
    return first - lane;
}

static void cover_rest(const Rest *rest) {
    for (int i = 0; i < rest->count;) {
        unsigned mask = 0;
        Address start = choose_access(rest, i, &mask);
        Access *access = add_access(rest->cover, start, mask);
        while (!rest->bounds && i > 0 && rest->spots[i - 1].at >= start + __builtin_ctz(mask))
            i--;
        for (; i < rest->count && rest->spots[i].at < start + rest->lanes &&
               mask >> (rest->spots[i].at - start) & 1;
             i++)
            access->spots[rest->spots[i].at - start] = rest->spots[i].spot;
    }
}

static int compare_spots(const void *a, const void *b) {
    const Spot *x = a, *y = b;
    return x->at != y->at ? (x->at > y->at) - (x->at < y->at) : x->spot - y->spot;
}

static int first_spot(const Access *access) {
    int lane = 0;
    while (access->spots[lane] < 0)
        lane++;
    return access->spots[lane];
}

static int compare_accesses(const void *a, const void *b) {
    return first_spot(a) - first_spot(b);
}

static void note_places(Cover *cover, int lanes) {
    for (int i = 0; i < cover->count; i++)
        for (int lane = 0; lane < lanes; lane++)
            if (cover->accesses[i].spots[lane] >= 0)
                cover->places[cover->accesses[i].spots[lane]] = i * MAX_LANES + lane;
}

static void cover_cells(Cover *cover, const Round *round, const Address *at, int vectors,
                        const Caller *caller, const Bounds *bounds) {
    int lanes = round->lanes;
    size_t all = (size_t)vectors * (size_t)lanes;
    cover->count = 0;
    cover->places = pool_reserve(cover->places, all, sizeof(int));
    Spot *spots = cover->scratch = pool_reserve(cover->scratch, 2 * all, sizeof(Spot));
    int count = 0;
    for (int first = 0; first < vectors * lanes; first += lanes) {
        bool whole = take_whole(cover, at, first, lanes);
        for (int spot = first; spot < first + lanes; spot++) {
            cover->places[spot] = -1;
            if (!whole && at[spot] >= 0)
                spots[count++] = (Spot){at[spot], spot};
        }
    }
    if (count > 0) {
        qsort(spots, (size_t)count, sizeof *spots, compare_spots);
        Spot *distinct = spots + count;
        Rest rest = {cover, distinct, 0, lanes, lanes / round->width, caller, bounds};
        for (int i = 0; i < count; i++)
            if (i == 0 || spots[i].at != spots[i - 1].at)
                distinct[rest.count++] = spots[i];
        cover_rest(&rest);
        qsort(cover->accesses, (size_t)cover->count, sizeof(Access), compare_accesses);
    }
    note_places(cover, lanes);
    for (int i = 1; i < count; i++)
        if (spots[i].at == spots[i - 1].at)
            cover->places[spots[i].spot] = cover->places[spots[i - 1].spot];
}

void cover_loads(Cover *cover, const Round *round, const Address *at, const Bounds *bounds) {
    cover_cells(cover, round, at, round->vectors[READ], bounds->caller, bounds);
}

void cover_stores(Cover *cover, const Round *round, const Caller *caller) {
    cover_cells(cover, round, round->at[WRITTEN], round->vectors[WRITTEN], caller, NULL);
}

void cover_free(Cover *cover) {
    pool_free(cover->accesses);
    pool_free(cover->places);
    pool_free(cover->scratch);
}
