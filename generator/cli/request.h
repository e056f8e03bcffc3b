/* What a command line asks for: a Spec and a name for each function, and what to do with them. */
#ifndef AMQFT_CLI_REQUEST_H
#define AMQFT_CLI_REQUEST_H

#include "audit/report.h"
#include "cli/options.h"

typedef struct {
    Spec *specs; /* resolved; by algorithm, then variant, then size */
    const char **names;
    int count;
    bool counts, accuracy; /* either one replaces the code by a report */
    Format format;
    bool verify;
    const char *template_name;
    const char *const *definitions;
    const char *output, *header, *depfile; /* or NULL */
} Request;

/* Refuses wrong values, and options that cannot go together. */
Request request_read(const Arguments *arguments);

#endif
