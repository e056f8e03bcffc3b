/* The steps of fixed point and of a vector unit are what a template prints in place of a program's
   linear instructions. These checks cover them. */
#ifndef AMQFT_AUDIT_STEPS_H
#define AMQFT_AUDIT_STEPS_H

#include "lower/program.h"

static inline bool steps_exist(const Program *program) {
    return program->fixed || program->lanes;
}

/* Turns a program's steps back into scalar instructions that do not round, for the exact check.
   Each integer constant becomes the number that it was rounded from. Returns NULL, or a fault that
   those instructions cannot show, such as an integer that is far from its number. */
const char *steps_unrounded(const Program *program, Program *unrounded);

/* NULL if a program's integer steps, with their rounding, keep to the function's stated noise. */
const char *steps_check_noise(const Function *function, const Program *program);

#endif
