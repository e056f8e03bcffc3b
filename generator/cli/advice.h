/* Hints, notes and warnings about a run that succeeds. Each is given once, however many functions
   it holds for. */
#ifndef AMQFT_CLI_ADVICE_H
#define AMQFT_CLI_ADVICE_H

#include "cli/request.h"
#include "lower/program.h"

typedef struct {
    const Request *request;
    const char *hint; /* the template's, for long unrolled output; NULL once it is given */
    bool compiled;    /* the output is code for a processor */
} Advice;

/* What the options alone tell, so that nobody waits for the wrong thing. The template is open. */
Advice advise_before(const Request *request);

/* What the finished functions tell. */
void advise_after(const Advice *advice, const Function *const *functions);

#endif
