/* The exact check must fail when one thing in a right program is changed. */
#include <string.h>

#include "audit/verify.h"
#include "base/pool.h"
#include "pipeline.h"
#include "problem/window.h"
#include "support/suite.h"

static const Spec plain = {.problem.size = 32};
static const Spec looped = {.problem.size = 64, .settings.kernel = 8, .settings.loop = true};
static const Spec vector = {.problem.size = 64, .settings.simd = SIMD_256};

static const Spec odd = {.problem.size = 45};
static const Spec prime = {.problem = {.size = 37, .transform = RDFT}};
static const Spec lapped = {.problem = {MDCT, 18, .window = &(Window){.kind = WINDOW_VORBIS}}};

static Function *generate(Spec spec) {
    spec_resolve(&spec, true);
    Function *function = pipeline_run(&spec);
    ck_assert_pstr_eq(verify_function(function), NULL);
    return function;
}

static Program *first_program(Function *function) {
    return &function->versions[0].programs[0];
}

static void expect_fault(const Function *function, const char *words) {
    const char *fault = verify_function(function);
    ck_assert_msg(fault && strstr(fault, words), "expected \"%s\", got \"%s\"", words,
                  fault ? fault : "no fault");
}

/* Changes an instruction, or returns false if it is not of its kind. */
typedef bool Mutation(Instruction *instruction);

/* Tries the mutation on each instruction in turn. */
static void expect_caught_in(const Function *function, Program *program, Mutation *mutate) {
    int tried = 0;
    for (Stage *stage = program->stages; stage < program->stages + program->stage_count; stage++)
        for (Part *part = stage->parts; part < stage->parts + stage->part_count; part++)
            for (int i = 0; i < part->instruction_count; i++) {
                Instruction right = part->instructions[i];
                if (mutate(&part->instructions[i])) {
                    expect_fault(function, "version");
                    tried++;
                }
                part->instructions[i] = right;
            }
    ck_assert_int_gt(tried, 0);
}

static void expect_all_caught(Spec spec, Mutation *mutate) {
    Function *function = generate(spec);
    expect_caught_in(function, first_program(function), mutate);
}

static bool flip_sign(Instruction *instruction) {
    static const Opcode opposite[OP_PRODUCT_SUB + 1] = {
        [OP_ADD] = OP_SUB, [OP_SUB] = OP_ADD, [OP_FMA] = OP_FMS, [OP_FMS] = OP_FMA};
    instruction->op = opposite[instruction->op];
    return instruction->op != OP_LOAD;
}

/* By far less than any floating-point type could show. */
static bool nudge_constant(Instruction *instruction) {
    if (!instruction_has_factor(instruction) || instruction->factor.cursor != LITERAL)
        return false;
    Number almost_one = number_add(NUMBER_ONE, number_root_two(-200));
    instruction->factor.constant = constant_multiply(instruction->factor.constant, almost_one);
    return true;
}

static bool move_cell(Instruction *instruction) {
    instruction->place.offset++;
    return instruction->op == OP_LOAD || instruction->op == OP_STORE;
}

static bool drop_lane(Instruction *instruction) {
    instruction->place.mask &= (uint16_t)(instruction->place.mask - 1);
    return instruction->op == OP_LOAD;
}

START_TEST(every_sign_matters) {
    expect_all_caught(plain, flip_sign);
    expect_all_caught(odd, flip_sign);
    expect_all_caught(prime, flip_sign);
    expect_all_caught(lapped, flip_sign);
    expect_all_caught(looped, flip_sign);
    expect_all_caught(vector, flip_sign);
    expect_all_caught((Spec){.problem.size = 16, .problem.type = TYPE_Q15}, flip_sign);
    expect_all_caught((Spec){.problem.size = 8, .problem.transform = DCT4, .settings.fma = true},
                      flip_sign);
}

START_TEST(every_constant_matters) {
    expect_all_caught(plain, nudge_constant);
    expect_all_caught(odd, nudge_constant);
    expect_all_caught(prime, nudge_constant);
    expect_all_caught(lapped, nudge_constant);
    expect_all_caught(vector, nudge_constant);
}

START_TEST(every_cell_matters) {
    expect_all_caught(plain, move_cell);
    expect_all_caught(looped, move_cell);
    expect_all_caught(vector, move_cell);
    expect_all_caught(vector, drop_lane);
}

