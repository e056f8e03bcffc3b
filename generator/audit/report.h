/* The output of --count and --accuracy: a row for each function, as a table, JSON or CSV. */
#ifndef AMQFT_AUDIT_REPORT_H
#define AMQFT_AUDIT_REPORT_H

#include "lower/program.h"

typedef enum { FORMAT_TEXT, FORMAT_JSON, FORMAT_CSV } Format;

/* The command line's word for each, ended by NULL. */
extern const char *const format_words[];

typedef struct Report Report;

/* A report of counts, accuracy or both, on the functions of these specs. */
Report *report_new(Format format, bool counts, bool accuracy, const Spec *specs, int functions);

/* Keeps nothing of the function, so the pool may be released to any mark that was taken after
   report_new(). */
void report_add(Report *report, const Function *function);

/* The whole text, ending in a newline. */
const char *report_finish(Report *report);

#endif
