/* What the generator says about itself. All forms of the help come from the table of options. */
#ifndef AMQFT_CLI_HELP_H
#define AMQFT_CLI_HELP_H

#include "base/buffer.h"
#include "cli/options.h"

/* Answers --help, --version, --list-templates and --print-template. Empty if none is given. */
Buffer help_answer(const Arguments *arguments);

#endif
