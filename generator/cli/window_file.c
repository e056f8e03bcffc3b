/* Numbers stand between line ends, blanks, semicolons and commas. A comma may also be a decimal
   mark, which only the file as a whole can tell. */
#include "cli/window_file.h"

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/buffer.h"
#include "base/pool.h"
#include "render/words.h"

enum { MOST_BYTES = 1 << 27, MOST_VALUES = 4 * MAX_SIZE, LONGEST_QUOTE = 40 };

#define DIGITS "0123456789"
/* Brackets and quotes surround the numbers of JSON, NumPy, C and spreadsheets. */
#define BLANKS " \t\f\v\032;\"'[]{}"

/* Text between blanks, which may have commas in it. */
typedef struct {
    char *text;
    int line;
} Field;

typedef struct {
    Field *fields;
    int count;
    int title;            /* the last line of it, or 0 */
    bool other_separator; /* the data has a semicolon, a tab or quotes */
} Fields;

/* The next character of UTF-16 or UTF-8. Of the latter only the few that matter are decoded. */
static unsigned next_character(const unsigned char *bytes, size_t left, int order, size_t *used) {
    static const struct {
        const char *bytes;
        unsigned character;
    } known[] = {{"\xEF\xBB\xBF", 0xFEFF}, {"\xE2\x88\x92", 0x2212}, {"\xC2\xA0", 0xA0}};
    *used = order && left > 1 ? 2 : 1;
    if (*used == 2)
        return order > 0 ? bytes[0] * 256U + bytes[1] : bytes[1] * 256U + bytes[0];
    for (int i = 0; i < COUNT_OF(known) && *bytes > 127; i++) {
        size_t length = strlen(known[i].bytes);
        if (left >= length && memcmp(bytes, known[i].bytes, length) == 0) {
            *used = length;
            return known[i].character;
        }
    }
    return *bytes;
}

/* ASCII with "\n" for every line end, and "?" for what has no place in a number. */
static char *as_ascii(const char *bytes, size_t length) {
    int order = length < 2 ? 0 : !memcmp(bytes, "\xFE\xFF", 2) - !memcmp(bytes, "\xFF\xFE", 2);
    char *text = NEW(char, length + 1);
    char *end = text;
    unsigned before = 0;
    for (size_t at = 0, used = 0; at < length; at += used) {
        unsigned c = next_character((const unsigned char *)bytes + at, length - at, order, &used);
        if (c == '\r' || (c == '\n' && before != '\r'))
            *end++ = '\n';
        else if (c == 0xFEFF || c == 0xA0)
            *end++ = ' ';
        else if (c == 0x2212)
            *end++ = '-';
        else if (c != '\n')
            *end++ = (char)(c && c < 127 && (c >= ' ' || strchr(BLANKS, (int)c)) ? c : '?');
        before = c;
    }
    return text;
}

/* Whether so many characters are a number, with or without C's suffix for float. */
static bool read_value(const char *text, size_t length, double *value) {
    char *end = NULL;
    *value = strtod(text, &end);
    return end > text && (end == text + length || (end + 1 == text + length && *end == 'f'));
}

/* A title has words, and no more numbers than words. A number with a slip in it is none, nor is
   a line that starts with a fraction. */
static bool is_title(const char *line) {
    int numbers = 0;
    int words = 0;
    bool named = false;
    for (size_t length; *(line += strspn(line, BLANKS ",")); line += length) {
        double value = 0;
        length = strcspn(line, BLANKS ",");
        bool number = read_value(line, length, &value);
        if (number && numbers + words == 0 && value != round(value))
            return false;
        numbers += number;
        words += !number;
        named |= !number && !isdigit((unsigned char)line[strspn(line, "+-.")]);
    }
    return named && words >= numbers;
}

static void drop_comment(char *line) {
    line[strcspn(line, "#")] = '\0';
    char *slashes = strstr(line, "//");
    if (slashes)
        *slashes = '\0';
    if (line[strspn(line, " \t")] == '%')
        *line = '\0';
}

static Fields split(char *text) {
    Fields all = {0};
    for (int number = 1; text && all.count <= MOST_VALUES; number++) {
        char *line = text;
        text = strchr(line, '\n');
        if (text)
            *text++ = '\0';
        drop_comment(line);
        if (all.count == 0 && is_title(line)) {
            all.title = number;
            continue;
        }
        all.other_separator |= strpbrk(line, ";\t\"") != NULL;
        char *rest = NULL;
        for (char *field = strtok_r(line, BLANKS, &rest); field && all.count <= MOST_VALUES;
             field = strtok_r(NULL, BLANKS, &rest))
            if (field[strspn(field, ",")])
                *APPEND(all.fields, all.count) = (Field){field, number};
    }
    return all;
}

/* The digits after the comma, if the field could be one number with a decimal comma. */
static const char *comma_fraction(const char *text) {
    text += *text == '-' || *text == '+';
    const char *comma = text + strspn(text, DIGITS);
    bool fits = comma > text && *comma == ',' && isdigit((unsigned char)comma[1]) &&
                !strpbrk(comma + 1, ",.");
    return fits ? comma + 1 : NULL;
}

