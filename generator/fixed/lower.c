/* Chooses the widths and the exponent between tiers, lowers each stage, and measures the noise. */
#include "fixed/lower.h"

#include <math.h>

#include "base/pool.h"
#include "fixed/block.h"
#include "fixed/bounds.h"
#include "fixed/finals.h"
#include "fixed/integers.h"
#include "fixed/noise.h"
#include "fixed/stage.h"
#include "fixed/value.h"

static bool is_looped(const Spec *spec, const Program *program) {
    bool looped = spec->settings.loop;
    for (int i = 0; i < program->stage_count; i++)
        looped = looped || program->stages[i].loop_count > 0;
    return looped;
}

/* Looped code is for speed on 32-bit cores. Unrolled code is for precision. */
static FixedProgram *choose_widths(const Spec *spec, bool looped) {
    FixedProgram *format = NEW(FixedProgram, 1);
    format->element_bits = problem_element_bits(&spec->problem);
    format->word_bits = looped ? 32 : 2 * format->element_bits;
    format->constant_bits = looped ? format->element_bits : 32;
    return format;
}

static double largest_stored(const Cells *cells, const Stage *stage, double **ranges) {
    double largest = 0;
    for (int i = 0; i < stage->part_count; i++)
        for (int j = 0; j < stage->parts[i].instruction_count; j++) {
            const Instruction *in = &stage->parts[i].instructions[j];
            if (instruction_delivers(cells, stage, in))
                largest = fmax(largest, ranges[i][in->a]);
        }
    return largest;
}

/* Sets the flags of block floating point, and the width of what the tier stores. */
static void follow_data(const Program *program, Tier tier, Scaling *scaling) {
    const FixedProgram *format = program->fixed;
    const FixedBlock *block = format->block;
    scaling->lifts = block && !tier.moves && block->lift_bits[tier.first];
    scaling->lifts_inputs = block && !tier.moves;
    scaling->settles = block && tier.last && !block->returned;
    scaling->watches = false;
    for (int i = tier.end; block && !tier.moves && i < program->stage_count; i++)
        scaling->watches = scaling->watches || block->lift_bits[i];
    bool words = scaling->settles || (scaling->cells->wide != NO_ARRAY && !tier.last);
    scaling->stored_bits = words ? format->word_bits : format->element_bits;
}

static int exponent_after(const FixedProgram *format, Tier tier, const Scaling *scaling,
                          double largest) {
    if (tier.last && !format->block)
        return -format->exponent;
    if (tier.moves)
        return scaling->before;
    /* Words that were lifted fill their range, and so may the results: at worst one saturates by
       its last place. */
    if (tier.last && scaling->cells->wide != NO_ARRAY)
        return fixed_fit(largest * (1 - 0x1p-18), scaling->stored_bits);
    return fixed_fit(largest * 1.01, scaling->stored_bits);
}

static void lower_tier(Program *program, Tier tier, const Limits *limits, Survey *survey,
                       Scaling *scaling) {
    FixedBlock *block = program->fixed->block;
    scaling->before = scaling->after;
    follow_data(program, tier, scaling);
    if (scaling->lifts)
        limits_reset(limits, ldexp(0.5, block->lift_bits[tier.first] + scaling->before));
    double ***ranges = NEW(double **, tier.end), largest = 0, error = 0;
    for (int i = tier.first; i < tier.end; i++) {
        ranges[i] = fixed_ranges(scaling->cells, &program->stages[i], survey);
        largest = fmax(largest, largest_stored(scaling->cells, &program->stages[i], ranges[i]));
    }
    scaling->after = exponent_after(program->fixed, tier, scaling, largest);
    scaling->audible = tier.last || (!block && scaling->after + program->fixed->exponent >= -1);
    if (tier.last && block) {
        block->exponent = scaling->after + program->fixed->exponent;
        block->least = fixed_least_exponent(block->exponent, program->fixed->element_bits);
    }
    for (int i = tier.first; i < tier.end; i++) {
        scaling->ranges = ranges[i];
        error = fmax(error, fixed_stage(program, &program->stages[i], scaling));
    }
    for (int cell = 0; cell < scaling->cells->count; cell++) {
        if (program->arrays[cells_array(scaling->cells, cell)].read_only)
            continue;
        limits->bound[cell] += error;
        if (limits->modulus)
            limits->modulus[cell] += 2 * error;
    }
    if (scaling->settles)
        limits_reset(limits, ldexp(0.5, program->fixed->element_bits + scaling->after));
}

