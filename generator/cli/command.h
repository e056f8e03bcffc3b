/* The command that makes a file again, for its opening comment. */
#ifndef AMQFT_CLI_COMMAND_H
#define AMQFT_CLI_COMMAND_H

#include "cli/request.h"

/* It is spelt in one way however it was typed, and names no output file and no folder. */
const char *command_text(const Request *request, const Arguments *arguments);

#endif
