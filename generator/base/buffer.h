/* Text that grows, in the pool. A zeroed Buffer is empty. */
#ifndef AMQFT_BASE_BUFFER_H
#define AMQFT_BASE_BUFFER_H

#include <stddef.h>

#include "base/message.h"

typedef struct {
    char *bytes;
    size_t length, capacity;
} Buffer;

void buffer_add(Buffer *buffer, const char *bytes, size_t length);
void buffer_printf(Buffer *buffer, const char *format, ...) PRINTF_LIKE(2, 3);

/* The contents as a string, valid until more is added. */
const char *buffer_text(const Buffer *buffer);

#endif
