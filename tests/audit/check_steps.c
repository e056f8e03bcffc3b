/* The exact check must fail when one thing in the printed steps of fixed point or of a vector unit
   is changed, unless that only changes the rounding. */
#include <string.h>

#include "audit/verify.h"
#include "base/pool.h"
#include "fixed/fixed.h"
#include "fixed/noise.h"
#include "lanes/step.h"
#include "pipeline.h"
#include "support/suite.h"

#define LOOPED .settings.floored = true, .settings.kernel = 4, .settings.loop = true
#define VECTORS .settings.simd = SIMD_AUTO, .settings.helium = true, .settings.loop = true

static const Spec scalar_specs[] = {
    {.problem = {CDFT, 8, .type = TYPE_Q15}},
    {.problem = {CDFT, 16, .type = TYPE_Q15}, LOOPED},
    {.problem = {RDFT, 16, .type = TYPE_Q31}, LOOPED},
    {.problem = {CDFT, 16, .type = TYPE_Q15, .norm = NORM_BLOCK}, LOOPED},
    {.problem = {RDFT, 12, .type = TYPE_Q31, .norm = NORM_NONE}, LOOPED},
    {.problem = {CDFT, 16, .type = TYPE_Q15, .power = true}, LOOPED},
};

/* Not a real DFT: its vectors overlap, so a change to a lane may be overwritten. */
static const Spec vector_specs[] = {
    {.problem = {CDFT, 16, .type = TYPE_Q15}, VECTORS},
    {.problem = {CDFT, 16, .type = TYPE_Q31, .norm = NORM_BLOCK}, VECTORS},
    {.problem = {CDFT, 16, .type = TYPE_FLOAT}, VECTORS},
    {.problem = {CDFT, 16, .type = TYPE_Q15, .power = true}, VECTORS},
};

static Function *generate(Spec spec) {
    spec_resolve(&spec, true);
    Function *function = pipeline_run(&spec);
    ck_assert_pstr_eq(verify_function(function), NULL);
    return function;
}

static void expect_fault(const Function *function, const char *words) {
    const char *fault = verify_function(function);
    ck_assert_msg(fault && strstr(fault, "steps that are printed") && strstr(fault, words),
                  "expected \"%s\", got \"%s\"", words, fault ? fault : "no fault");
}

/* Changes a step, or returns false if it is not of its kind. */
typedef bool FixedMutation(FixedStep *step);
typedef bool LaneMutation(LaneStep *step);

static int try_on_part(const Function *function, FixedPart *part, FixedMutation *mutate) {
    int tried = 0;
    for (FixedStep *step = part->steps; step < part->steps + part->step_count; step++) {
        FixedStep right = *step;
        if (mutate(step)) {
            expect_fault(function, "");
            tried++;
        }
        *step = right;
    }
    return tried;
}

static void expect_all_caught(FixedMutation *mutate) {
    int tried = 0;
    for (int i = 0; i < COUNT_OF(scalar_specs); i++) {
        Function *function = generate(scalar_specs[i]);
        const Program *program = function->versions[0].programs;
        for (int j = 0; j < program->stage_count; j++)
            for (int k = 0; k < program->stages[j].part_count; k++)
                tried += try_on_part(function, program->stages[j].parts[k].fixed, mutate);
    }
    ck_assert_int_gt(tried, 0);
}

static bool flip_sign(FixedStep *step) {
    static const FixedOp opposite[FIXED_DOT + 1] = {[FIXED_ADD] = FIXED_SUB,
                                                    [FIXED_SUB] = FIXED_ADD,
                                                    [FIXED_CLAMPED_ADD] = FIXED_CLAMPED_SUB,
                                                    [FIXED_CLAMPED_SUB] = FIXED_CLAMPED_ADD};
    step->op = opposite[step->op];
    return step->op != FIXED_LOAD;
}

static bool shift_further(FixedStep *step) {
    step->amount++;
    return step->op == FIXED_DOWN || step->op == FIXED_UP || step->op == FIXED_CLAMP;
}

static bool nudge_literal(FixedStep *step) {
    step->amount += 3;
    return !step->tabled && (step->op == FIXED_PRODUCT || step->op == FIXED_SCALE);
}

static bool drop_lift(FixedStep *step) {
    bool had = step->lifted || step->settled;
    step->lifted = step->settled = false;
    return had;
}

