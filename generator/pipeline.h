/* From options to a finished program. */
#ifndef AMQFT_PIPELINE_H
#define AMQFT_PIPELINE_H

#include "lower/program.h"

/* `spec` has been through spec_resolve(). The result lives in the pool, and its field is in use. */
Function *pipeline_run(const Spec *spec);

/* The same, but NULL if the plans put more bytes of work area on the stack, which it reports. */
Function *pipeline_run_within(const Spec *spec, long long most_stack, long long *planned);

/* Those bytes alone, for which it only plans. */
long long pipeline_planned_stack(const Spec *spec);

/* What --dump takes, ended by NULL: two lists of plans, then the passes in the order they run. */
enum { PLAN_LISTS = 2 };
const char *const *pipeline_pass_words(void);

/* What a pass has made, as text. */
const char *pipeline_dump(const Spec *spec, const char *pass);

#endif