static const char *fault_at(Field field, const char *what) {
    return pool_format("line %d: '%.*s' %s", field.line, LONGEST_QUOTE, field.text, what);
}

/* Turns decimal commas into points, where nothing else can be meant. */
static const char *settle_commas(const Fields *all) {
    const Field *first = NULL;
    bool points = false;
    bool sure = all->other_separator;
    bool thousands = true;
    for (int i = 0; i < all->count; i++) {
        const char *text = all->fields[i].text;
        const char *fraction = comma_fraction(text);
        if (!fraction && strchr(text, ','))
            return NULL; /* they separate */
        points |= strchr(text, '.') != NULL;
        /* A table of pairs has no single number, and no whole number is written so. */
        bool below_one = text[strspn(text, "+-")] == '0';
        sure |=
            !fraction || (fraction[0] == '0' && fraction[1]) || (below_one && strlen(fraction) > 3);
        thousands &= !fraction || (strlen(fraction) == 3 && !below_one);
        first = first || !fraction ? first : &all->fields[i];
    }
    if (first && (points || thousands || !sure))
        return fault_at(*first, "is ambiguous: write a decimal point, or a blank after a comma "
                                "between two numbers");
    for (int i = 0; first && i < all->count; i++) {
        char *comma = strchr(all->fields[i].text, ',');
        if (comma)
            *comma = '.';
    }
    return NULL;
}

static const char *add_values(Field field, Window *window) {
    char *rest = NULL;
    for (char *text = strtok_r(field.text, ",", &rest); text; text = strtok_r(NULL, ",", &rest)) {
        Field one = {text, field.line};
        double value = 0;
        if (!read_value(text, strlen(text), &value))
            return fault_at(one, "is not a number");
        if (!isfinite(value))
            return fault_at(one, "is not finite");
        if (text > field.text && text[0] == '0' && isdigit((unsigned char)text[1]))
            return fault_at(one, "follows a comma that is ambiguous; write a decimal point");
        if (window->count == MOST_VALUES)
            return fault_at(one, "is past the end of the longest window");
        window->lines = pool_reserve(window->lines, (size_t)window->count + 1, sizeof(int));
        window->lines[window->count] = field.line;
        *APPEND(window->values, window->count) = value;
    }
    return NULL;
}

const char *window_parse(const char *bytes, size_t length, Window *window) {
    char *text = as_ascii(bytes, length);
    Fields all = split(text);
    const char *fault = all.count   ? settle_commas(&all)
                        : all.title ? "line 1: no line has only numbers"
                                    : "line 1: the file has no numbers";
    window->title = all.title;
    for (int i = 0; i < all.count && !fault; i++)
        fault = add_values(all.fields[i], window);
    pool_free(all.fields);
    pool_free(text);
    return fault;
}

static Buffer read_file(const char *path) {
    FILE *file = fopen(path, "rb");
    if (!file && errno == ENOENT && !strpbrk(path, "./"))
        refuse("--window does not take '%s'%s; use %s, or a file of numbers", path,
               words_suggestion(window_words, path, ""), words_join(window_words, ", ", ", "));
    if (!file)
        fail("cannot read the window %s: %s", path, strerror(errno));
    Buffer contents = {0};
    char block[BUFSIZ];
    while (!feof(file) && !ferror(file) && contents.length <= MOST_BYTES)
        buffer_add(&contents, block, fread(block, 1, sizeof block, file));
    int error = ferror(file) ? errno : 0;
    (void)fclose(file);
    if (error)
        fail("cannot read the window %s: %s", path, strerror(error));
    if (contents.length > MOST_BYTES)
        refuse("%s is too large for a window: the limit is %d MiB", path, MOST_BYTES >> 20);
    return contents;
}

/* Fused code divides weights by each other, and the quotients must fit the type. */
static void drop_negligible(Window *window, Type type) {
    double largest = 0;
    for (int n = 0; n < window->count; n++)
        largest = fmax(largest, fabs(window->values[n]));
    for (int n = 0; n < window->count; n++)
        if (fabs(window->values[n]) < ldexp(largest, type == TYPE_DOUBLE ? -300 : -40))
            window->values[n] = 0;
}

const Window *window_load(const char *word_or_path, Type type) {
    Window *window = NEW(Window, 1);
    int kind = words_find(window_words, word_or_path);
    if (kind >= 0) {
        *window = (Window){.kind = (WindowKind)kind, .name = window_words[kind]};
        return window;
    }
    const char *slash = strrchr(word_or_path, '/');
    *window = (Window){WINDOW_FILE, slash ? slash + 1 : word_or_path, .path = word_or_path};
    Buffer contents = read_file(window->path);
    const char *fault = window_parse(buffer_text(&contents), contents.length, window);
    if (fault)
        refuse("%s, %s", window->path, fault);
    drop_negligible(window, type);
    return window;
}
