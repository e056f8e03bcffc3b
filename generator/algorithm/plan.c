#include "algorithm/plan.h"

#include "algorithm/direct.h"
#include "algorithm/factor.h"
#include "base/pool.h"

Pass *plan_add_pass(Plan *plan, const Spec *spec, const Shape *shape, int lanes) {
    Pass *pass = APPEND(plan->passes, plan->pass_count);
    pass->graph = graph_new(lanes, !spec->settings.no_simplify);
    pass->rounds = 1;
    pass->cursor_count = shape->arrays;
    for (int array = 0; array < shape->arrays; array++) {
        pass->cursors[array].array = array;
        pass->cursors[array].positions = NEW(int, 1);
    }
    return pass;
}

/* Loading a padding element with its neighbours is faster than stepping round it. */
unsigned plan_mask(const Element *side, int length, Cell cell) {
    unsigned used = 0;
    unsigned padding = 0;
    for (int lane = 0; lane < cell.extent; lane++) {
        const Element *element = &side[(cell.offset + lane * cell.stride) % length];
        used |= (unsigned)element->used << lane;
        padding |= (unsigned)element->zero << lane;
    }
    return used && (used | padding) == lane_mask(cell.extent) ? used | padding : used;
}

int plan_transform(const Spec *spec, const Shape *shape, int bits, Plan plans[2]) {
    int lanes = bits / problem_element_bits(&spec->problem);
    Factoring factoring = factoring_choose(spec, bits);
    int item = spec->problem.layout == LAYOUT_INTERLEAVED ? 2 : 1;
    int count = 0;
    /* A transform that is too small to fill the vectors shares them with others. */
    bool one_kernel = !spec->settings.kernel || spec->problem.size <= spec->settings.kernel;
    if (spec->problem.batch && factoring.lanes < lanes && item < lanes && one_kernel)
        plans[count++] = direct_plan(spec, shape, lanes);
    plans[count++] =
        factoring.count ? factor_plan(spec, shape, &factoring) : direct_plan(spec, shape, 1);
    return count;
}
