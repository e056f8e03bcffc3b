/* linear instructions -> steps -> ranges -> integer steps -> a copy for each unit */
#include "lanes/lower.h"

#include <math.h>

#include "base/pool.h"
#include "fixed/noise.h"
#include "lanes/step.h"

static void add_version(Function *function, const Program *linear, const LaneProgram *steps,
                        int bits, bool helium) {
    Version *version = &function->versions[function->version_count++];
    *version = (Version){.bits = bits, .helium = helium, .programs = {*linear}, .program_count = 1};
    version->programs[0].lanes = lanes_fit(steps, bits, helium);
}

void lanes_lower_fixed(const Spec *spec, const Shape *shape, Function *function) {
    Program linear = function->versions[0].programs[function->versions[0].program_count - 1];
    LaneProgram steps = lanes_lift(&linear);
    steps.element_bits = problem_element_bits(&spec->problem);
    steps.block = spec->problem.norm == NORM_BLOCK;
    Ranges ranges = lanes_range(&steps, shape);
    if (!lanes_scale(&steps, &ranges))
        refuse("--simd leaves no useful bits in --type %s with these options, for the range of the "
               "values inside is too wide; leave it out",
               type_words[spec->problem.type]);
    lanes_scan(&steps);
    Noise *noise = NEW(Noise, 1);
    steps.noise = noise;
    /* The steps need instructions that a compiler cannot make up, so a named width too has the
       narrower versions to fall back on. */
    function->version_count = 0;
    if (spec->settings.simd != SIMD_128)
        add_version(function, &linear, &steps, 256, false);
    add_version(function, &linear, &steps, 128, false);
    if (spec->settings.helium)
        add_version(function, &linear, &steps, 128, true);
    add_version(function, &linear, &steps, 0, false);
    Cells cells = cells_of(shape, function->versions[0].programs, NO_ARRAY);
    *noise = noise_measure(&spec->problem, &cells, lanes_run, 0);
    ENSURE(isfinite(noise->worst));
}

void lanes_lower_helium(Program *program) {
    LaneProgram steps = lanes_lift(program);
    program->lanes = lanes_fit(&steps, 128, true);
}
