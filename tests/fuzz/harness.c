#include "fuzz/harness.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/pool.h"
#include "render/render.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static jmp_buf finished;

void fuzz_skip(void) {
    longjmp(finished, 1);
}

/* These take the place of base/message.c. Each message is formatted, to check its arguments. */
const char *message_program = "fuzzer";
static char message[512];

#define FORMAT_MESSAGE() \
    va_list arguments; \
    va_start(arguments, format); \
    (void)vsnprintf(message, sizeof message, format, arguments); \
    va_end(arguments)

void refuse(const char *format, ...) {
    FORMAT_MESSAGE();
    fuzz_skip();
}

void fail(const char *format, ...) {
    FORMAT_MESSAGE();
    if (strstr(format, "internal error") != format)
        fuzz_skip();
    (void)puts(message);
    (void)fflush(stdout);
    abort();
}

void warning(const char *format, ...) {
    FORMAT_MESSAGE();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    PoolMark mark = pool_mark();
    if (setjmp(finished) == 0) {
        const uint8_t *newline = memchr(data, '\n', size);
        size_t line = newline ? (size_t)(newline - data) + 1 : size;
        fuzz_input(memcpy(NEW(char, line + 1), data, line - (newline != NULL)),
                   (const char *)data + line, size - line);
    }
    render_close();
    pool_release(mark);
    return 0;
}
