#include "cli/number_text.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/pool.h"

typedef enum { BYTES, UTF16_BIG, UTF16_LITTLE } Encoding;

/* UTF-16 without its mark shows in the zeros beside its first characters. */
static Encoding encoding_of(const char *bytes, size_t length) {
    bool even = length >= 4 && length % 2 == 0;
    if (length >= 2 && memcmp(bytes, "\xFE\xFF", 2) == 0)
        return UTF16_BIG;
    if (length >= 2 && memcmp(bytes, "\xFF\xFE", 2) == 0)
        return UTF16_LITTLE;
    if (even && !bytes[0] && bytes[1] && !bytes[2] && bytes[3])
        return UTF16_BIG;
    return even && bytes[0] && !bytes[1] && bytes[2] && !bytes[3] ? UTF16_LITTLE : BYTES;
}

/* Of UTF-8, only the few characters that matter are decoded. */
static unsigned next_character(const unsigned char *bytes, size_t left, Encoding encoding,
                               size_t *used) {
    static const struct {
        const char *bytes;
        unsigned character;
    } known[] = {{"\xEF\xBB\xBF", 0xFEFF}, {"\xE2\x88\x92", 0x2212}, {"\xC2\xA0", 0xA0}};
    *used = encoding != BYTES && left > 1 ? 2 : 1;
    if (*used == 2)
        return encoding == UTF16_BIG ? bytes[0] * 256U + bytes[1] : bytes[1] * 256U + bytes[0];
    for (int i = 0; i < COUNT_OF(known) && *bytes > 127; i++) {
        size_t length = strlen(known[i].bytes);
        if (left >= length && memcmp(bytes, known[i].bytes, length) == 0) {
            *used = length;
            return known[i].character;
        }
    }
    return *bytes;
}

static char plain_character(unsigned c) {
    if (c == 0xFEFF || c == 0xA0 || c == '\f' || c == '\v' || c == '\032')
        return ' ';
    if (c == 0x2212)
        return '-';
    return (char)(c == '\t' || (c >= ' ' && c < 127) ? c : '?');
}

/* A tenth of random bytes are control characters. Text has no zero, and hardly any of the rest. */
static char *as_ascii(const char *bytes, size_t length) {
    Encoding encoding = encoding_of(bytes, length);
    char *text = NEW(char, length + 1);
    char *end = text;
    size_t controls = 0;
    unsigned before = 0;
    for (size_t at = 0, used = 0; at < length; at += used) {
        unsigned c =
            next_character((const unsigned char *)bytes + at, length - at, encoding, &used);
        if (c == '\r' || (c == '\n' && before != '\r'))
            *end++ = '\n';
        else if (c != '\n')
            *end++ = plain_character(c);
        if (c < ' ' && !isspace((int)c) && c != '\032')
            controls += c ? 1 : length;
        before = c;
    }
    return controls > length / 64 ? NULL : text;
}

void number_text_blank(char *start, const char *end) {
    for (; start < end; start++)
        if (*start != '\n')
            *start = ' ';
}

int number_text_line(const char *text, const char *at) {
    int line = 1;
    for (; text < at; text++)
        line += *text == '\n' || *text == END_OF_LINE;
    return line;
}

/* A spreadsheet's cell in error must not pass for a comment. */
static bool is_failed_cell(const char *text) {
    static const char *const cells[] = {"#N/A", "#DIV/0!", "#VALUE!", "#NUM!", "#REF!", "#NAME?"};
    for (int i = 0; i < COUNT_OF(cells); i++)
        if (strncmp(text, cells[i], strlen(cells[i])) == 0)
            return true;
    return false;
}

static void drop_comments(char *text) {
    bool first = true; /* on its line */
    bool closed = true;
    for (char *at = text, *next; *at; at = next) {
        next = at + 1;
        if (*at == '"') {
            char *quote = next + strcspn(next, "\"\n");
            next = *quote == '"' ? quote + 1 : next;
        } else if (closed && at[0] == '/' && at[1] == '*') {
            char *end = at + 2;
            while (*end && !(end[0] == '*' && end[1] == '/'))
                end++;
            closed = *end;
            if (closed)
                number_text_blank(at, next = end + 2);
        } else if ((*at == '#' && !is_failed_cell(at)) || (at[0] == '/' && at[1] == '/') ||
                   (*at == '%' && first)) {
            number_text_blank(at, next = at + strcspn(at, "\n"));
        }
        first = *at == '\n' || (first && isblank((unsigned char)*at));
    }
}

char *number_text_decode(const char *bytes, size_t length) {
    char *text = as_ascii(bytes, length);
    if (text)
        drop_comments(text);
    return text;
}

size_t number_text_read(const char *text, double *value) {
    static const char *const suffixes[] = {"_f32", "_f64", "f32", "f64", "f", "F", "L", "u", "U"};
    char *end = NULL;
    *value = isspace((unsigned char)*text) ? 0 : strtod(text, &end);
    if (!end || end == text)
        return 0;
    size_t length = (size_t)(end - text);
    char copy[64] = {0};
    if (tolower((unsigned char)*end) == 'd' && length < sizeof copy / 2) {
        strncpy(copy, text, sizeof copy - 1);
        copy[length] = 'e';
        *value = strtod(copy, &end);
        return (size_t)(end - copy);
    }
    for (int i = 0; i < COUNT_OF(suffixes); i++)
        if (strncmp(end, suffixes[i], strlen(suffixes[i])) == 0)
            return length + strlen(suffixes[i]);
    return length;
}

Census number_text_census(const char *line) {
    Census census = {0};
    for (size_t length; (length = strcspn(line += strspn(line, BLANKS ","), BLANKS ",\n"));
         line += length) {
        double value = 0;
        bool number = number_text_read(line, &value) == length;
        census.fraction_first |=
            number && census.numbers + census.words == 0 && value != round(value);
        census.numbers += number;
        census.words += !number;
        census.named |= !number && !isdigit((unsigned char)line[strspn(line, "+-.(")]);
    }
    return census;
}
