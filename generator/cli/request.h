/* What a command line asks for: a Spec and a name for each function, and what to do with them. */
#ifndef AMQFT_CLI_REQUEST_H
#define AMQFT_CLI_REQUEST_H

#include "cli/options.h"
#include "cli/report.h"

/* The functions of one transform of -t. */
typedef struct {
    int first, count;
    const char *switch_name; /* of the function that --switch adds, or NULL */
} Family;

typedef struct Request {
    Spec *specs; /* resolved; by transform, then algorithm, then variant, then size */
    const char **names;
    int count;
    const struct Api *api; /* or NULL */
    Family *families;      /* none with --api */
    int family_count;
    const struct Request *any; /* with -N any, a switch of one size for each transform; or NULL */
    bool counts, accuracy;     /* either one replaces the code by a report */
    Format format;
    const char *dump; /* the pass to show instead of code, or NULL */
    bool verify;
    const char *template_name;
    const char *const *definitions;
    const char *output, *header, *depfile; /* or NULL */
} Request;

/* The template to open before the request is read. NULL for a report. */
const char *request_template(const Arguments *arguments);

/* Refuses wrong values, and options that cannot go together. */
Request request_read(const Arguments *arguments);

#endif
