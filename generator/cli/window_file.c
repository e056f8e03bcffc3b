#include "cli/window_file.h"

#include "base/pool.h"
#include "render/words.h"

const Window *window_load(const char *word_or_path) {
    int kind = words_find(window_words, word_or_path);
    if (kind < 0)
        refuse("--window does not take '%s'", word_or_path);
    Window *window = NEW(Window, 1);
    *window = (Window){.kind = (WindowKind)kind, .name = window_words[kind]};
    return window;
}
