/* Keeps each function's work area within the stack that it may take. */
#ifndef AMQFT_CLI_STACK_H
#define AMQFT_CLI_STACK_H

#include "cli/request.h"
#include "lower/program.h"

/* Builds one function of the request, or refuses if no plan fits. `aimed` receives the options
   with which the pipeline makes that function. */
const Function *stack_build(const Request *request, int index, Spec *aimed);

/* The most bytes that the work arrays of any version take from the stack. */
long long stack_bytes(const Function *function);

/* As --stack takes it: "700" or "32k". */
const char *stack_text(long long bytes);

#endif
