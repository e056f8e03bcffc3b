#include "cli/help.h"

#include <string.h>

#include "base/pool.h"
#include "pipeline.h"
#include "problem/window.h"
#include "render/loader.h"
#include "render/render.h"
#include "render/words.h"

enum { WIDTH = 80, HELP_COLUMN = 26 };

static const char *const purpose =
    "Prints the source code of a fast Fourier, cosine or sine transform of any size. By default "
    "it is a C99 function that works in place, and needs no library, no set-up call and no state.";

static const char *const statuses =
    "The exit status is 0 when all is done, 2 for a wrong command line, and 1 for any other "
    "failure. After a failure no file has changed, and nothing has been printed.";

static const struct {
    const char *purpose, *command;
} examples[] = {
    {"The complex FFT of 256 points, as void fft256(double *x)", "amqft-gen -N 256 > fft256.c"},
    {"The fastest code for the compiler's target, with a header",
     "amqft-gen -N 1024 --type float -O speed -o fft.c --header fft.h"},
    {"A real FFT with the results of NumPy's rfft",
     "amqft-gen -N 512 -t rfft --layout padded -o rfft.c"},
    {"The spectra of overlapping frames of a recording",
     "amqft-gen -N 400 -t rfft --window hann --out-of-place --batch --distance 160"},
    {"Small fixed-point code for a microcontroller",
     "amqft-gen -N 256 --type q15 -O size -o fft_q15.c"},
    {"The operation counts of all algorithms", "amqft-gen -N 8..256 -a all --count"},
};

/* "-N, --size N" or "--simd[=W]" */
static const char *usage(const Option *option) {
    const char *value = !option->value     ? ""
                        : option->optional ? pool_format("[=%s]", option->value)
                                           : pool_format(" %s", option->value);
    const char *letter = option->letter ? pool_format("-%c, ", option->letter) : "";
    return pool_format("%s--%s%s", letter, option->name, value);
}

static const char *explanation(const Option *option) {
    const char *const *words =
        option == &options[OPTION_DUMP] ? pipeline_pass_words() : option->words;
    if (!words)
        return option->help;
    return pool_format("%s %s: %s.", option->help, option->value, words_join(words, ", ", ", "));
}

/* Goes on from `column`, and starts further lines at `indent`. */
static void add_wrapped(Buffer *out, const char *text, int column, int indent) {
    while (*text) {
        int length = (int)strcspn(text, " ");
        if (column > indent && column + 1 + length > WIDTH) {
            buffer_printf(out, "\n");
            column = 0;
        }
        int spaces = column <= indent ? indent - column : 1;
        buffer_printf(out, "%*s%.*s", spaces, "", length, text);
        column += spaces + length;
        text += length + (text[length] == ' ');
    }
    buffer_printf(out, "\n");
}

static void print_text(Buffer *out) {
    buffer_printf(out, "Usage: amqft-gen -N SIZE [OPTION]...\n\n");
    add_wrapped(out, purpose, 0, 0);
    for (const Option *option = options; option < options + OPTION_END; option++) {
        if (option->heading)
            buffer_printf(out, "\n%s:\n", option->heading);
        int column = 2 + (int)strlen(usage(option));
        bool fits = column + 2 <= HELP_COLUMN;
        buffer_printf(out, "  %s%s", usage(option), fits ? "" : "\n");
        add_wrapped(out, explanation(option), fits ? column : 0, HELP_COLUMN);
    }
    buffer_printf(out, "\nExamples:\n");
    for (int i = 0; i < COUNT_OF(examples); i++)
        buffer_printf(out, "  # %s\n  %s\n\n", examples[i].purpose, examples[i].command);
    add_wrapped(out, statuses, 0, 0);
}

/* Marks that roff would turn into typographic ones, which no shell takes. */
static const char *roff(const char *text) {
    Buffer escaped = {0};
    for (; *text; text++) {
        if (*text == '-' || *text == '^')
            buffer_printf(&escaped, "%s", *text == '-' ? "\\-" : "\\(ha");
        else
            buffer_add(&escaped, text, 1);
    }
    return buffer_text(&escaped);
}

static void print_man(Buffer *out) {
    buffer_printf(out,
                  ".TH AMQFT\\-GEN 1 \"\" \"amqft\\-gen " AMQFT_VERSION "\" \"User Commands\"\n"
                  ".nh\n.ad l\n"
                  ".SH NAME\namqft\\-gen \\- write the source code of a fast Fourier transform\n"
                  ".SH SYNOPSIS\n.B amqft\\-gen \\-N\n.I SIZE\n.RI [ OPTION ]...\n"
                  ".SH DESCRIPTION\n%s\n.SH OPTIONS\n",
                  roff(purpose));
    for (const Option *option = options; option < options + OPTION_END; option++) {
        if (option->heading)
            buffer_printf(out, ".SS %s\n", option->heading);
        buffer_printf(out, ".TP\n\\fB%s\\fR\n%s\n", roff(usage(option)), roff(explanation(option)));
    }
    buffer_printf(out, ".SH EXIT STATUS\n%s\n.SH EXAMPLES\n", roff(statuses));
    for (int i = 0; i < COUNT_OF(examples); i++)
        buffer_printf(out, ".TP\n%s:\n\\fB%s\\fR\n", roff(examples[i].purpose),
                      roff(examples[i].command));
    buffer_printf(out, ".SH SEE ALSO\nThe manual, in\n.I share/doc/amqft\\-gen\n"
                       "under the installation's prefix.\n");
}

