/* Fuzzes the whole generator, at small sizes. An input's first line is a command line, cut at
   spaces. The word @ names a file that holds the rest, as a template or a window. No other file is
   read, and none is written. */
#include <string.h>
#include <unistd.h>

#include "fuzz/harness.h"

/* The headers of main.c declare the last three under their new names. */
int generator_main(int argc, char **argv);
#define main generator_main
#define stack_build build_if_small
#define pipeline_dump dump_if_small
#define output_write write_nothing
#include "main.c" /* NOLINT(bugprone-suspicious-include) */
#undef stack_build
#undef pipeline_dump

#include <stdlib.h>

#include "cli/window_file.h"
#include "render/words.h"

const Function *stack_build(const Request *request, int index, Spec *aimed);
const char *pipeline_dump(const Spec *spec, const char *pass);

enum { MOST_WORDS = 64, MOST_POINTS = 72, POINTS_PER_FUNCTION = 8 };

static int points_left;

static const Spec *if_small(const Spec *spec) {
    points_left -= spec->problem.size + POINTS_PER_FUNCTION;
    if (points_left < 0)
        fuzz_skip();
    return spec;
}

const Function *build_if_small(const Request *request, int index, Spec *aimed) {
    (void)if_small(&request->specs[index]);
    return stack_build(request, index, aimed);
}

const char *dump_if_small(const Spec *spec, const char *pass) {
    return pipeline_dump(if_small(spec), pass);
}

void write_nothing(const Output *outputs, int count, const char *const *inputs) {
    (void)outputs;
    (void)inputs;
    ENSURE(count <= MAX_OUTPUTS);
}

/* Returns the path of a file without a name that holds the text. */
static char *own_file(const char *text, size_t length) {
    static FILE *file;
    file = file ? file : tmpfile();
    if (!file || ftruncate(fileno(file), 0) != 0 ||
        pwrite(fileno(file), text, length, 0) != (ssize_t)length)
        abort();
    return pool_format("/dev/fd/%d", fileno(file));
}

static bool is_other_file(const char *value, const char *const *names, const char *own) {
    return value && strcmp(value, own) != 0 && words_find(names, value) < 0;
}

void fuzz_input(char *line, const char *rest, size_t length) {
    char *own = own_file(rest, length);
    char *words[MOST_WORDS + 1] = {own};
    int count = 1;
    for (char *word = strtok(line, " "); word && count < MOST_WORDS; word = strtok(NULL, " "))
        words[count++] = strcmp(word, "@") == 0 ? own : word;
    Arguments arguments = options_parse(count - 1, words + 1);
    const char *window = arguments.values[OPTION_WINDOW];
    if (is_other_file(arguments.values[OPTION_TEMPLATE], loader_template_names(), own) ||
        (window && strcmp(window, own) != 0 && !window_is_builtin(window)))
        return;
    points_left = MOST_POINTS;
    generator_main(count, words);
}
