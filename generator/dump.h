/* What the passes make, as text for --dump. It is for people, and may change with any release. */
#ifndef AMQFT_DUMP_H
#define AMQFT_DUMP_H

#include "base/buffer.h"
#include "lower/program.h"
#include "plan/choose.h"
#include "sweep/draft.h"

/* With `itemized`, each line goes on with the amount of each kind of cost. */
void dump_plans(Buffer *out, Plans plans, bool itemized);
void dump_sweeps(Buffer *out, const Schedule *schedule);
void dump_drafts(Buffer *out, const Drafts *drafts);
void dump_program(Buffer *out, const Program *program);

/* The heading of a stage, and its cursors. */
void dump_frame(Buffer *out, const Stage *stage, int index);

#endif