static void lower_tiers(const Spec *spec, Program *program, const Cells *cells, Tiers tiers) {
    Scaling scaling = {.settings = &spec->settings,
                       .cells = cells,
                       .guard_bits = program->fixed->constant_bits == 16 ? 4 : 24};
    fixed_tables(program);
    /* A modulus helps only a later tier that starts from the bounds of this one. */
    bool chained = tiers.count > 1 && cells->wide == NO_ARRAY;
    Limits limits = limits_new(cells->count, chained ? cells->partner : NULL);
    Survey *survey = survey_new(&limits);
    limits_reset(&limits, ldexp(0.5, program->fixed->element_bits));
    for (int i = 0; i < tiers.count; i++)
        lower_tier(program, tiers.items[i], &limits, survey, &scaling);
    pool_free(limits.bound);
    pool_free(limits.modulus);
}

/* The caller's work area has elements. A few words can stay on the stack, as spilled ones do. */
static void check_work(const Spec *spec, const Program *program) {
    enum { FEW_BYTES = 1024 };
    int bytes = 0;
    for (int i = 0; i < program->array_count; i++)
        if (program->arrays[i].kind == ARRAY_WORK && !program->arrays[i].buffer)
            bytes += program->arrays[i].length * (program->fixed->word_bits / 8);
    if (spec->settings.work && bytes > FEW_BYTES)
        refuse("--work cannot hold the %d-bit sums that --type %s keeps between the parts of "
               "unrolled code; use --kernel 16 --loop, or leave out --work",
               program->fixed->word_bits, type_words[spec->problem.type]);
}

static void check_noise(const Spec *spec, const Cells *cells, bool looped) {
    Noise *noise = NEW(Noise, 1);
    *noise = noise_measure(&spec->problem, cells, fixed_run, 0);
    ENSURE(isfinite(noise->worst));
    cells->program->fixed->noise = noise;
    if (noise->error <= noise->signal / 4 || noise->error < 1)
        return;
    refuse("--type %s leaves no useful bits at -N %d with these options, for the range of the "
           "values inside is too wide; %s",
           type_words[spec->problem.type], spec->problem.size,
           spec->settings.variant > 4        ? "use a variant from 1 to 4"
           : looped || spec->settings.kernel ? "use --norm block, or a wider type"
                                             : "use -v 2, --kernel 16 or a wider type");
}

void fixed_lower(const Spec *spec, const Shape *shape, Program *program) {
    bool looped = is_looped(spec, program), block = spec->problem.norm == NORM_BLOCK;
    if (!looped && spec->problem.size > MAX_UNROLLED_SIZE + 1)
        refuse("--type %s stops at -N %d without --loop, for its ranges take too long to work out",
               type_words[spec->problem.type], MAX_UNROLLED_SIZE);
    FixedProgram *format = program->fixed = choose_widths(spec, looped);
    /* What remains of the scale lies between 2/3 and 4/3, where a product is cheapest. */
    (void)frexp(0.75 * number_to_double(shape->scale), &format->exponent);
    Cells cells = cells_of(shape, program, NO_ARRAY);
    /* Unrolled code would have to leave room for the growth of the whole transform. So its results
       rest in words until the largest is known. */
    if (block && !looped && program->stage_count == 1 && program->stages[0].part_count > 1)
        cells = cells_of(shape, program, tiers_detour(&cells, program));
    while (tiers_defer_finals(&cells, program))
        cells = cells_of(shape, program, cells.wide);
    check_work(spec, program);
    Tiers tiers = tiers_of(&cells, program, number_divide(shape->scale, fixed_scale(program)),
                           block || shape->scale != NUMBER_ONE);
    format->block = block_plan(spec, &cells, tiers);
    lower_tiers(spec, program, &cells, tiers);
    check_noise(spec, &cells, looped);
}
