/* From the words of a command line to a value for each option. */
#include <ctype.h>
#include <string.h>

#include "base/pool.h"
#include "cli/options.h"
#include "render/words.h"

/* What people type for a value. Some words, such as ifft, stand for a second option too. */
typedef struct {
    const char *value, *names; /* the names have a blank before and after each */
    OptionId option;
    bool inverse, padded;
} Alias;

static const Alias aliases[] = {
    {"cdft", " fft dft cfft c2c complex ", .option = OPTION_TRANSFORM},
    {"cdft", " ifft idft icfft icdft ", .option = OPTION_TRANSFORM, .inverse = true},
    {"rdft", " rfft real ", .option = OPTION_TRANSFORM},
    {"rdft", " irfft irdft ", .option = OPTION_TRANSFORM, .inverse = true},
    {"rdft", " r2c ", .option = OPTION_TRANSFORM, .padded = true},
    {"rdft", " c2r ", .option = OPTION_TRANSFORM, .inverse = true, .padded = true},
    {"dct1", " dct-i redft00 ", .option = OPTION_TRANSFORM},
    {"dct2", " dct dct-ii redft10 ", .option = OPTION_TRANSFORM},
    {"dct3", " dct-iii redft01 ", .option = OPTION_TRANSFORM},
    {"dct4", " dct-iv redft11 ", .option = OPTION_TRANSFORM},
    {"dst1", " dst-i rodft00 ", .option = OPTION_TRANSFORM},
    {"dst2", " dst dst-ii rodft10 ", .option = OPTION_TRANSFORM},
    {"dst3", " dst-iii rodft01 ", .option = OPTION_TRANSFORM},
    {"dst4", " dst-iv rodft11 ", .option = OPTION_TRANSFORM},
    {"dct2", " idct idct2 ", .option = OPTION_TRANSFORM, .inverse = true},
    {"dst2", " idst idst2 ", .option = OPTION_TRANSFORM, .inverse = true},
    {"dct0", " idct0 ", .option = OPTION_TRANSFORM, .inverse = true},
    {"dct1", " idct1 ", .option = OPTION_TRANSFORM, .inverse = true},
    {"dct3", " idct3 ", .option = OPTION_TRANSFORM, .inverse = true},
    {"dct4", " idct4 ", .option = OPTION_TRANSFORM, .inverse = true},
    {"dst0", " idst0 ", .option = OPTION_TRANSFORM, .inverse = true},
    {"dst1", " idst1 ", .option = OPTION_TRANSFORM, .inverse = true},
    {"dst3", " idst3 ", .option = OPTION_TRANSFORM, .inverse = true},
    {"dst4", " idst4 ", .option = OPTION_TRANSFORM, .inverse = true},
    {"mdct", " imdct ", .option = OPTION_TRANSFORM, .inverse = true},
    {"rconv", " conv convolve convolution ", .option = OPTION_TRANSFORM},
    {"rfir", " fir filter ", .option = OPTION_TRANSFORM},
    {"double", " f64 fp64 float64 ", .option = OPTION_TYPE},
    {"float", " f32 fp32 float32 single ", .option = OPTION_TYPE},
    {"q15", " int16 int16_t i16 s16 short q15_t ", .option = OPTION_TYPE},
    {"q31", " int32 int32_t i32 s32 q31_t ", .option = OPTION_TYPE},
    {"int8", " int8_t i8 s8 ", .option = OPTION_INPUT_TYPE},
    {"int16", " int16_t i16 s16 short ", .option = OPTION_INPUT_TYPE},
    {"int32", " int32_t i32 s32 ", .option = OPTION_INPUT_TYPE},
    {"float", " f32 fp32 float32 single ", .option = OPTION_INPUT_TYPE},
    {"double", " f64 fp64 float64 ", .option = OPTION_INPUT_TYPE},
    {"ortho", " orthonormal unitary ", .option = OPTION_NORM},
    {"hann", " hanning ", .option = OPTION_WINDOW},
    {"speed", " 2 3 fast ", .option = OPTION_OPTIMIZE},
    {"size", " s z small ", .option = OPTION_OPTIMIZE},
    {"", " auto native helium mve ", .option = OPTION_SIMD},
    {"128", " sse sse2 sse3 ssse3 sse4 sse4.1 sse4.2 neon asimd wasm simd128 ",
     .option = OPTION_SIMD},
    {"256", " avx avx2 ", .option = OPTION_SIMD},
    {"512", " avx512 avx-512 avx512f ", .option = OPTION_SIMD},
};

static const Alias *find_alias(OptionId option, const char *typed) {
    char *name = pool_format(" %s ", typed);
    for (char *letter = name; *letter; letter++)
        *letter = (char)tolower((unsigned char)*letter);
    option = option == OPTION_OUTPUT_TYPE ? OPTION_INPUT_TYPE : option;
    for (int i = 0; i < COUNT_OF(aliases) && !strchr(typed, ' '); i++)
        if (aliases[i].option == option && strstr(aliases[i].names, name))
            return &aliases[i];
    return NULL;
}

