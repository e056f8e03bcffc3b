#include "cli/number_list.h"

#include <ctype.h>
#include <string.h>

#include "base/pool.h"
#include "cli/number_text.h"

enum { DEEPEST = 8 };

/* From an opening bracket to just past the closing one. */
typedef struct {
    char *start, *end;
} Span;

static bool is_in(char c, const char *set) {
    return c && strchr(set, c);
}

static bool has_any(Span span, const char *set) {
    while (span.start < span.end && !is_in(*span.start, set))
        span.start++;
    return span.start < span.end;
}

/* What stands before single numbers and leaves their values alone. */
static void drop_casts(char *text) {
    static const char *const casts[] = {"np.float64", "np.float32",    "np.int64",  "np.int32",
                                        "np.int16",   "np.complex128", "(float)",   "(double)",
                                        "(short)",    "(int16_t)",     "(int32_t)", "(float32_t)",
                                        "(q15_t)",    "(q31_t)"};
    for (char *at = text; (at = strpbrk(at, "n(")); at++)
        for (int i = 0; i < COUNT_OF(casts); i++)
            if (strncmp(at, casts[i], strlen(casts[i])) == 0)
                number_text_blank(at, at + strlen(casts[i]));
}

/* R starts each line with the place of its first number, pandas ends with the type, and
   Markdown has fences. */
static void drop_margins(char *text) {
    for (char *line = text, *end; *line; line = end + (*end != '\0')) {
        end = line + strcspn(line, "\n");
        char *at = line + strspn(line, " ");
        char *close = *at == '[' ? at + 1 + strspn(at + 1, DIGITS) : at;
        if (close > at + 1 && close[0] == ']' && close[1] == ' ' &&
            is_in(close[1 + strspn(close + 1, " ")], DIGITS "-"))
            number_text_blank(at, close + 1);
        if (strncmp(at, "dtype: ", 7) == 0 || strncmp(at, "Name: ", 6) == 0 ||
            strncmp(at, "```", 3) == 0)
            number_text_blank(at, end);
    }
}

/* Whether the first thing in these brackets is a number. Round ones need a comma after it. */
static bool opens_list(const char *at) {
    bool round = *at == '(';
    for (int depth = 0; depth < DEEPEST && is_in(*at, round ? "(" : "[{("); depth++)
        at += 1 + strspn(at + 1, " \t\n\"'");
    double value = 0;
    size_t length = number_text_read(at, &value);
    return length && (round ? at[length] == ','
                            : !isalpha((unsigned char)*at) || is_in(at[length], " ,]}\n"));
}

static char *closing(char *at) {
    for (int depth = 0; *at; at++) {
        depth += is_in(*at, "[{(") - is_in(*at, "]})");
        if (depth == 0)
            return at + 1;
    }
    return NULL;
}

/* The first list from `at` on, which `openers` start. Lists that follow it directly are its rows.
 */
static Span next_list(char *at, const char *openers) {
    for (; *at && !(is_in(*at, openers) && opens_list(at)); at++) {
        char *quote = *at == '"' ? at + 1 + strcspn(at + 1, "\"\n") : at;
        at = *quote == '"' && isalpha((unsigned char)at[1]) ? quote : at;
    }
    Span span = {at, NULL};
    for (char *end; is_in(*at, openers) && opens_list(at) && (end = closing(at));
         at = end + strspn(end, " \t\n,;"))
        span.end = end;
    return span;
}

/* Such as the lengths in "w[4]" and "h[3][3]". */
static bool is_length(Span span) {
    return span.start + strspn(span.start, "[]" DIGITS) >= span.end;
}

/* Finds the list, and any second one. */
static void find_lists(char *text, Span found[2]) {
    for (const char *const *openers = (const char *const[]){"[{", "(", NULL};
         *openers && !found[0].end; openers++)
        for (Span span = next_list(text, *openers); span.end && !found[1].end;
             span = next_list(span.end, *openers))
            if (!is_length(span))
                found[found[0].end != NULL] = span;
}

/* Then the brackets are part of a title, or of a table. */
static bool has_numbers_outside(const char *text, const Span lists[2]) {
    char *rest = pool_format("%s", text);
    for (int i = 0; i < 2 && lists[i].end; i++)
        number_text_blank(rest + (lists[i].start - text), rest + (lists[i].end - text));
    bool found = false;
    for (const char *line = rest; line && !found; line = strchr(line + 1, '\n')) {
        Census census = number_text_census(line + (*line == '\n'));
        found = census.numbers && !census.words;
    }
    pool_free(rest);
    return found;
}

/* As in "[1 2 1] / 4" and "0.25 * np.array([1, 2, 1])". */
static bool is_operand(const char *text, Span list) {
    const char *after = list.end + strcspn(list.end, "*/+-^\"\n;");
    const char *before = list.start;
    while (before > text && !is_in(before[-1], "*/+-=:\"\n"))
        before--;
    bool arrow = before > text + 1 && before[-2] == '<';
    return is_in(*after, "*/+-^") || (before > text && is_in(before[-1], "*/+-") && !arrow);
}

/* Inner lists are rows, and so are the members of an object. Otherwise lines are, and MATLAB ends
   a row with a semicolon and continues one with dots. */
static void mark_rows(Span list, bool assigned, ListForm *form) {
    Span inside = {list.start + 1, list.end - 1};
    bool nested = has_any(inside, "[{(");
    bool keyed = *list.start == '{' && has_any(inside, ":");
    bool semicolons = has_any(inside, ";");
    form->commas_separate = !semicolons && !has_any(inside, "\"");
    form->flat = !nested && !keyed && !semicolons && has_any(inside, ",");
    bool continued = false;
    for (char *at = list.start; at < list.end; at++) {
        if (assigned && strncmp(at, "...", 3) == 0 && at[3 + strspn(at + 3, " ")] == '\n') {
            number_text_blank(at, at + 3);
            continued = true;
        } else if (*at == '\n' && (nested || continued)) {
            *at = END_OF_LINE;
            continued = false;
        } else if (is_in(*at, "]}") || (*at == ')' && !is_in(at[-1], "ij")) ||
                   (keyed && *at == ',') || (*at == ';' && *list.start == '[')) {
            *at = END_OF_ROW;
        } else if (is_in(*at, "()") || (keyed && *at == ':')) {
            *at = ' ';
        }
    }
}

const char *number_list_unwrap(char *text, ListForm *form) {
    drop_casts(text);
    drop_margins(text);
    Span lists[2] = {0};
    find_lists(text, lists);
    Span list = lists[0];
    if (!list.end || has_numbers_outside(text, lists))
        return NULL;
    int line = number_text_line(text, list.start);
    if (lists[1].end)
        return pool_format("line %d: there are two lists of numbers, this one and that on line %d, "
                           "and either may be meant; keep one",
                           number_text_line(text, lists[1].start), line);
    if (is_operand(text, list))
        return pool_format("line %d: the list is part of a formula; save its result", line);
    bool assigned = has_any((Span){text, list.start}, "=");
    number_text_blank(text, list.start);
    *list.end = '\0';
    mark_rows(list, assigned, form);
    return NULL;
}