START_TEST(every_shuffle_lane_matters) {
    Function *function = generate(vector);
    Program *program = first_program(function);
    int tried = 0;
    for (Stage *stage = program->stages; stage < program->stages + program->stage_count; stage++)
        for (Part *part = stage->parts; part < stage->parts + stage->part_count; part++)
            for (int i = 0; i < part->instruction_count; i++) {
                if (part->instructions[i].op != OP_SHUFFLE)
                    continue;
                uint8_t *from = stage->patterns[part->instructions[i].pattern].from;
                int lane = tried++ % stage->lanes;
                from[lane] ^= 1;
                expect_fault(function, "the 256-bit version: x[");
                from[lane] ^= 1;
            }
    ck_assert_int_gt(tried, 0);
}

START_TEST(tables_are_read_through_their_cursors) {
    Function *function =
        generate((Spec){.problem.size = 32, .settings.constants = CONSTANTS_TABLE});
    Array *table = &first_program(function)->arrays[first_program(function)->array_count - 1];
    ck_assert_int_eq(table->kind, ARRAY_TABLE);
    table->numbers[table->length - 1] = NUMBER_TWO;
    expect_fault(function, "differs from the definition");
    table->length--;
    expect_fault(function, "out of bounds");
}

START_TEST(loops_run_as_they_are_written) {
    Function *function = generate(looped);
    Stage *last = &first_program(function)->stages[first_program(function)->stage_count - 1];
    last->loops[0]--;
    expect_fault(function, "differs from the definition");
    last->loops[0] += 2;
    expect_fault(function, "out of bounds");
}

START_TEST(every_stride_of_a_volume_matters) {
    Function *function =
        generate((Spec){.problem = {RDFT, 360, .rank = 3, .sizes = {3, 10, 12}},
                        .settings = {.simd = SIMD_128, .kernel = 4, .loop = true}});
    Program *program = first_program(function);
    int tried = 0;
    for (Stage *stage = program->stages; stage < program->stages + program->stage_count; stage++)
        for (int i = 0; i < stage->cursor_count * stage->loop_count; i++, tried++) {
            int *stride = &stage->cursors[i / stage->loop_count].strides[i % stage->loop_count];
            *stride += 2;
            expect_fault(function, "version");
            *stride -= 2;
        }
    ck_assert_int_gt(tried, 10);
}

/* Both functions of each are changed, in every instruction. */
START_TEST(convolutions_and_filters_are_checked) {
    const Spec specs[] = {
        {.problem = {CCONV, 8, .correlate = true},
         .settings.factors = "flat:spectra:direct:direct"},
        {.problem = {RCONV, 2, .taps = {2}}, .settings.factors = "flat:sum"},
        {.problem = {CFIR, 2, .taps = {26}},
         .settings = {.factors = "loop:partitions3:direct:direct", .loop = true, .nests = true}}};
    for (int i = 0; i < COUNT_OF(specs); i++) {
        Function *function = generate(specs[i]);
        expect_caught_in(function, first_program(function), move_cell);
        expect_caught_in(function, first_program((Function *)function->preparation), move_cell);
        expect_caught_in(function, first_program(function), flip_sign);
    }
}

START_TEST(a_filter_must_take_its_input_before_it_stores) {
    Function *function = generate((Spec){.problem = {RFIR, 4, .taps = {2}}});
    Program *program = first_program(function);
    Stage first = program->stages[0];
    program->stages[0] = program->stages[1];
    program->stages[1] = first;
    expect_fault(function, "it would be wrong in place");
}

START_TEST(every_version_and_group_is_checked) {
    Function *function =
        generate((Spec){.problem.size = 8, .settings.simd = SIMD_AUTO, .problem.batch = true});
    ck_assert_int_gt(function->version_count, 1);
    ck_assert_int_gt(function->versions[0].program_count, 1);
    for (int v = 0; v < function->version_count; v++)
        for (int p = 0; p < function->versions[v].program_count; p++) {
            int bits = function->versions[v].bits;
            Program *program = &function->versions[v].programs[p];
            program->stage_count--;
            expect_fault(function, bits ? pool_format("the %d-bit version", bits) : "the scalar");
            program->stage_count++;
        }
}