static const char *without_alias(Arguments *arguments, OptionId option, const char *typed) {
    const Alias *alias = find_alias(option, typed);
    if (alias && alias->inverse)
        arguments->values[OPTION_INVERSE] = "";
    if (alias && alias->padded && !arguments->values[OPTION_LAYOUT])
        arguments->values[OPTION_LAYOUT] = "padded";
    return alias ? alias->value : typed;
}

Arguments options_for_transform(const Arguments *arguments, const char *item) {
    Arguments one = *arguments;
    one.values[OPTION_TRANSFORM] = without_alias(&one, OPTION_TRANSFORM, item);
    return one;
}

const char *option_name(OptionId option) {
    return options[option].letter ? pool_format("-%c", options[option].letter)
                                  : pool_format("--%s", options[option].name);
}

int option_word(OptionId option, const char *value) {
    const char *const *words = options[option].words;
    const Alias *alias = find_alias(option, value);
    int index = words_find(words, alias ? alias->value : value);
    if (index < 0)
        refuse("%s does not take '%s'%s; use %s", option_name(option), value,
               words_suggestion(words, value, ""), words_join(words, ", ", " or "));
    return index;
}

/* `name` is what follows the dashes, up to any "=". */
static _Noreturn void refuse_unknown(const char *word, const char *name) {
    const char *names[OPTION_END + 1] = {0};
    for (int i = 0; i < OPTION_END; i++)
        names[i] = options[i].name;
    const char *suggestion = words_suggestion(names, name, "--");
    for (int i = 0; i < OPTION_END && !*suggestion; i++)
        if (options[i].letter && !isalpha((unsigned char)name[*name != 0]) &&
            tolower((unsigned char)*name) == tolower(options[i].letter))
            suggestion = pool_format(" (did you mean '-%c'?)", options[i].letter);
    refuse("unknown option '%s'%s; see amqft-gen --help", word, suggestion);
}

/* The option that a word names. `value` receives a value that is attached to it, or NULL. */
static OptionId find_option(const char *word, const char **value) {
    bool is_long = word[1] == '-';
    const char *start = word + 1 + is_long;
    int length = (int)strcspn(start, "=");
    const char *name = pool_format("%.*s", length, start);
    for (OptionId option = 0; option < OPTION_END; option++) {
        if (strcmp(name, options[option].name) != 0)
            continue;
        if (!is_long) /* "-type" must not pass for "-t ype" */
            refuse_unknown(word, name);
        *value = start[length] ? start + length + 1 : NULL;
        return option;
    }
    for (OptionId option = 0; option < OPTION_END && !is_long; option++) {
        if (options[option].letter == *start) {
            *value = start[1] ? start + 1 + (start[1] == '=') : NULL;
            return option;
        }
    }
    refuse_unknown(word, name);
}

/* `previous` is the option before the word, if that was left without a value. */
static _Noreturn void refuse_stray(const char *word, const Option *previous) {
    if (previous && previous->optional &&
        (words_find(previous->words, word) >= 0 ||
         find_alias((OptionId)(previous - options), word)))
        refuse("'%s' stands alone; write --%s=%s", word, previous->name, word);
    if (isdigit((unsigned char)*word))
        refuse("'%s' stands alone; for a size, write -N %s", word, word);
    refuse("'%s' is not an option; see amqft-gen --help", word);
}

Arguments options_parse(int count, char *const *words) {
    Arguments arguments = {.definitions = NEW(const char *, count + 1)};
    int definition_count = 0;
    const Option *previous = NULL;
    for (int i = 0; i < count; i++) {
        if (words[i][0] != '-' || !words[i][1])
            refuse_stray(words[i], previous);
        const char *value = NULL;
        OptionId id = find_option(words[i], &value);
        const Option *option = &options[id];
        bool needs_value = option->value && !option->optional;
        if (!value && needs_value && i + 1 < count && strncmp(words[i + 1], "--", 2) != 0)
            value = words[++i];
        if (value && !option->value)
            refuse("%s takes no value; drop '=%s'", option_name(id), value);
        if (value ? !*value : needs_value)
            refuse("%s needs a value: %s", option_name(id),
                   option->words ? words_join(option->words, ", ", " or ") : option->value);
        previous = value ? NULL : option;
        value = value ? without_alias(&arguments, id, value) : "";
        if (id == OPTION_DEFINE)
            arguments.definitions[definition_count++] = value;
        else if (arguments.values[id] && strcmp(arguments.values[id], value) != 0)
            refuse("%s is given twice, as '%s' and '%s'; keep one", option_name(id),
                   arguments.values[id], value);
        arguments.values[id] = value;
    }
    return arguments;
}
