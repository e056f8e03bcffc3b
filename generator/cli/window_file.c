#include "cli/window_file.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#include "base/buffer.h"
#include "base/pool.h"
#include "cli/number_file.h"
#include "render/words.h"

/* Beyond it, the Bessel function overflows in SciPy. */
enum { LARGEST_BETA = 700 };

static bool is_file(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && !S_ISDIR(status.st_mode);
}

/* The kind that the text names before any colon, or -1. */
static int kind_named(const char *text) {
    const char *word = pool_format("%.*s", (int)strcspn(text, ":"), text);
    return strcasecmp(word, "hanning") == 0 ? WINDOW_HANN : words_find(window_words, word);
}

/* A file goes before every name but those of release 1.0.0, so that new names hide no file. */
static bool is_named(const char *text) {
    int kind = kind_named(text);
    return kind >= 0 && ((kind <= WINDOW_VORBIS && !strchr(text, ':')) || !is_file(text));
}

/* The parts between commas, ended by NULL. A file's name may have commas too. */
static const char **items_of(const char *value) {
    const char **items = NULL;
    int count = 0;
    const char *ends = is_file(value) ? "" : ",";
    for (const char *at = value;; at++) {
        at += count ? strspn(at, " ") : 0;
        int length = (int)strcspn(at, ends);
        *APPEND(items, count) = pool_format("%.*s", length, at);
        at += length;
        if (!*at)
            break;
    }
    *APPEND(items, count) = NULL;
    return items;
}

/* The fewest digits that read back as the same number. */
static const char *shortest(double value) {
    const char *text = pool_format("%.15g", value);
    return strtod(text, NULL) == value ? text : pool_format("%.17g", value);
}

/* Reads ":BETA" or ":ALPHA", and returns what follows. */
static const char *read_parameter(const char *text, const char *rest, Window *window) {
    bool tukey = window->kind == WINDOW_TUKEY;
    char *end = NULL;
    double value = *rest ? strtod(rest + 1, &end) : 0;
    bool given = end && end > rest + 1;
    if (tukey && !given) {
        window->parameter = 0.5; /* as in SciPy */
        return rest;
    }
    if (!given || !(value >= 0 && value <= (tukey ? 1 : LARGEST_BETA)))
        refuse("--window %s needs %s from 0 to %d, as in %s:%s", text,
               tukey ? "an alpha" : "a beta", tukey ? 1 : LARGEST_BETA, window_words[window->kind],
               tukey ? "0.25" : "8.6");
    window->parameter = fabs(value);
    return end;
}

static Window named_window(const char *text, Type type) {
    Window window = {.kind = (WindowKind)kind_named(text), .least = negligible_share(type)};
    const WindowForm *form = window_form(window.kind);
    const char *rest = text + strcspn(text, ":");
    window.name = window_words[window.kind];
    if (form->parameter) {
        rest = read_parameter(text, rest, &window);
        window.name = pool_format("%s:%s", window.name, shortest(window.parameter));
    }
    if (*rest && strcasecmp(rest, ":symmetric") != 0)
        refuse("--window %s has '%s' at its end; write %s or %s:symmetric", text, rest, window.name,
               window.name);
    window.symmetric = *rest && form->periodic;
    if (window.symmetric)
        window.name = pool_format("%s:symmetric", window.name);
    return window;
}

/* Other ways to read the table, for the message about a wrong count. */
static void add_doubts(Window *window, const NumberTable *table, int numbers) {
    WindowDoubt *doubt = window->doubts;
    if (numbers > table->count)
        *doubt++ = (WindowDoubt){
            numbers, pool_format("the table is ambiguous: it may be an index beside %d weights, or "
                                 "%d weights in rows; for those, write one on each line",
                                 table->count, numbers)};
    if (table->rows > 1 && table->columns > 1 && !table->ragged) {
        *doubt++ = (WindowDoubt){table->rows, "if one column holds the weights, remove the others"};
        *doubt++ = (WindowDoubt){table->columns, "if one row holds the weights, remove the others"};
    } else if (table->values[0] == 0 && numbers == table->count) {
        *doubt++ = (WindowDoubt){table->count - 1,
                                 "the first 0 may be a weight, or the heading that pandas writes; "
                                 "if it is that, remove it"};
    }
    if (table->title)
        *doubt =
            (WindowDoubt){table->count + 1,
                          pool_format("line %d is no number, and counts as a title", table->title)};
}

static Window file_window(const char *path, Type type) {
    struct stat status;
    const char *word = pool_format("%.*s", (int)strcspn(path, ":"), path);
    if (stat(path, &status) != 0 && !strpbrk(word, "./"))
        refuse("--window does not take '%s'%s; use %s, or a file of numbers", path,
               words_suggestion(window_words, word, ""), words_join(window_words, ", ", ", "));
    NumberTable table = number_file_read(path, "the window");
    int numbers = table.count;
    if (table.pairs)
        refuse("%s, line %d: the numbers are complex, but a window is real", path, table.lines[0]);
    /* Two long rows that start with 0 and 1 are more likely the halves of a window. */
    while (number_table_has_index(&table) &&
           (table.rows > 2 || table.columns == 2 || table.indexed))
        number_table_drop_index(&table);
    if (table.count < numbers && table.columns > 1)
        refuse("%s, line %d: the table is ambiguous: it may be an index beside %d windows, or %d "
               "weights in rows; write one weight on each line",
               path, table.lines[0], table.columns, numbers);
    number_table_settle(&table, path, type);
    const char *slash = strrchr(path, '/');
    Window window = {.kind = WINDOW_FILE,
                     .name = slash ? slash + 1 : path,
                     .path = path,
                     .values = table.values,
                     .lines = table.lines,
                     .count = table.count,
                     .title = table.title};
    add_doubts(&window, &table, numbers);
    return window;
}

const Window *window_load(const char *value, Type type) {
    const Window *first = NULL;
    const Window **link = &first;
    for (const char **item = items_of(value); *item; item++) {
        Window *window = NEW(Window, 1);
        *window = is_named(*item) ? named_window(*item, type) : file_window(*item, type);
        *link = window;
        link = &window->next;
    }
    return first && (first->next || first->kind != WINDOW_NONE) ? first : NULL;
}

bool window_is_builtin(const char *value) {
    const char **item = items_of(value);
    while (*item && is_named(*item))
        item++;
    return !*item;
}

const char *window_option_text(const Window *window) {
    Buffer text = {0};
    /* A file that is called like a built-in window must not pass for it. */
    for (const Window *axis = window; axis; axis = axis->next)
        buffer_printf(&text, "%s%s%s", axis->path && kind_named(axis->name) >= 0 ? "./" : "",
                      axis->name, axis->next ? "," : "");
    return window ? buffer_text(&text) : NULL;
}
