#include "cli/request.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/pool.h"
#include "problem/shape.h"

/* Well above any size, so that the message for a size that is just too large knows the limit that
   applies. */
enum { LARGEST_NUMBER = 16 * MAX_SIZE, LONGEST_NAME = 200 };

/* A sorted set. */
typedef struct {
    int *items;
    int count;
} List;

static void list_add(List *list, int item) {
    int at = 0;
    while (at < list->count && list->items[at] < item)
        at++;
    if (at < list->count && list->items[at] == item)
        return;
    (void)APPEND(list->items, list->count);
    memmove(list->items + at + 1, list->items + at, (size_t)(list->count - 1 - at) * sizeof(int));
    list->items[at] = item;
}

/* Cuts the next item from a list with commas. NULL after the last. */
static const char *next_item(const char **rest) {
    if (!*rest)
        return NULL;
    const char *start = *rest + strspn(*rest, " ");
    int length = (int)strcspn(start, ",");
    *rest = start[length] ? start + length + 1 : NULL;
    return pool_format("%.*s", length, start);
}

/* `wanted` says what the option takes. */
static int read_number(OptionId option, const char *text, int least, int most, const char *wanted) {
    char *end = NULL;
    long long number = strtoll(text, &end, 10);
    if (end == text || *end)
        refuse("%s: '%s' is not a whole number; give %s", option_name(option), text, wanted);
    if (number < least || number > most)
        refuse("%s %s is too %s; give %s", option_name(option), text,
               number < least ? "small" : "large", wanted);
    return (int)number;
}

/* "A..B", or "A" alone. */
static Band read_range(OptionId option, const char *text, int least, int most, const char *wanted) {
    const char *dots = strstr(text, "..");
    const char *first = dots ? pool_format("%.*s", (int)(dots - text), text) : text;
    Band range = {.given = true, .first = read_number(option, first, least, most, wanted)};
    range.last = dots ? read_number(option, dots + 2, least, most, wanted) : range.first;
    if (range.first > range.last)
        refuse("%s %s runs backwards; write %d..%d", option_name(option), text, range.last,
               range.first);
    return range;
}

/* A range's ends count as sizes, so that a wrong one is refused. */
static List read_sizes(const char *text, Transform transform) {
    const char *wanted =
        pool_format("a size from %d to %d, a list such as %d,%d or a range such as %d..%d",
                    transform == DCT1 ? 2 : 1, transform_size_near(transform, MAX_SIZE),
                    transform_size_near(transform, 8), transform_size_near(transform, 64),
                    transform_size_near(transform, 8), transform_size_near(transform, 256));
    List sizes = {0};
    for (const char *item; (item = next_item(&text));) {
        Band range = read_range(OPTION_SIZE, item, 1, LARGEST_NUMBER, wanted);
        list_add(&sizes, range.first);
        list_add(&sizes, range.last);
        for (int power = 1; power <= MAX_SIZE; power *= 2)
            if (band_has(range, transform_size_near(transform, power)))
                list_add(&sizes, transform_size_near(transform, power));
    }
    return sizes;
}

static List read_variants(const char *text) {
    List variants = {0};
    if (!text)
        list_add(&variants, 0);
    for (const char *item; (item = next_item(&text));) {
        Band range = strcasecmp(item, "all") == 0
                         ? (Band){true, 1, VARIANT_COUNT}
                         : read_range(OPTION_VARIANT, item, 1, VARIANT_COUNT,
                                      pool_format("a variant from 1 to %d", VARIANT_COUNT));
        for (int variant = range.first; variant <= range.last; variant++)
            list_add(&variants, variant);
    }
    return variants;
}

static List read_algorithms(const char *text) {
    List algorithms = {0};
    if (!text)
        list_add(&algorithms, AMQFT);
    for (const char *item; (item = next_item(&text));) {
        if (strcasecmp(item, "all") != 0)
            list_add(&algorithms, option_word(OPTION_ALGORITHM, item));
        else
            for (int algorithm = 0; algorithm_words[algorithm]; algorithm++)
                list_add(&algorithms, algorithm);
    }
    return algorithms;
}

/* 0, the default of every such option, if it is absent or bare. */
static int read_word(const Arguments *arguments, OptionId option) {
    const char *value = arguments->values[option];
    if (!value || !*value)
        return 0;
    if (option == OPTION_TRANSFORM && strcasecmp(value, "fft") == 0)
        return CDFT;
    if (option == OPTION_TRANSFORM && strcasecmp(value, "rfft") == 0)
        return RDFT;
    return option_word(option, value);
}

static Band read_band(const Arguments *arguments, OptionId option) {
    const char *text = arguments->values[option];
    return text ? read_range(option, text, 0, LARGEST_NUMBER, "a range of indices such as 0..7")
                : (Band){0};
}

/* All that the functions of a request have in common. */
static Spec read_spec(const Arguments *arguments) {
    const char *const *values = arguments->values;
    Spec spec = {.problem.inverse = values[OPTION_INVERSE],
                 .settings.loop = values[OPTION_LOOP],
                 .problem.batch = values[OPTION_BATCH],
                 .settings.fma = values[OPTION_FMA],
                 .settings.no_simplify = values[OPTION_NO_SIMPLIFY]};
    spec.problem.transform = (Transform)read_word(arguments, OPTION_TRANSFORM);
    spec.problem.type = (Type)read_word(arguments, OPTION_TYPE);
    spec.problem.norm = (Norm)read_word(arguments, OPTION_NORM);
    spec.problem.layout = (Layout)read_word(arguments, OPTION_LAYOUT);
    spec.settings.constants = (Constants)read_word(arguments, OPTION_CONSTANTS);
    spec.settings.simd = (Simd)read_word(arguments, OPTION_SIMD);
    if (values[OPTION_SIMD] && spec.settings.simd == SIMD_OFF)
        spec.settings.simd = SIMD_AUTO;
    spec.problem.inputs = read_band(arguments, OPTION_INPUTS);
    spec.problem.bins = read_band(arguments, OPTION_BINS);
    if (values[OPTION_KERNEL])
        spec.settings.kernel = read_number(OPTION_KERNEL, values[OPTION_KERNEL], 1, LARGEST_NUMBER,
                                           "a power of two such as 16");
    return spec;
}

