#include "audit/steps.h"

#include <math.h>

#include "audit/fixed_steps.h"
#include "audit/lane_steps.h"
#include "base/pool.h"
#include "fixed/fixed.h"
#include "fixed/noise.h"
#include "lanes/lower.h"

const char *steps_unrounded(const Program *program, Program *unrounded) {
    Transcript transcript = {.program.transforms = program->transforms};
    if (program->fixed)
        transcribe_fixed(&transcript, program);
    else
        transcribe_lanes(&transcript, program->lanes);
    *unrounded = transcript.program;
    unrounded->fixed = NEW(FixedProgram, 1);
    unrounded->fixed->exponent = transcript.exponent;
    return transcript.fault;
}

const char *steps_check_noise(const Function *function, const Program *program) {
    const Noise *stated = program->fixed ? program->fixed->noise : program->lanes->noise;
    if (!stated)
        return NULL;
    Cells cells = cells_of(&function->shape, program, NO_ARRAY);
    Noise found =
        noise_measure(&function->spec.problem, &cells, program->fixed ? fixed_run : lanes_run, 1);
    if (isinf(found.worst))
        return "a value overflows";
    /* Few results give only a rough figure. */
    double most = 1.5 * (1 + 4 / sqrt(found.samples)) * fmax(stated->worst, sqrt(1.0 / 12));
    return found.worst <= most ? NULL
                               : pool_format("the noise is %.2f last places, and %.2f is stated",
                                             found.worst, stated->worst);
}
