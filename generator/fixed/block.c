/* Between tiers, cells are scaled so that the loudest input fits. Results that are divided by N are
   no finer than that. Any larger scale would magnify the rounding of the cells, and bury a quiet
   signal in it; so there each tier first moves its data up as far as they go. */
#include "fixed/block.h"

#include <math.h>

#include "base/pool.h"
#include "fixed/noise.h"
#include "fixed/value.h"

/* Gains count from that of a complex DFT that is divided by N. Other transforms have up to 2. */
static const double LARGEST_STEADY_GAIN = 2.5;

/* Tight words round inside a tier as cells do between two. */
static bool magnifies(const Spec *spec, const Cells *cells, Tiers tiers) {
    int computing = 0;
    for (int i = 0; i < tiers.count; i++)
        computing += !tiers.items[i].moves;
    return computing > (fixed_is_tight(cells->program->fixed) ? 0 : 1) &&
           noise_gain(cells) * sqrt(spec->problem.size) > LARGEST_STEADY_GAIN;
}

static void add_stretch(FixedBlock *block, int array, int start, int length) {
    FixedSpan *span = block->input_count ? &block->inputs[block->input_count - 1] : NULL;
    if (span && span->array == array && span->length == length) {
        if (span->count == 1)
            span->stride = start - span->start;
        if (start == span->start + span->count * span->stride) {
            span->count++;
            return;
        }
    }
    *APPEND(block->inputs, block->input_count) = (FixedSpan){array, start, length, 1, length};
}

static void list_inputs(const Cells *cells, FixedBlock *block) {
    const Array *arrays = cells->program->arrays;
    for (int i = 0; i < cells->program->array_count && arrays[i].kind == ARRAY_DATA; i++) {
        const bool *input = cells->input + cells->first[i];
        for (int start = 0, end = 0; start < arrays[i].length; start = ++end) {
            while (end < arrays[i].length && input[end])
                end++;
            if (end > start)
                add_stretch(block, i, start, end - start);
        }
    }
}

FixedBlock *block_plan(const Spec *spec, const Cells *cells, Tiers tiers) {
    bool returned = spec->problem.norm == NORM_BLOCK;
    if (!returned && (spec->settings.basic_steps || !magnifies(spec, cells, tiers)))
        return NULL;
    const Program *program = cells->program;
    FixedBlock *block = NEW(FixedBlock, 1);
    block->returned = returned;
    list_inputs(cells, block);
    /* An input that is read late has to fit after all the lifts, so it allows only the first. */
    bool once = false;
    for (int i = 0; i < tiers.count; i++)
        once = once || tiers.items[i].late_inputs;
    block->lift_bits = NEW(int, program->stage_count + 1);
    for (int i = 0, lifts = 0; i < tiers.count && !(once && lifts); i++)
        if (!tiers.items[i].moves)
            block->lift_bits[tiers.items[i].first] = lifts++ && cells->wide != NO_ARRAY
                                                         ? program->fixed->word_bits
                                                         : program->fixed->element_bits;
    return block;
}
