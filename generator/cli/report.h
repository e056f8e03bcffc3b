/* The output of --count and --accuracy: a row for each function, as a table, JSON or CSV. */
#ifndef AMQFT_CLI_REPORT_H
#define AMQFT_CLI_REPORT_H

#include "audit/table.h"
#include "lower/program.h"

typedef struct Report Report;

/* A report of counts, accuracy or both, on the functions of these specs. */
Report *report_new(Format format, bool counts, bool accuracy, const Spec *specs, int functions);

/* Keeps nothing of the function, so the pool may be released to any mark that was taken after
   report_new(). */
void report_add(Report *report, const Function *function);

/* The whole text, ending in a newline. */
const char *report_finish(Report *report);

#endif
