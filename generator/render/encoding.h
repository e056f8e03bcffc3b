/* Templates are UTF-8. Any other encoding is named, never guessed at. */
#ifndef AMQFT_RENDER_ENCODING_H
#define AMQFT_RENDER_ENCODING_H

#include <stddef.h>

/* Fails unless the file's bytes, which a zero follows, are UTF-8 text. Returns the text without
   its byte-order mark. */
const char *encoding_check(const char *path, const char *bytes, size_t length);

#endif
