/* options -> plan of graphs -> simplify -> lower -> program */
#include "pipeline.h"

#include <limits.h>

#include "base/pool.h"
#include "fixed/fixed.h"
#include "graph/fuse.h"
#include "graph/rescale.h"
#include "lower/lower.h"
#include "lower/recipe.h"

/* Any pass that rewrites the whole array can take the scale. The cheapest one does. */
static void fold_scale(Plan *plan, const Shape *shape, Number scale) {
    Pass *best = &plan->passes[0];
    long long least = LLONG_MAX;
    for (int i = 0; i < plan->pass_count && plan->pass_count > 1; i++) {
        Pass *pass = &plan->passes[i];
        const Graph *graph = pass->graph;
        if (pass->rounds * graph->cell_count * graph->lanes <
            shape->signal.period * (shape->signal.context == CONTEXT_CX ? 2 : 1))
            continue;
        long long cost = (long long)pass->rounds * graph_scale_cost(graph, scale);
        if (cost < least) {
            least = cost;
            best = pass;
        }
    }
    best->graph = graph_scale(best->graph, scale);
}

static void simplify(Plan *plan, const Spec *spec, const Shape *shape) {
    for (int i = 0; i < plan->pass_count && !spec->settings.no_simplify; i++)
        plan->passes[i].graph = graph_remove_halvings(plan->passes[i].graph);
    /* In fixed point the scale is a matter of exponents. */
    if (shape->scale != NUMBER_ONE && !problem_is_fixed(&spec->problem))
        fold_scale(plan, shape, shape->scale);
    for (int i = 0; i < plan->pass_count; i++) {
        Pass *pass = &plan->passes[i];
        if (spec->settings.fma || pass_is_vector(pass))
            pass->graph = graph_fuse(pass->graph);
        else if (pass->graph->paired)
            pass->graph = graph_fuse_signs(pass->graph);
    }
}

static Version make_version(const Spec *spec, const Shape *shape, int bits) {
    Plan plans[2];
    Version version = {.bits = bits, .program_count = plan_transform(spec, shape, bits, plans)};
    ENSURE(version.program_count <= COUNT_OF(plans));
    for (int i = 0; i < version.program_count; i++) {
        Program *program = &version.programs[i];
        simplify(&plans[i], spec, shape);
        *program = lower_plan(spec, shape, &plans[i]);
        if (spec->settings.constants == CONSTANTS_ON_THE_FLY)
            recipe_lower(spec, shape, program);
        if (problem_is_fixed(&spec->problem))
            fixed_lower(spec, shape, program);
    }
    return version;
}

Function *pipeline_run(const Spec *spec) {
    static const struct {
        int bits;
        Simd only;
    } widths[] = {{512, SIMD_512}, {256, SIMD_256}, {128, SIMD_128}, {0, SIMD_OFF}};
    Function *function = NEW(Function, 1);
    function->spec = *spec;
    function->shape = transform_shape(spec);
    for (int i = 0; i < COUNT_OF(widths); i++)
        if (spec->settings.simd == widths[i].only || spec->settings.simd == SIMD_AUTO ||
            spec->settings.simd == SIMD_DISPATCH)
            function->versions[function->version_count++] =
                make_version(spec, &function->shape, widths[i].bits);
    return function;
}
