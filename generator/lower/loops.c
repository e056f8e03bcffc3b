#include "lower/loops.h"

#include <string.h>

/* Whether all cursors move as evenly over `steps` steps of `step` rounds as over the first. */
static bool moves_evenly(const Stage *stage, int step, int steps) {
    for (int i = 0; i < stage->cursor_count; i++) {
        const int *at = stage->cursors[i].offsets;
        if (at[(size_t)steps * (size_t)step] - at[0] != steps * (at[step] - at[0]))
            return false;
    }
    return true;
}

/* The cursor with the strides that its first steps in each loop suggest. */
static Cursor guess_strides(const Stage *stage, Cursor cursor) {
    Cursor guess = {.array = cursor.array, .start = cursor.offsets[0]};
    for (int loop = stage->loop_count - 1, step = 1; loop >= 0; step *= stage->loops[loop--])
        guess.strides[loop] = cursor.offsets[step] - cursor.offsets[0];
    return guess;
}

static bool has_strides(const Stage *stage, Cursor cursor) {
    Cursor guess = guess_strides(stage, cursor);
    for (int round = 0; round < stage_rounds(stage); round++)
        if (cursor_position(stage, &guess, round) != cursor.offsets[round])
            return false;
    return true;
}

/* Each loop, from the innermost out, runs for as long as the cursors move evenly. */
static bool nest(Stage *stage, int rounds) {
    enum { DEEPEST = 10 };
    int counts[DEEPEST];
    int depth = 0;
    for (int step = 1; step < rounds; step *= counts[depth++]) {
        int count = 2;
        while (count * step < rounds && moves_evenly(stage, step, count))
            count++;
        if (depth == DEEPEST || rounds % (count * step))
            return false;
        counts[depth] = count;
    }
    stage->loop_count = depth;
    for (int loop = 0; loop < depth; loop++)
        stage->loops[loop] = counts[depth - 1 - loop];
    for (int i = 0; i < stage->cursor_count; i++)
        if (!has_strides(stage, stage->cursors[i]))
            return false;
    return true;
}

void loops_roll(Stage *stage) {
    Stage nested = *stage;
    if (nest(&nested, stage_rounds(stage)))
        *stage = nested;
    for (int i = 0; i < stage->cursor_count; i++)
        if (has_strides(stage, stage->cursors[i]))
            stage->cursors[i] = guess_strides(stage, stage->cursors[i]);
}

bool loops_split(Stage *stage, int rounds) {
    for (int i = 0; i < stage->cursor_count; i++)
        if (stage->cursors[i].offsets)
            return false;
    if (stage->loop_count == 0 || stage->loops[0] % rounds)
        return false;
    int inner = stage->loops[0] / rounds;
    if (inner == 1)
        return true;
    size_t bytes = (size_t)stage->loop_count++ * sizeof(int);
    memmove(stage->loops + 1, stage->loops, bytes);
    stage->loops[0] = rounds;
    stage->loops[1] = inner;
    for (Cursor *cursor = stage->cursors; cursor < stage->cursors + stage->cursor_count; cursor++) {
        memmove(cursor->strides + 1, cursor->strides, bytes);
        cursor->strides[0] *= inner;
    }
    return true;
}