START_TEST(unused_inputs_must_not_reach_a_result) {
    Function *function = generate(plain);
    function->spec.problem.inputs = (Band){true, 0, 30};
    expect_fault(function, "x[0] depends on an unused input");
}

START_TEST(work_cells_start_unset) {
    Function *function = generate((Spec){.problem.size = 1});
    Array arrays[] = {{.kind = ARRAY_DATA, .length = 2}, {.kind = ARRAY_WORK, .length = 1}};
    Cursor cursors[] = {{.array = 0}, {.array = 1}};
    Instruction copy[] = {
        {OP_LOAD, 0, NO_VARIABLE, NO_VARIABLE, .place = {.mask = 1, .cursor = 1}},
        {OP_STORE, NO_VARIABLE, 0, NO_VARIABLE, .place = {.offset = 1, .mask = 1}}};
    Part part = {copy, 2, 1, NULL};
    Stage stage = {
        .lanes = 1, .cursors = cursors, .cursor_count = 2, .parts = &part, .part_count = 1};
    *first_program(function) = (Program){
        .transforms = 1, .arrays = arrays, .array_count = 2, .stages = &stage, .stage_count = 1};
    expect_fault(function, "x[1] depends on an unused input or an unset work cell");
    part.instructions++;
    part.instruction_count--;
    expect_fault(function, "a variable that has no value");
}

/* Adds a stage that loads a cell of the first array and stores it back, which changes nothing. */
static void rewrite_cell(Function *function, int cell, bool store) {
    Program *program = first_program(function);
    Stage *stages = NEW(Stage, program->stage_count + 1);
    memcpy(stages, program->stages, (size_t)program->stage_count * sizeof(Stage));
    Part *part = NEW(Part, 1);
    Place place = {.offset = cell, .mask = 1};
    part_append(part, OP_LOAD, NO_VARIABLE, NO_VARIABLE)->place = place;
    if (store)
        part_append(part, OP_STORE, 0, NO_VARIABLE)->place = place;
    stages[program->stage_count++] = (Stage){
        .lanes = 1, .cursors = NEW(Cursor, 1), .cursor_count = 1, .parts = part, .part_count = 1};
    program->stages = stages;
}

START_TEST(an_input_is_never_written_and_a_gap_never_touched) {
    Function *function = generate((Spec){.problem = {RDFT, 6, .stride = 2, .out_of_place = true}});
    rewrite_cell(function, 1, false);
    ck_assert_pstr_eq(verify_function(function), NULL);
    rewrite_cell(function, 0, true);
    expect_fault(function, "read-only");
    function = generate((Spec){.problem = {RDFT, 6, .stride = 2}});
    rewrite_cell(function, 2, true);
    ck_assert_pstr_eq(verify_function(function), NULL);
    rewrite_cell(function, 3, false);
    expect_fault(function, "cell 3 of array 0, which lies in a gap");
}

START_TEST(stages_that_share_a_loop_take_turns) {
    Function *function = generate(looped);
    ck_assert(!first_program(function)->stages[1].shared_loops);
    first_program(function)->stages[1].shared_loops = 1;
    expect_fault(function, "version");
}

START_TEST(the_options_say_what_is_right) {
    Function *function = generate(plain);
    Spec right = function->spec;
    function->spec.problem.inverse = true;
    expect_fault(function, "x[2] differs from the definition (60 of 64 results are wrong)");
    function->spec = right;
    function->spec.problem.norm = NORM_ORTHO;
    expect_fault(function, "64 of 64");
    function->spec = right;
    function->spec.problem.window = &(Window){.kind = WINDOW_HAMMING};
    expect_fault(function, "64 of 64");
    function->spec = right;
    function->spec.problem.layout = LAYOUT_SPLIT;
    expect_fault(function, "2 array(s) of 32 elements");
}

SUITE("verify", every_sign_matters, every_constant_matters, every_cell_matters,
      every_shuffle_lane_matters, tables_are_read_through_their_cursors,
      loops_run_as_they_are_written, every_stride_of_a_volume_matters,
      convolutions_and_filters_are_checked, a_filter_must_take_its_input_before_it_stores,
      every_version_and_group_is_checked, unused_inputs_must_not_reach_a_result,
      work_cells_start_unset, an_input_is_never_written_and_a_gap_never_touched,
      stages_that_share_a_loop_take_turns, the_options_say_what_is_right)
