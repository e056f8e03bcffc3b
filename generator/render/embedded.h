/* The files of lua/ and templates/, built into the binary by embed.sh. */
#ifndef AMQFT_RENDER_EMBEDDED_H
#define AMQFT_RENDER_EMBEDDED_H

#include <stddef.h>

typedef struct {
    const char *path; /* "templates/c.lua" */
    const char *text;
    size_t length;
} EmbeddedFile;

/* Sorted by path, and ended by an entry without one. */
extern const EmbeddedFile embedded_files[];

#endif
