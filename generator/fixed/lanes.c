#include "fixed/lanes.h"

#include "base/pool.h"

const char *fixed_lanes_obstacle(const Spec *spec, const Shape *shape) {
    (void)shape;
    return pool_format("--simd cannot go with --type %s", type_words[spec->problem.type]);
}

void fixed_lanes_lower(const Spec *spec, const Shape *shape, Function *function) {
    (void)function;
    refuse("%s", fixed_lanes_obstacle(spec, shape));
}

void lanes_lower_helium(Program *program) {
    (void)program;
}

void fixed_lanes_run(const Program *program, int64_t *data) {
    (void)program;
    *data = 0;
}
