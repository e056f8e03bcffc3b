/* For --dump: the steps that a template prints in place of a program's linear instructions. */
#ifndef AMQFT_DUMP_STEPS_H
#define AMQFT_DUMP_STEPS_H

#include "base/buffer.h"
#include "lower/program.h"

/* Every program of a function, by its steps if it has them. */
void dump_steps(Buffer *out, const Function *function);

#endif
