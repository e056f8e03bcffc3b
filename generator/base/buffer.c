#include "base/buffer.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/pool.h"

enum { SPARE_BYTES = 1024 };

/* Lengthens the text and returns the new room. The pool's zeros end the string. */
static char *extend(Buffer *buffer, size_t length) {
    buffer->length += length;
    if (buffer->length >= buffer->capacity) {
        buffer->capacity = buffer->length + SPARE_BYTES;
        buffer->bytes = pool_reserve(buffer->bytes, buffer->capacity, 1);
    }
    return buffer->bytes + buffer->length - length;
}

void buffer_add(Buffer *buffer, const char *bytes, size_t length) {
    memcpy(extend(buffer, length), bytes, length);
}

void buffer_printf(Buffer *buffer, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    ENSURE(length >= 0);
    va_start(arguments, format);
    (void)vsnprintf(extend(buffer, (size_t)length), (size_t)length + 1, format, arguments);
    va_end(arguments);
}

const char *buffer_text(const Buffer *buffer) {
    return buffer->bytes ? buffer->bytes : "";
}
