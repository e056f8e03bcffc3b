/* Small programs made by hand, with the shapes that a planner may hand to fixed point. */
#include <math.h>

#include "base/bits.h"
#include "base/pool.h"
#include "fixed/bounds.h"
#include "fixed/lower.h"
#include "fixed/tier.h"
#include "support/suite.h"

enum { CELLS = 4, IN = 0, OUT = 1, BUFFER = 2 };

typedef struct {
    Spec spec;
    Shape shape;
    Program program;
} Fixture;

/* Out of place on four cells, with a buffer, and so far no stage. */
static Fixture fixture(Type type, Norm norm) {
    Fixture f = {
        .spec = {.problem = {RDFT, CELLS, .type = type, .norm = norm, .out_of_place = true},
                 .settings.loop = true}};
    spec_resolve(&f.spec, true);
    number_use_field(number_field(48));
    /* A shape points to its problem, which must outlive this frame. */
    f.shape = transform_shape(KEPT(Spec, f.spec.problem, f.spec.settings));
    f.program.transforms = 1;
    for (int i = IN; i <= BUFFER; i++)
        *APPEND(f.program.arrays, f.program.array_count) =
            (Array){.kind = i == BUFFER ? ARRAY_WORK : ARRAY_DATA,
                    .length = CELLS,
                    .read_only = i == IN,
                    .buffer = i == BUFFER};
    return f;
}

/* Its cursors have the numbers of their arrays. */
static Part *add_stage(Program *program) {
    Stage *stage = APPEND(program->stages, program->stage_count);
    stage->lanes = 1;
    for (int i = IN; i <= BUFFER; i++)
        *APPEND(stage->cursors, stage->cursor_count) = (Cursor){.array = i};
    return APPEND(stage->parts, stage->part_count);
}

static int load(Part *part, int array, int at) {
    Instruction *in = part_append(part, OP_LOAD, NO_VARIABLE, NO_VARIABLE);
    in->place = (Place){at, 1, 1, (uint8_t)array};
    return in->result;
}

static void store(Part *part, int array, int at, int value) {
    part_append(part, OP_STORE, value, NO_VARIABLE)->place = (Place){at, 1, 1, (uint8_t)array};
}

/* to[i] and to[j] become the sum and the difference of first[i] and second[j]. */
static void butterfly(Program *program, int to, int first, int i, int second, int j) {
    Part *part = add_stage(program);
    int a = load(part, first, i), b = load(part, second, j);
    store(part, to, i, part_append(part, OP_ADD, a, b)->result);
    store(part, to, j, part_append(part, OP_SUB, a, b)->result);
}

static void move(Program *program, int to, int from, int at) {
    Part *part = add_stage(program);
    store(part, to, at, load(part, from, at));
}

/* Three tiers. The second leaves two cells alone, and the third only moves. */
static void leave_cells_alone(Program *program) {
    butterfly(program, BUFFER, IN, 0, IN, 1);
    butterfly(program, BUFFER, IN, 2, IN, 3);
    butterfly(program, BUFFER, BUFFER, 0, BUFFER, 2);
    Part *part = add_stage(program);
    for (int at = 0; at < CELLS; at++)
        store(part, OUT, at, load(part, BUFFER, at));
}

static const int alone_matrix[CELLS][CELLS] = {
    {1, 1, 1, 1}, {1, -1, 0, 0}, {1, 1, -1, -1}, {0, 0, 1, -1}};

static void read_inputs_late(Program *program) {
    butterfly(program, BUFFER, IN, 0, IN, 1);
    butterfly(program, OUT, BUFFER, 0, IN, 2);
    move(program, OUT, BUFFER, 1);
    move(program, OUT, IN, 3);
}

static const int late_matrix[CELLS][CELLS] = {
    {1, 1, 1, 0}, {1, -1, 0, 0}, {1, 1, -1, 0}, {0, 0, 0, 1}};

/* The largest error, in last places, on extremes and noise within 2^(bits - 1). */
static double worst_error(const Fixture *f, const int (*matrix)[CELLS], int bits) {
    double worst = 0, most = ldexp(0.5, f->program.fixed->element_bits);
    int64_t limit = INT64_C(1) << (bits - 1);
    for (int run = 0; run < 200; run++) {
        int64_t data[2 * CELLS];
        for (int i = 0; i < CELLS; i++) {
            int64_t noise = (int64_t)(hash_mix(hash_mix(1, (uint64_t)run), (uint64_t)i) >> 32);
            data[i] = run >= 1 << CELLS ? noise % (2 * limit) - limit
                      : run >> i & 1    ? limit - 1
                                        : -limit;
        }
        int exponent = fixed_run(&f->program, data);
        for (int k = 0; k < CELLS; k++) {
            double exact = 0;
            for (int n = 0; n < CELLS; n++)
                exact += matrix[k][n] * (double)data[n] * number_to_double(f->shape.scale);
            exact = fmin(fmax(ldexp(exact, -exponent), -most), most - 1);
            worst = fmax(worst, fabs((double)data[CELLS + k] - exact));
        }
    }
    return worst;
}

