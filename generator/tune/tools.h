/* The generator and the compiler, and what they say about the task. */
#ifndef AMQFT_TUNE_TOOLS_H
#define AMQFT_TUNE_TOOLS_H

#include "tune/process.h"
#include "tune/task.h"

/* Writes the files "code.c" and "code.h", for a function called `candidate`. */
Outcome tools_generate(const Task *task, const Arguments *arguments, double deadline);

/* The generator's list of plans for one vector width. Refuses options that it refuses. */
const char *tools_plans(const Task *task, int width);

/* Makes a program in the temporary folder, from the file `main` and perhaps `other`. */
Outcome tools_compile(const Task *task, const char *program, const char *main, const char *other,
                      double deadline);

/* The bits of the vectors in the version that the compiler builds and this processor runs, or 0. */
int tools_width(Task *task);

/* The name of that version in --factors. */
const char *tools_version(const Task *task, int width);

/* The task's options, for the code of that version alone where it can stand alone. */
Arguments tools_narrowed(const Task *task, int width);

/* What went wrong, in the child's own words if it had any. */
const char *tools_fault(const Outcome *outcome);

/* Ends the tuner unless the child ended well. `doing` is such as "run the compiler". */
void tools_require(const Task *task, const Outcome *outcome, const char *doing);

#endif
