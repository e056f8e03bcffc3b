/* What the libFuzzer targets share. A message ends an input here, instead of the process. */
#ifndef AMQFT_FUZZ_HARNESS_H
#define AMQFT_FUZZ_HARNESS_H

#include <stddef.h>

/* Each target defines this. `line` is the input's first line, and `rest` what follows it. */
void fuzz_input(char *line, const char *rest, size_t length);

_Noreturn void fuzz_skip(void);

#endif
