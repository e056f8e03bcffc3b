#include "render/describe_window.h"

#include <ctype.h>

#include "base/buffer.h"
#include "base/pool.h"
#include "problem/window.h"

const char *harmless_name(const char *name) {
    char *copy = pool_format("%s", name);
    for (char *letter = copy; *letter; letter++)
        if (!isalnum((unsigned char)*letter) && *letter != '.' && *letter != '-')
            *letter = '_';
    return copy;
}

/* `length` says what L is, and `single` that it may be 1. */
static void add_window(Buffer *text, const Window *window, const char *length, bool single) {
    const WindowForm *form = window_form(window->kind);
    if (window->kind == WINDOW_FILE) {
        buffer_printf(text, "w(n) is number n, from 0, of the %d in %s", window->count,
                      harmless_name(window->name));
        return;
    }
    buffer_printf(text, "%s", window->name);
    if (window->kind != WINDOW_NONE)
        buffer_printf(text, ", with L %s%s", length, single ? " (for L = 1, w is 1)" : "");
    if (form->parameter)
        buffer_printf(text, " and %s = %.15g", form->parameter, window->parameter);
    buffer_printf(text, ":\nw(n) = ");
    for (const char *letter = form->formula; *letter; letter++)
        if (*letter == 'D')
            buffer_printf(text, window->symmetric ? "(L - 1)" : "L");
        else
            buffer_add(text, letter, 1);
}

const char *window_in_words(const Problem *problem) {
    const Window *window = problem->window;
    if (!window)
        return NULL;
    Buffer text = {0};
    if (problem_rank(problem) > 1 && !window->next) {
        bool single = false;
        for (int d = 0; d < problem_rank(problem); d++)
            single |= window_length(problem, d) == 1;
        add_window(&text, window, "the length of that axis", single);
        return buffer_text(&text);
    }
    for (int d = 0; window; window = window->next, d++) {
        int length = window_length(problem, d);
        if (problem_rank(problem) > 1)
            buffer_printf(&text, "%salong axis %d, ", d ? ";\n" : "", d);
        add_window(&text, window, pool_format("= %d", length), length == 1);
    }
    return buffer_text(&text);
}
