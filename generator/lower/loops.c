#include "lower/loops.h"

#include <string.h>

/* Replaces `removed` loops from `at` on by `added` others, whose counts and strides are unset. */
static void splice(Stage *stage, int at, int removed, int added) {
    size_t bytes = (size_t)(stage->loop_count - at - removed) * sizeof(int);
    memmove(stage->loops + at + added, stage->loops + at + removed, bytes);
    stage->loop_count += added - removed;
    stage->listed += stage->listed >= at + removed ? added - removed : 0;
    for (Cursor *cursor = stage->cursors; cursor < stage->cursors + stage->cursor_count; cursor++) {
        memmove(cursor->strides + at + added, cursor->strides + at + removed, bytes);
        for (int loop = stage->loop_count; loop < MAX_LOOPS; loop++)
            cursor->strides[loop] = 0;
    }
}

static bool has_offsets(const Stage *stage) {
    for (int i = 0; i < stage->cursor_count; i++)
        if (stage->cursors[i].offsets)
            return true;
    return false;
}

/* Loops in place of the listed one, innermost first. */
typedef struct {
    int counts[MAX_LOOPS];
    int depth;
} Pieces;

/* Whether the strides that the first step of each loop suggests give all the offsets. */
static bool is_regular(const int *at, int rounds, const Pieces *pieces) {
    for (int round = 0; at && round < rounds; round++) {
        int position = at[0];
        for (int i = 0, step = 1; i < pieces->depth; step *= pieces->counts[i++])
            position += round / step % pieces->counts[i] * (at[step] - at[0]);
        if (position != at[round])
            return false;
    }
    return true;
}

/* Whether all cursors move as evenly over `steps` steps of `step` rounds as over the first. */
static bool moves_evenly(const Stage *stage, int step, int steps) {
    for (int i = 0; i < stage->cursor_count; i++) {
        const int *at = stage->cursors[i].offsets;
        if (at && at[(size_t)steps * (size_t)step] - at[0] != steps * (at[step] - at[0]))
            return false;
    }
    return true;
}

/* Each loop, from the innermost out, runs for as long as the cursors move evenly. */
static bool find_pieces(const Stage *stage, int rounds, Pieces *pieces) {
    enum { DEEPEST = 10 };
    for (int step = 1; step < rounds; step *= pieces->counts[pieces->depth++]) {
        int count = 2;
        while (count * step < rounds && moves_evenly(stage, step, count))
            count++;
        if (stage->loop_count + pieces->depth > DEEPEST || rounds % (count * step))
            return false;
        pieces->counts[pieces->depth] = count;
    }
    for (int i = 0; i < stage->cursor_count; i++)
        if (!is_regular(stage->cursors[i].offsets, rounds, pieces))
            return false;
    return true;
}

static void roll_listed(Stage *stage) {
    int first = stage->listed;
    int rounds = stage->loops[first];
    Pieces pieces = {.depth = 0};
    if (!find_pieces(stage, rounds, &pieces))
        pieces = (Pieces){{rounds}, 1};
    splice(stage, first, 1, pieces.depth);
    for (Cursor *cursor = stage->cursors; cursor < stage->cursors + stage->cursor_count; cursor++) {
        int *at = cursor->offsets;
        bool regular = is_regular(at, rounds, &pieces);
        for (int i = 0, step = 1; i < pieces.depth; step *= pieces.counts[i++]) {
            stage->loops[first + pieces.depth - 1 - i] = pieces.counts[i];
            cursor->strides[first + pieces.depth - 1 - i] = at && regular ? at[step] - at[0] : 0;
        }
        for (int round = 0; at && !regular && round < rounds; round++)
            at[round] += cursor->start;
        cursor->start = !regular ? 0 : cursor->start + (at ? at[0] : 0);
        cursor->offsets = regular ? NULL : at;
    }
}

static bool continues_next(const Stage *stage, int loop) {
    if (has_offsets(stage) && (stage->listed == loop || stage->listed == loop + 1))
        return false;
    for (int i = 0; i < stage->cursor_count; i++) {
        const int *strides = stage->cursors[i].strides;
        if (strides[loop] != (long long)stage->loops[loop + 1] * strides[loop + 1])
            return false;
    }
    return true;
}

void loops_roll(Stage *stage, int first) {
    if (has_offsets(stage))
        roll_listed(stage);
    for (int loop = stage->loop_count - 2; loop >= first; loop--)
        if (continues_next(stage, loop)) {
            stage->loops[loop + 1] *= stage->loops[loop];
            splice(stage, loop, 1, 0);
        }
    stage->listed = has_offsets(stage) ? stage->listed : 0;
}

bool loops_split(Stage *stage, int loop, int rounds) {
    if (loop >= stage->loop_count || (has_offsets(stage) && stage->listed == loop) ||
        stage->loops[loop] % rounds)
        return false;
    if (stage->loops[loop] == rounds)
        return true;
    splice(stage, loop, 0, 1);
    stage->loops[loop] = rounds;
    stage->loops[loop + 1] /= rounds;
    for (Cursor *cursor = stage->cursors; cursor < stage->cursors + stage->cursor_count; cursor++)
        cursor->strides[loop] = cursor->strides[loop + 1] * stage->loops[loop + 1];
    return true;
}
