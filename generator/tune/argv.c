#include "tune/argv.h"

#include <ctype.h>
#include <string.h>

#include "base/buffer.h"
#include "base/pool.h"

void argv_add(Argv *argv, const char *word) {
    argv->list = pool_reserve(argv->list, (size_t)argv->count + 2, sizeof *argv->list);
    argv->list[argv->count++] = word;
    argv->list[argv->count] = NULL;
}

void argv_extend(Argv *argv, const Argv *more) {
    for (int i = 0; i < more->count; i++)
        argv_add(argv, more->list[i]);
}

static void add_option(Argv *argv, OptionId option, const char *value) {
    if (*value && (options[option].optional || strncmp(value, "--", 2) == 0)) {
        argv_add(argv, pool_format("--%s=%s", options[option].name, value));
        return;
    }
    argv_add(argv, option_name(option));
    if (*value)
        argv_add(argv, value);
}

void argv_add_options(Argv *argv, const Arguments *arguments) {
    for (OptionId option = 0; option < OPTION_END; option++)
        if (option != OPTION_DEFINE && arguments->values[option])
            add_option(argv, option, arguments->values[option]);
    for (const char **each = arguments->definitions; each && *each; each++)
        add_option(argv, OPTION_DEFINE, *each);
}

/* Reads one word, and returns the text after it. */
static const char *read_word(const char *text, Buffer *word, const char *name) {
    char quote = 0;
    for (; *text && (quote || !isspace((unsigned char)*text)); text++) {
        if (*text == '\\' && text[1] && (!quote || (quote == '"' && strchr("\"\\$`", text[1]))))
            buffer_add(word, ++text, 1);
        else if (*text == quote)
            quote = 0;
        else if (!quote && (*text == '"' || *text == '\''))
            quote = *text;
        else
            buffer_add(word, text, 1);
    }
    if (quote)
        refuse("%s has a %c that is never closed", name, quote);
    return text;
}

void argv_add_split(Argv *argv, const char *text, const char *name) {
    while (*(text += strspn(text, " \t\n\v\f\r"))) {
        Buffer word = {0};
        text = read_word(text, &word, name);
        argv_add(argv, buffer_text(&word));
    }
}

bool argv_is_bare(const char *word) {
    bool bare = *word != 0;
    for (const char *letter = word; *letter; letter++)
        bare = bare && (isalnum((unsigned char)*letter) || strchr("_-+=.,:/@", *letter));
    return bare;
}

static void add_quoted(Buffer *line, const char *word) {
    const char *quote = argv_is_bare(word) ? "" : "'";
    buffer_printf(line, "%s", quote);
    for (; *word; word++) {
        if (*word == '\'')
            buffer_printf(line, "'\\''");
        else
            buffer_add(line, word, 1);
    }
    buffer_printf(line, "%s", quote);
}

const char *argv_line(const Argv *argv) {
    Buffer line = {0};
    for (int i = 0; i < argv->count; i++) {
        buffer_printf(&line, "%s", i ? " " : "");
        add_quoted(&line, argv->list[i]);
    }
    return buffer_text(&line);
}
