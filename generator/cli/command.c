#include "cli/command.h"

#include <ctype.h>
#include <string.h>

#include "base/buffer.h"
#include "base/pool.h"
#include "problem/shape.h"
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

/* Three or more sizes in a row make a range. */
static const char *sizes(const Request *request) {
    const Spec *specs = request->specs;
    int excess = transform_size_near(specs->problem.transform, 2) - 2;
    Buffer text = {0};
    for (int first = 0, last = 0; first < request->count; first = ++last) {
        while (last + 1 < request->count &&
               specs[last + 1].problem.size - excess == 2 * (specs[last].problem.size - excess))
            last++;
        buffer_printf(&text, "%s%d", first ? "," : "", specs[first].problem.size);
        if (last > first)
            buffer_printf(&text, "%s%d", last > first + 1 ? ".." : ",", specs[last].problem.size);
    }
    return buffer_text(&text);
}

static const char *band(Band range) {
    return range.given ? pool_format("%d..%d", range.first, range.last) : NULL;
}

/* NULL for the default, which is the first word. */
static const char *word(const char *const *words, unsigned index) {
    return index ? words[index] : NULL;
}

static const char *template_name(const char *name) {
    const char *const *builtins = loader_template_names();
    int index = words_find(builtins, name);
    if (index >= 0)
        return strcmp(builtins[index], "c") == 0 ? NULL : builtins[index];
    return strchr(name, '/') ? strrchr(name, '/') + 1 : name;
}

const char *command_text(const Request *request, const Arguments *arguments) {
    const Spec *spec = request->specs;
    bool usual_layout =
        spec->problem.layout == LAYOUT_INTERLEAVED || spec->problem.layout == LAYOUT_PACKED;
    bool usual_norm = spec->problem.norm == NORM_NONE && !problem_is_fixed(&spec->problem);
    const char *values[OPTION_END] = {
        [OPTION_SIZE] = sizes(request),
        [OPTION_TRANSFORM] = word(transform_words, spec->problem.transform),
        [OPTION_TYPE] = word(type_words, spec->problem.type),
        [OPTION_NORM] = usual_norm ? NULL : word(norm_words, spec->problem.norm),
        [OPTION_LAYOUT] = usual_layout ? NULL : word(layout_words, spec->problem.layout),
        [OPTION_INPUTS] = band(spec->problem.inputs),
        [OPTION_BINS] = band(spec->problem.bins),
        [OPTION_VARIANT] =
            spec->settings.algorithm == AMQFT ? pool_format("%d", spec->settings.variant) : NULL,
        [OPTION_ALGORITHM] = word(algorithm_words, spec->settings.algorithm),
        [OPTION_SIMD] = word(simd_words, spec->settings.simd),
        [OPTION_KERNEL] =
            arguments->values[OPTION_KERNEL] ? pool_format("%d", spec->settings.kernel) : NULL,
        [OPTION_CONSTANTS] = word(constants_words, spec->settings.constants),
        [OPTION_NAME] = arguments->values[OPTION_NAME],
        [OPTION_TEMPLATE] = template_name(request->template_name),
    };
    Buffer text = {0};
    buffer_printf(&text, "amqft-gen");
    for (OptionId option = 0; option < OPTION_DEFINE; option++) {
        const char *value = options[option].value ? values[option] : arguments->values[option];
        if (value)
            buffer_printf(&text, " %s", option_name(option));
        if (value && *value)
            buffer_printf(&text, "%c%s", options[option].optional ? '=' : ' ', quoted(value));
    }
    for (const char *const *definition = request->definitions; *definition; definition++)
        buffer_printf(&text, " -D %s", quoted(*definition));
    return buffer_text(&text);
}
