#include "render/encoding.h"

#include <lua.h>
#include <string.h>

#include "base/message.h"

#define BYTE_ORDER_MARK "\xef\xbb\xbf"

/* Lua source is mostly ASCII, so wide encodings show by their zero bytes, marked or not. */
static const char *wide_encoding(const char *bytes, size_t length) {
    size_t zeros = 0;
    for (size_t i = 0; i < length; i++)
        zeros += bytes[i] == 0;
    if (3 * zeros > 2 * length)
        return "UTF-32";
    if (4 * zeros > length || strncmp(bytes, "\xff\xfe", 2) == 0 ||
        strncmp(bytes, "\xfe\xff", 2) == 0)
        return "UTF-16";
    return NULL;
}

/* The bytes in a UTF-8 character, or 0 if none starts here. */
static int character_length(const unsigned char *text) {
    if (text[0] < 0x80)
        return 1;
    if (text[0] < 0xc2 || text[0] > 0xf4)
        return 0;
    int length = text[0] < 0xe0 ? 2 : text[0] < 0xf0 ? 3 : 4;
    for (int i = 1; i < length; i++)
        if ((text[i] & 0xc0) != 0x80)
            return 0;
    return length;
}

const char *encoding_check(const char *path, const char *bytes, size_t length) {
    if (*bytes == *LUA_SIGNATURE)
        fail("%s is a binary Lua chunk, or starts with an escape code; give plain source", path);
    const char *wide = wide_encoding(bytes, length);
    if (wide)
        fail("%s is in %s; save it as UTF-8", path, wide);
    int line = 1;
    for (size_t i = 0; i < length;) {
        const unsigned char *text = (const unsigned char *)bytes + i;
        if (*text == 0 || character_length(text) == 0)
            fail("%s:%d: byte 0x%02X is not UTF-8 text; if the file is in Latin-1 or another "
                 "code page, save it as UTF-8",
                 path, line, *text);
        line += *text == '\n';
        i += (size_t)character_length(text);
    }
    size_t mark = strlen(BYTE_ORDER_MARK);
    return strncmp(bytes, BYTE_ORDER_MARK, mark) == 0 ? bytes + mark : bytes;
}
