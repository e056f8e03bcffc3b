/* From options to a finished program. */
#ifndef AMQFT_PIPELINE_H
#define AMQFT_PIPELINE_H

#include "lower/program.h"

/* `spec` has been through spec_resolve(). The result lives in the pool. */
Function *pipeline_run(const Spec *spec);

#endif