START_TEST(every_integer_step_matters) {
    expect_all_caught(flip_sign);
    expect_all_caught(shift_further);
    expect_all_caught(nudge_literal);
    expect_all_caught(drop_lift);
}

static void nudge_entries(const Function *function, const Array *arrays, int count,
                          int32_t *const *integers) {
    int tried = 0;
    for (int i = 0; i < count; i++)
        for (int j = 0; integers[i] && j < arrays[i].length; j++, tried++) {
            int change = integers[i][j] > 0 ? -3 : 3;
            integers[i][j] += change;
            expect_fault(function, "");
            integers[i][j] -= change;
        }
    ck_assert_int_gt(tried, 0);
}

START_TEST(every_table_entry_matters) {
    Function *function = generate(scalar_specs[1]);
    const Program *program = function->versions[0].programs;
    nudge_entries(function, program->arrays, program->array_count, program->fixed->tables);
    function = generate(vector_specs[0]);
    const LaneProgram *lanes = function->versions[0].programs->lanes;
    nudge_entries(function, lanes->arrays, lanes->array_count, lanes->integers);
}

/* An offset has no part in the exact check. */
START_TEST(rounding_is_held_to_the_stated_noise) {
    Function *function = generate(scalar_specs[0]);
    const FixedPart *part = function->versions[0].programs->stages->parts->fixed;
    FixedStep *step = part->steps;
    while (step->op != FIXED_OFFSET)
        step++;
    step->amount--;
    ck_assert_pstr_eq(verify_function(function), NULL);
    step->amount = 16 * (step->amount + 1);
    expect_fault(function, "");
    function = generate(vector_specs[0]);
    LaneProgram *lanes = function->versions[0].programs->lanes;
    lanes->noise = &(Noise){.worst = lanes->noise->worst / 2};
    expect_fault(function, "is stated");
}

/* The function is cut down to one version, since the others would be checked again each time. */
static int try_on_version(Function function, int index, LaneMutation *mutate) {
    function.versions[0] = function.versions[index];
    function.version_count = 1;
    const LaneProgram *program = function.versions[0].programs->lanes;
    int tried = 0;
    for (int i = 0; program && i < program->stage_count; i++) {
        const LanePart *part = program->stages[i].parts;
        for (LaneStep *step = part->steps; step < part->steps + part->step_count; step++) {
            LaneStep right = *step;
            if (!program->stages[i].scans && mutate(step)) {
                expect_fault(&function, "");
                tried++;
            }
            *step = right;
        }
    }
    return tried;
}

static void expect_all_caught_in_lanes(LaneMutation *mutate) {
    int tried = 0;
    for (int i = 0; i < COUNT_OF(vector_specs); i++) {
        const Function *function = generate(vector_specs[i]);
        for (int v = 0; v < function->version_count; v++)
            tried += try_on_version(*function, v, mutate);
    }
    ck_assert_int_gt(tried, 0);
}

static bool turn_round(LaneStep *step) {
    step->turn ^= 2;
    return step->op == LANE_ADD;
}

static bool change_scale(LaneStep *step) {
    step->amount += step->op != LANE_ADD;
    step->halving = step->op == LANE_ADD && !step->halving ? HALVE_DOWN : HALVE_NOT;
    return step->op == LANE_ADD || step->op == LANE_SHIFT || step->op == LANE_LEAVE;
}

static bool change_lane(LaneStep *step) {
    int lane = 0;
    while (!(step->live >> lane & 1))
        lane++;
    step->pattern.from[lane] ^= 1;
    step->at[lane]++;
    return step->op == LANE_SHUFFLE || step->op == LANE_STORE ||
           (step->op == LANE_LOAD && step->mask >> lane & 1);
}

START_TEST(every_step_of_every_unit_matters) {
    expect_all_caught_in_lanes(turn_round);
    expect_all_caught_in_lanes(change_scale);
    expect_all_caught_in_lanes(change_lane);
}

START_TEST(the_peak_must_cover_what_is_shifted) {
    Function *function = generate(vector_specs[0]);
    const LaneStage *scan = function->versions[0].programs->lanes->stages;
    ck_assert(scan->scans);
    scan->parts->step_count -= 2;
    expect_fault(function, "the peak leaves out");
}

SUITE("steps", every_integer_step_matters, every_table_entry_matters,
      rounding_is_held_to_the_stated_noise, every_step_of_every_unit_matters,
      the_peak_must_cover_what_is_shifted)
