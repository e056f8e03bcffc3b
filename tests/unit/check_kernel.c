/* kernel/: the tables of AM-QFT, and each kernel against the sums that define it. */
#include "kernel/kernel.h"
#include "kernel/walk.h"
#include "support/suite.h"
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

static void check_odd(int size, bool fused) {
    number_use_field(number_field(4 * (uint64_t)size));
    Graph *graph = graph_new(1, true);
    Complex x[LARGEST_ODD_KERNEL];
    for (int n = 0; n < size; n++)
        x[n] = (Complex){new_input(graph), ZERO, false};
    kernel_real(graph, &(Kernels){.fused = fused}, x, size, false);
    Lanes *values = evaluate(graph);
    for (int part = 0; part <= size; part++) {
        Residue sum = 0;
        for (int n = 0; n < size; n++) {
            Number wave = (part % 2 ? number_sin : number_cos)(-n * (part / 2), size);
            sum = residue_add(sum, residue_multiply(number_residue(wave), cell_residue(n, 0)));
        }
        ck_assert_uint_eq(lane_of(values, part % 2 ? x[part / 2].im : x[part / 2].re, 0), sum);
    }
    number_use_field(0);
}

START_TEST(every_odd_prime_computes_its_sums) {
    for (int size = 3; size <= LARGEST_ODD_KERNEL; size++)
        for (int fused = 0; fused < 2 && least_factor(size) == size; fused++)
            check_odd(size, fused);
}
END_TEST

SUITE("kernel", every_function_computes_its_sums, the_leaves_of_a_diagram_take_the_room_of_its_root,
      only_sine_variants_change_the_context, every_odd_prime_computes_its_sums)
