/* algorithm/: the tables of AM-QFT, the tree walk against the sums that define each signal type,
   moves between lanes, and the planner's factors. */
#include "algorithm/factor.h"
#include "kernel/walk.h"
#include "support/suite.h"
#include "sweep/lanes.h"
#include "unit/graphs.h"

enum { LONGEST_PERIOD = 256 };

/* Runs `check` on every function of the recursion in every variant. */
static void for_each_function(void (*check)(const Variant *variant, SignalType type)) {
    const Parities parities[] = {TT, OT, TO, OO};
    for (int number = 1; number <= VARIANT_COUNT; number++)
        for (int i = 0; i < 2 * COUNT_OF(parities); i++) {
            SignalType type = {i % 2 ? CONTEXT_DS : CONTEXT_DC, parities[i / 2], 0};
            for (type.period = function_base_period(type); type.period <= LONGEST_PERIOD;
                 type.period *= 2)
                check(variant_numbered(number), type);
        }
}

static void check_sums(const Variant *variant, SignalType type) {
    Indices samples = signal_samples(type), harmonics = signal_harmonics(type);
    int count = indices_count(samples);
    ck_assert_int_eq(indices_count(harmonics), count);
    Graph *graph = graph_new(1, false);
    Value *x = NEW(Value, count);
    for (int i = 0; i < count; i++)
        x[i] = new_input(graph);
    walk_signal(graph, variant, type, x);

    Lanes *values = evaluate(graph);
    for (int j = 0; j < count; j++) {
        Residue sum = 0;
        for (int i = 0; i < count; i++) {
            int turn = (samples.first + i * samples.step) * (harmonics.first + j * harmonics.step);
            Number term = (type.context == CONTEXT_DC ? number_cos : number_sin)(turn, type.period);
            sum = residue_add(sum, residue_multiply(number_residue(term), cell_residue(i, 0)));
        }
        if (lane_of(values, x[j], 0) != sum)
            ck_abort_msg("variant %d, %s[%d], harmonic %d", variant->number, signal_name(type),
                         type.period, j);
    }
}

START_TEST(every_function_computes_its_sums) {
    for_each_function(check_sums);
}
END_TEST

static int leaf_samples(const Variant *variant, const Diagram *diagram, SignalType type) {
    if (diagram->elaboration == CALL)
        return indices_count(signal_samples(type));
    SignalType children[2];
    int count = elaboration_children(diagram->elaboration, variant, type, children), samples = 0;
    for (int i = 0; i < count; i++)
        samples += leaf_samples(variant, diagram->children[i], children[i]);
    return samples;
}

static void check_room(const Variant *variant, SignalType type) {
    if (type.period > function_base_period(type))
        ck_assert_int_eq(leaf_samples(variant, function_diagram(variant, type), type),
                         indices_count(signal_samples(type)));
}

START_TEST(the_leaves_of_a_diagram_take_the_room_of_its_root) {
    for_each_function(check_room);
}
END_TEST

START_TEST(only_sine_variants_change_the_context) {
    for (int number = 1; number <= VARIANT_COUNT; number++) {
        SignalType children[2];
        const Variant *variant = variant_numbered(number);
        elaboration_children(M_V, variant, (SignalType){CONTEXT_DC, OO, 32}, children);
        const char *expected[] = {"dc_oe", "dc_eo", "dc_eo", "dc_oe",
                                  "ds_oe", "ds_eo", "ds_eo", "ds_oe"};
        ck_assert_str_eq(signal_name(children[0]), expected[number - 1]);
    }
}
END_TEST

START_TEST(dealing_transposes_a_square_and_collecting_undoes_it) {
    for (int item = 1; item <= 2; item++)
        for (int lanes = 2 * item; lanes <= MAX_LANES; lanes *= 2) {
            Graph *graph = graph_new(lanes, true);
            Value rows[MAX_LANES];
            Tile tile = {rows, lanes / item, item, min_of(lanes, 4)};
            for (int row = 0; row < tile.count; row++)
                rows[row] = new_input(graph);
            lanes_deal(graph, tile);
            ck_assert_int_le(count_nodes(graph, NODE_SHUFFLE), tile.count * log2_of(tile.count));
            Lanes *values = evaluate(graph);
            for (int at = 0; at < tile.count * lanes; at++)
                ck_assert_uint_eq(lane_of(values, rows[at / lanes], at % lanes),
                                  cell_residue(at % lanes / item, at / lanes * item + at % item));
            lanes_collect(graph, tile);
            values = evaluate(graph);
            for (int at = 0; at < tile.count * lanes; at++)
                ck_assert_uint_eq(lane_of(values, rows[at / lanes], at % lanes),
                                  cell_residue(at / lanes, at % lanes));
        }
}
END_TEST

static void check_factors(Spec spec, int bits) {
    spec_resolve(&spec, false);
    Factoring factoring = factoring_choose(&spec, bits);
    int product = 1;
    for (int i = 0; i < factoring.count; i++) {
        product *= factoring.factors[i];
        ck_assert_int_le(factoring.factors[i], spec.settings.kernel);
    }
    if (factoring.count > 0)
        ck_assert_int_eq(product, complex_points(&spec));
    else
        ck_assert_int_le(complex_points(&spec), spec.settings.kernel);
    ck_assert_int_le(factoring.lanes * problem_element_bits(&spec.problem), max_of(bits, 64));
}

START_TEST(factors_fit_the_kernel_and_multiply_to_the_size) {
    for (int size = 2; size <= MAX_SIZE; size *= 2)
        for (int kernel = 2; kernel <= 64; kernel *= 2)
            for (int choice = 0; choice < 32; choice++)
                check_factors((Spec){.problem.size = size,
                                     .settings.kernel = kernel,
                                     .problem.transform = choice & 1 ? RDFT : CDFT,
                                     .problem.type = choice & 2 ? TYPE_FLOAT : TYPE_DOUBLE,
                                     .settings.loop = choice & 4},
                              choice < 8 ? 0 : 64 << (choice / 8));
}
END_TEST

static void resolve(Spec spec) {
    spec_resolve(&spec, true);
}

static void resolve_the_largest_unrolled(void) {
    resolve((Spec){.problem.size = MAX_UNROLLED_SIZE});
}

static void resolve_one_too_large(void) {
    resolve((Spec){.problem.size = 2 * MAX_UNROLLED_SIZE});
}

static void resolve_it_in_loops(void) {
    resolve((Spec){.problem.size = 2 * MAX_UNROLLED_SIZE, .settings.loop = true});
}

START_TEST(loops_raise_the_size_limit) {
    ck_assert_int_eq(exit_status_of(resolve_the_largest_unrolled), 0);
    ck_assert_int_eq(exit_status_of(resolve_one_too_large), 2);
    ck_assert_int_eq(exit_status_of(resolve_it_in_loops), 0);
}
END_TEST

SUITE("algorithm", every_function_computes_its_sums,
      the_leaves_of_a_diagram_take_the_room_of_its_root, only_sine_variants_change_the_context,
      dealing_transposes_a_square_and_collecting_undoes_it,
      factors_fit_the_kernel_and_multiply_to_the_size, loops_raise_the_size_limit)
