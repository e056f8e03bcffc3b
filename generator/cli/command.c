#include "cli/command.h"

#include <ctype.h>
#include <string.h>

#include "base/buffer.h"
#include "base/pool.h"
#include "cli/any.h"
#include "cli/sizes.h"
#include "cli/stack.h"
#include "cli/taps_file.h"
#include "cli/window_file.h"
#include "render/loader.h"
#include "render/words.h"

static bool is_among(char letter, const char *marks) {
    return isalnum((unsigned char)letter) || strchr(marks, letter);
}

/* One word for the shell. Whatever could mean something inside a comment is spelt in octal, so
   the command reaches the reader unchanged in every language. */
static const char *quoted(const char *word) {
    static const char *const harmless = " _-+=.,:;/@%#&<>()[]{}|^~!$\"`";
    bool bare = true;
    bool plain = true;
    for (const char *letter = word; *letter; letter++) {
        bare &= is_among(*letter, "_-+=.,:/@");
        plain &= is_among(*letter, harmless);
    }
    if (plain)
        return bare ? word : pool_format("'%s'", word);
    Buffer text = {0};
    for (; *word; word++) {
        if (is_among(*word, harmless))
            buffer_add(&text, word, 1);
        else
            buffer_printf(&text, "\\%03o", (unsigned char)*word);
    }
    return pool_format("$'%s'", buffer_text(&text));
}

static const char *band(Band range) {
    return range.given ? pool_format("%d..%d", range.first, range.last) : NULL;
}

/* NULL for the default, which is the first word. */
static const char *word(const char *const *words, unsigned index) {
    return index ? words[index] : NULL;
}

static const char *number(int value) {
    return value ? pool_format("%d", value) : NULL;
}

static const char *without_folders(const char *path) {
    return path && strchr(path, '/') ? strrchr(path, '/') + 1 : path;
}

/* A file whose name could be a count keeps a folder. */
static const char *taps_text(const char *given) {
    const char *name = without_folders(given);
    return name != given && taps_are_counted(name) ? pool_format("./%s", name) : name;
}

static const char *template_name(const char *name) {
    const char *const *builtins = loader_template_names();
    int index = words_find(builtins, name);
    if (index >= 0)
        return strcmp(builtins[index], "c") == 0 ? NULL : builtins[index];
    return without_folders(name);
}

static const char *sizes_of(const char *given, Transform transform) {
    const char *listed = any_listed_sizes(given);
    if (!listed)
        return "any";
    return pool_format("%s%s", sizes_text(sizes_read(listed, transform), transform),
                       any_is_listed(given) ? ",any" : "");
}

/* Spells the values in one way, and drops defaults. */
static void normalize(const char **values, const Spec *spec) {
    const Problem *problem = &spec->problem;
    const Settings *settings = &spec->settings;
    bool usual_layout = problem->layout == LAYOUT_INTERLEAVED || problem->layout == LAYOUT_PACKED ||
                        (problem->power && problem->transform == RDFT);
    bool usual_norm = problem->norm == NORM_NONE && !problem_is_fixed(problem);
    values[OPTION_SIZE] = sizes_of(values[OPTION_SIZE], problem->transform);
    values[OPTION_TRANSFORM] = word(transform_words, problem->transform);
    values[OPTION_TYPE] = word(type_words, problem->type);
    values[OPTION_NORM] = usual_norm ? NULL : word(norm_words, problem->norm);
    values[OPTION_LAYOUT] = usual_layout ? NULL : word(layout_words, problem->layout);
    values[OPTION_INPUTS] = band(problem->inputs);
    values[OPTION_BINS] = band(problem->bins);
    values[OPTION_STRIDE] = problem->stride > 1 ? number(problem->stride) : NULL;
    values[OPTION_DISTANCE] = number(problem->distance);
    values[OPTION_INPUT_TYPE] = word(cell_type_words, problem->input_type);
    values[OPTION_OUTPUT_TYPE] = word(cell_type_words, problem->output_type);
    values[OPTION_STACK] = settings->stack_given ? stack_text(settings->stack) : NULL;
    values[OPTION_VARIANT] = number(settings->variant);
    values[OPTION_ALGORITHM] = word(algorithm_words, settings->algorithm);
    values[OPTION_KERNEL] = number(settings->kernel);
    values[OPTION_CONSTANTS] = word(constants_words, settings->constants);
    if (values[OPTION_OPTIMIZE])
        values[OPTION_OPTIMIZE] = word(goal_words, settings->goal);
    if (values[OPTION_SIMD])
        values[OPTION_SIMD] = simd_words[settings->simd];
}

const char *command_text(const Request *request, const Arguments *arguments) {
    Arguments shown = *arguments;
    /* The functions of an interface, or of a list of transforms, differ in more than their size. */
    if (request->family_count == 1)
        normalize(shown.values, request->specs);
    shown.values[OPTION_WINDOW] = window_option_text(request->specs->problem.window);
    shown.values[OPTION_TAPS] = taps_text(arguments->values[OPTION_TAPS]);
    shown.values[OPTION_API] = without_folders(arguments->values[OPTION_API]);
    shown.values[OPTION_TEMPLATE] = template_name(request->template_name);
    Buffer text = {0};
    buffer_printf(&text, "amqft-gen");
    for (OptionId option = 0; option < OPTION_DEFINE; option++) {
        const char *value = shown.values[option];
        if (value)
            buffer_printf(&text, " %s", option_name(option));
        if (value && *value)
            buffer_printf(&text, "%c%s", options[option].optional ? '=' : ' ', quoted(value));
    }
    for (const char *const *definition = request->definitions; *definition; definition++)
        buffer_printf(&text, " -D %s", quoted(*definition));
    return buffer_text(&text);
}