static void add_specs(Request *request, const Arguments *arguments, bool printed) {
    Spec common = read_spec(arguments);
    List algorithms = read_algorithms(arguments->values[OPTION_ALGORITHM]);
    List variants = read_variants(arguments->values[OPTION_VARIANT]);
    if (!arguments->values[OPTION_SIZE])
        refuse("no size is given; try amqft-gen -N 256 > fft256.c, or see amqft-gen --help");
    List sizes = read_sizes(arguments->values[OPTION_SIZE], common.problem.transform);
    if (printed && (algorithms.count > 1 || variants.count > 1))
        refuse("%s takes a list only with --count or --accuracy; to print code, choose one",
               option_name(variants.count > 1 ? OPTION_VARIANT : OPTION_ALGORITHM));
    for (int a = 0; a < algorithms.count; a++) {
        /* In a list with AM-QFT, the variants are its alone. */
        bool has_variants = algorithms.items[a] == AMQFT || algorithms.items[0] != AMQFT;
        for (int v = 0; v < (has_variants ? variants.count : 1); v++) {
            for (int s = 0; s < sizes.count; s++) {
                Spec *spec = APPEND(request->specs, request->count);
                *spec = common;
                spec->settings.algorithm = (Algorithm)algorithms.items[a];
                spec->settings.variant = has_variants ? variants.items[v] : 0;
                spec->problem.size = sizes.items[s];
                spec_resolve(spec, printed);
            }
        }
    }
}

/* "fft" and 8 give "fft8", and "dct2" gives "dct2_8". */
static const char *with_size(const char *stem, int size) {
    return pool_format("%s%s%d", stem, isdigit((unsigned char)stem[strlen(stem) - 1]) ? "_" : "",
                       size);
}

static const char *default_name(const Spec *spec) {
    static const char *const suffixes[] = {
        [TYPE_DOUBLE] = "", [TYPE_FLOAT] = "_f32", [TYPE_Q15] = "_q15", [TYPE_Q31] = "_q31"};
    const char *stem = spec->problem.transform == CDFT   ? "fft"
                       : spec->problem.transform == RDFT ? "rfft"
                                                         : transform_words[spec->problem.transform];
    return pool_format("%s%s%s", spec->problem.inverse ? "i" : "",
                       with_size(stem, spec->problem.size), suffixes[spec->problem.type]);
}

static void check_identifier(const char *name) {
    bool valid = !isdigit((unsigned char)*name);
    for (const char *letter = name; *letter; letter++)
        valid &= isalnum((unsigned char)*letter) || *letter == '_';
    if (!valid)
        refuse("--name '%s' is not an identifier; use letters, digits and _, and no digit first",
               name);
    if (strlen(name) > LONGEST_NAME)
        refuse("--name is too long; use at most %d characters", LONGEST_NAME);
}

static void add_names(Request *request, const char *name) {
    if (name)
        check_identifier(name);
    request->names = NEW(const char *, request->count);
    for (int i = 0; i < request->count; i++) {
        const Spec *spec = &request->specs[i];
        bool one_size =
            request->specs[0].problem.size == request->specs[request->count - 1].problem.size;
        request->names[i] = !name      ? default_name(spec)
                            : one_size ? name
                                       : with_size(name, spec->problem.size);
    }
}

/* Either report option may name the format of their common table. */
static Format read_report(const Arguments *arguments) {
    static const OptionId for_code[] = {OPTION_TEMPLATE, OPTION_DEFINE, OPTION_HEADER,
                                        OPTION_DEPFILE};
    const char *count = arguments->values[OPTION_COUNT];
    const char *accuracy = arguments->values[OPTION_ACCURACY];
    for (int i = 0; i < COUNT_OF(for_code); i++)
        if (arguments->values[for_code[i]])
            refuse("%s cannot go with %s, which prints no code; drop one", option_name(for_code[i]),
                   option_name(count ? OPTION_COUNT : OPTION_ACCURACY));
    int count_format = read_word(arguments, OPTION_COUNT);
    int accuracy_format = read_word(arguments, OPTION_ACCURACY);
    if (count && *count && accuracy && *accuracy && count_format != accuracy_format)
        refuse("--count=%s and --accuracy=%s print one table; give them one format", count,
               accuracy);
    return (Format)(count_format ? count_format : accuracy_format);
}

Request request_read(const Arguments *arguments) {
    const char *const *values = arguments->values;
    Request request = {.counts = values[OPTION_COUNT],
                       .accuracy = values[OPTION_ACCURACY],
                       .verify = values[OPTION_VERIFY],
                       .template_name = values[OPTION_TEMPLATE] ? values[OPTION_TEMPLATE] : "c",
                       .definitions = arguments->definitions,
                       .output = values[OPTION_OUTPUT],
                       .header = values[OPTION_HEADER],
                       .depfile = values[OPTION_DEPFILE]};
    bool printed = !request.counts && !request.accuracy;
    if (!printed)
        request.format = read_report(arguments);
    if (request.depfile && (!request.output || strcmp(request.output, "-") == 0))
        refuse("--depfile needs -o, to know the file that its rule is for");
    add_specs(&request, arguments, printed);
    add_names(&request, values[OPTION_NAME]);
    return request;
}