START_TEST(stages_that_do_not_read_each_other_share_a_tier) {
    Fixture f = fixture(TYPE_Q15, NORM_DEFAULT);
    leave_cells_alone(&f.program);
    Cells cells = cells_of(&f.shape, &f.program, NO_ARRAY);
    Tiers tiers = tiers_of(&cells, &f.program, NUMBER_ONE, true);
    ck_assert_int_eq(tiers.count, 3);
    ck_assert_int_eq(tiers.items[0].end, 2);
    ck_assert(tiers.items[1].last && tiers.items[2].moves);
    /* A new loop takes the cells 1 and 3 along. */
    ck_assert_int_eq(tiers.items[1].end, 4);
    ck_assert_int_eq(stage_rounds(&f.program.stages[3]), 2);
    ck_assert_int_eq(cursor_position(&f.program.stages[3], f.program.stages[3].cursors, 1), 3);
}
END_TEST

START_TEST(every_scale_gives_the_linear_result) {
    const Norm norms[] = {NORM_DEFAULT, NORM_NONE, NORM_ORTHO, NORM_BLOCK};
    for (int i = 0; i < 4 * COUNT_OF(norms); i++) {
        Fixture f = fixture(i & 1 ? TYPE_Q31 : TYPE_Q15, norms[i / 4]);
        (i & 2 ? read_inputs_late : leave_cells_alone)(&f.program);
        fixed_lower(&f.spec, &f.shape, &f.program);
        const int(*matrix)[CELLS] = i & 2 ? late_matrix : alone_matrix;
        double loud = worst_error(&f, matrix, f.program.fixed->element_bits);
        ck_assert_double_le(loud, norms[i / 4] == NORM_NONE ? 16 : 4);
        if (f.program.fixed->block)
            ck_assert_double_le(worst_error(&f, matrix, 6), 0.5);
        ck_assert(f.program.fixed->block || norms[i / 4] == NORM_DEFAULT ||
                  norms[i / 4] == NORM_ORTHO);
    }
}
END_TEST

START_TEST(a_scale_that_is_no_power_of_two) {
    Fixture f = fixture(TYPE_Q15, NORM_DEFAULT);
    f.shape.scale = number_divide(NUMBER_ONE, number_integer(6));
    leave_cells_alone(&f.program);
    fixed_lower(&f.spec, &f.shape, &f.program);
    ck_assert_double_le(worst_error(&f, alone_matrix, 16), 2);
}
END_TEST

START_TEST(basic_steps_do_not_follow_the_data) {
    Fixture f = fixture(TYPE_Q15, NORM_NONE);
    f.spec.settings.basic_steps = true;
    leave_cells_alone(&f.program);
    fixed_lower(&f.spec, &f.shape, &f.program);
    ck_assert_ptr_null(f.program.fixed->block);
    ck_assert_double_le(worst_error(&f, alone_matrix, 16), 16);
}
END_TEST

START_TEST(ranges_see_cancellation) {
    Fixture f = fixture(TYPE_Q15, NORM_DEFAULT);
    Part *part = add_stage(&f.program);
    int a = load(part, IN, 0), b = load(part, IN, 2);
    int sum = part_append(part, OP_ADD, a, b)->result;
    int rest = part_append(part, OP_SUB, sum, b)->result;
    store(part, OUT, 0, rest);
    Cells cells = cells_of(&f.shape, &f.program, NO_ARRAY);
    Limits limits = limits_new(cells.count, cells.partner);
    limits.bound[0] = 3;
    limits.bound[2] = 5;
    limits.modulus[0] = limits.modulus[2] = INFINITY;
    const double *ranges = fixed_ranges(&cells, f.program.stages, survey_new(&limits))[0];
    ck_assert_double_eq(ranges[sum], 8);
    ck_assert_double_eq(ranges[rest], 3);
    ck_assert_double_eq(limits.bound[cells.first[OUT]], 3);
}
END_TEST

/* The corner of a square is what a bound on the modulus has to reach. */
START_TEST(the_modulus_of_a_pair_is_bounded_closely) {
    Fixture f = fixture(TYPE_Q15, NORM_DEFAULT);
    butterfly(&f.program, OUT, IN, 0, IN, 1);
    Cells cells = cells_of(&f.shape, &f.program, NO_ARRAY);
    Limits limits = limits_new(cells.count, cells.partner);
    limits.bound[0] = limits.bound[1] = 1;
    limits.modulus[0] = limits.modulus[1] = INFINITY;
    (void)fixed_ranges(&cells, f.program.stages, survey_new(&limits));
    ck_assert_double_eq_tol(limits.modulus[cells.first[OUT]], 2, 1e-9);
}
END_TEST

SUITE("tiers", stages_that_do_not_read_each_other_share_a_tier, every_scale_gives_the_linear_result,
      a_scale_that_is_no_power_of_two, basic_steps_do_not_follow_the_data, ranges_see_cancellation,
      the_modulus_of_a_pair_is_bounded_closely)
