/* method/, plan/ and sweep/: moves between lanes, the planner's choices, and plans as text. */
#include "audit/verify.h"
#include "pipeline.h"
#include "plan/choose.h"
#include "plan/text.h"
#include "support/suite.h"
#include "sweep/lanes.h"
#include "unit/graphs.h"

enum { BLOCK = 4 };

static void check_gathered(Graph *graph, const Source *sources) {
    Value gathered = lanes_gather(graph, sources, min_of(BLOCK, graph->lanes));
    Lanes *values = evaluate(graph);
    for (int lane = 0; lane < graph->lanes; lane++)
        if (sources[lane].lane != ANY_LANE)
            ck_assert_uint_eq(lane_of(values, gathered, lane),
                              lane_of(values, sources[lane].value, sources[lane].lane));
}

START_TEST(a_transposition_takes_a_logarithm_of_shuffles_for_each_row) {
    for (int item = 1; item <= 2; item++)
        for (int lanes = 2 * item; lanes <= MAX_LANES; lanes *= 2) {
            Graph *graph = graph_new(lanes, false);
            int count = lanes / item;
            Value rows[MAX_LANES];
            for (int row = 0; row < count; row++)
                rows[row] = new_input(graph);
            for (int column = 0; column < count; column++) {
                Source sources[MAX_LANES] = {0};
                for (int lane = 0; lane < lanes; lane++)
                    sources[lane] = (Source){rows[lane / item], column * item + lane % item};
                check_gathered(graph, sources);
            }
            ck_assert_int_le(count_nodes(graph, NODE_SHUFFLE), count * log2_of(count));
        }
}
END_TEST

START_TEST(any_lanes_can_be_gathered) {
    uint64_t seed = 1;
    for (int trial = 0; trial < 2000; trial++) {
        Graph *graph = graph_new(2 << trial % 4, true);
        Value rows[MAX_LANES] = {ZERO};
        int count = 2 + draw_below(&seed, graph->lanes - 1);
        for (int row = 1; row < count; row++)
            rows[row] = negate_if(draw_below(&seed, 2), new_input(graph));
        Source sources[MAX_LANES] = {0};
        for (int lane = 0; lane < graph->lanes; lane++) {
            sources[lane].value = rows[draw_below(&seed, count)];
            sources[lane].lane = draw_below(&seed, graph->lanes + 1) - 1;
        }
        check_gathered(graph, sources);
    }
}
END_TEST

static Spec drawn_spec(uint64_t *seed) {
    static const Transform transforms[] = {CDFT, CDFT, RDFT, RDFT, DCT1, DCT2, DST3, DCT4};
    static const Simd widths[] = {SIMD_OFF, SIMD_128, SIMD_256, SIMD_512};
    Spec spec = {0};
    spec.problem.transform = transforms[draw_below(seed, COUNT_OF(transforms))];
    spec.problem.size = (2 + draw_below(seed, 40)) << draw_below(seed, 4);
    spec.problem.type = draw_below(seed, 2) ? TYPE_FLOAT : TYPE_DOUBLE;
    spec.problem.inverse = draw_below(seed, 2);
    spec.problem.out_of_place = draw_below(seed, 2);
    spec.settings.simd = widths[draw_below(seed, COUNT_OF(widths))];
    spec.settings.goal = spec.settings.simd ? GOAL_SPEED : GOAL_SIZE;
    spec_resolve(&spec, true);
    return spec;
}

/* The planner's dearer plans are reached only through --factors. */
START_TEST(every_candidate_reads_back_and_is_right) {
    static const int bits[] = {[SIMD_128] = 128, [SIMD_256] = 256, [SIMD_512] = 512};
    uint64_t seed = 2;
    for (int trial = 0; trial < 40; trial++) {
        Spec spec = drawn_spec(&seed);
        Plans plans = plan_candidates(&spec, target_of_width(bits[spec.settings.simd]), 60);
        for (int i = 0; i < plans.count; i += 1 + draw_below(&seed, 12)) {
            ck_assert(i == 0 || plans.plans[i - 1].cost.cycles <= plans.plans[i].cost.cycles);
            spec.settings.factors = plan_text(&plans.plans[i]);
            const Function *function = pipeline_run(&spec);
            ck_assert_str_eq(function->versions->programs->plan, spec.settings.factors);
            const char *fault = verify_function(function);
            ck_assert_msg(!fault, "%s: %s", spec.settings.factors, fault);
        }
    }
}
END_TEST

static void check_kernels(const Schedule *schedule, int kernel) {
    for (int i = 0; i < schedule->sweep_count; i++) {
        const Sweep *sweep = &schedule->sweeps[i];
        if (sweep->inner)
            check_kernels(sweep->inner, kernel);
        else
            ck_assert_int_le(sweep->slots[0], max_of(kernel, 5));
    }
}

START_TEST(no_kernel_is_larger_than_asked) {
    for (int size = 2; size <= 1 << 14; size *= 2)
        for (int choice = 0; choice < 64; choice++) {
            Spec spec = {.problem = {.size = choice & 4 ? size : max_of(size / 16, 1) * 15,
                                     .transform = choice & 1 ? RDFT : CDFT},
                         .settings = {.kernel = 2 << (size + choice) % 5, .loop = choice & 2}};
            spec_resolve(&spec, true);
            Solution solutions[MAX_PROGRAMS];
            int bits = choice < 16 ? 0 : 64 << choice / 16;
            ck_assert_int_eq(plan_version(&spec, target_of_width(bits), solutions), 1);
            check_kernels(solutions->schedule, spec.settings.kernel);
        }
}
END_TEST

SUITE("plan", a_transposition_takes_a_logarithm_of_shuffles_for_each_row, any_lanes_can_be_gathered,
      every_candidate_reads_back_and_is_right, no_kernel_is_larger_than_asked)
