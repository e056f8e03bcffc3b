/* Output files, written all or not at all. Each text goes to a new file beside its target, and
   these are renamed into place once all are whole. Devices and pipes, which cannot take anything
   back, come last; if one fails, the old files return. */
#ifndef AMQFT_CLI_OUTPUT_H
#define AMQFT_CLI_OUTPUT_H

#include "base/buffer.h"

typedef struct {
    const char *option; /* that named it */
    const char *path;   /* NULL or "-" for standard output */
    Buffer text;
} Output;

enum { MAX_OUTPUTS = 8 };

/* Refuses two outputs that are one file, and one that is among `inputs`, which NULL ends. A stream
   counts as the file that it is open on. */
void output_write(const Output *outputs, int count, const char *const *inputs);

/* A Make rule: the outputs depend on the inputs. Refuses a path that Make or Ninja cannot read. */
Buffer output_dependencies(const Output *outputs, int count, const char *const *inputs);

#endif