/* The arguments of compgen that offer an option's values. */
static const char *completions(const Option *option) {
    const char *templates = words_join(loader_template_names(), " ", " ");
    if (option->words)
        return pool_format("-W '%s'", words_join(option->words, " ", " "));
    if (option == &options[OPTION_TEMPLATE])
        return pool_format("-f -W '%s'", templates);
    if (option == &options[OPTION_PRINT_TEMPLATE])
        return pool_format("-W '%s'", templates);
    if (option == &options[OPTION_WINDOW])
        return pool_format("-f -W '%s'", words_join(window_words, " ", " "));
    if (option == &options[OPTION_DUMP])
        return pool_format("-W '%s'", words_join(pipeline_pass_words(), " ", " "));
    if (option == &options[OPTION_API])
        return "-f -W 'fftw kiss pffft cmsis'";
    return strcmp(option->value, "FILE") == 0 ? "-f" : "-W ''";
}

/* Bash cuts --simd=256 into three words. */
static void print_bash(Buffer *out) {
    buffer_printf(out,
                  "# bash completion for amqft-gen\n"
                  "_amqft_gen() {\n"
                  "    local word=${COMP_WORDS[COMP_CWORD]} option=${COMP_WORDS[COMP_CWORD-1]}\n"
                  "    local offer\n"
                  "    if [[ $word == = ]]; then\n"
                  "        word= option+==\n"
                  "    elif [[ $option == = ]]; then\n"
                  "        option=${COMP_WORDS[COMP_CWORD-2]}=\n"
                  "    fi\n"
                  "    case $option in\n");
    Buffer names = {0};
    for (const Option *option = options; option < options + OPTION_END; option++) {
        buffer_printf(&names, "%s--%s", names.length ? " " : "", option->name);
        if (!option->value)
            continue;
        buffer_printf(out, "    --%s=", option->name);
        if (!option->optional)
            buffer_printf(out, " | --%s", option->name);
        if (!option->optional && option->letter)
            buffer_printf(out, " | -%c", option->letter);
        buffer_printf(out, ") offer=(%s) ;;\n", completions(option));
    }
    buffer_printf(out,
                  "    *) offer=(-W '%s') ;;\n"
                  "    esac\n"
                  "    mapfile -t COMPREPLY < <(compgen \"${offer[@]}\" -- \"$word\")\n"
                  "}\n"
                  "complete -o filenames -F _amqft_gen amqft-gen\n",
                  buffer_text(&names));
}

static void print_markdown(Buffer *out) {
    for (const Option *option = options; option < options + OPTION_END; option++) {
        if (option->heading)
            buffer_printf(out, "%s## %s\n\n| Option | Meaning |\n|---|---|\n",
                          out->length ? "\n" : "", option->heading);
        buffer_printf(out, "| `%s` | %s |\n", usage(option), explanation(option));
    }
}

static void list_templates(Buffer *out) {
    for (const char *const *name = loader_template_names(); *name; name++) {
        render_open(*name);
        Buffer summary = render_summary();
        buffer_printf(out, "%s%s", out->length ? "\n" : "", buffer_text(&summary));
        render_close();
    }
}

/* Only -o may go with such an option. */
static void check_alone(const Arguments *arguments, OptionId asked) {
    for (OptionId option = 0; option < OPTION_END; option++)
        if (arguments->values[option] && option != asked && option != OPTION_OUTPUT)
            refuse("%s cannot go with %s; give it alone", option_name(asked), option_name(option));
}

Buffer help_answer(const Arguments *arguments) {
    static void (*const forms[])(Buffer *) = {print_text, print_man, print_bash, print_markdown};
    const char *const *values = arguments->values;
    Buffer out = {0};
    if (values[OPTION_HELP]) {
        forms[*values[OPTION_HELP] ? option_word(OPTION_HELP, values[OPTION_HELP]) : 0](&out);
    } else if (values[OPTION_VERSION]) {
        buffer_printf(&out, "amqft-gen " AMQFT_VERSION "\n");
    } else if (values[OPTION_LIST_TEMPLATES]) {
        check_alone(arguments, OPTION_LIST_TEMPLATES);
        list_templates(&out);
    } else if (values[OPTION_PRINT_TEMPLATE]) {
        check_alone(arguments, OPTION_PRINT_TEMPLATE);
        const char *name = values[OPTION_PRINT_TEMPLATE];
        const EmbeddedFile *file = loader_builtin_module(name);
        file = file ? file : loader_builtin_template(name);
        buffer_add(&out, file->text, file->length);
    }
    return out;
}
