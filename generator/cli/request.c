#include "cli/request.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/pool.h"
#include "cli/sizes.h"
#include "cli/taps_file.h"
#include "cli/window_file.h"
#include "problem/kind.h"
#include "problem/scale.h"

enum { LARGEST_NUMBER = 1 << 28, LONGEST_NAME = 200 };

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
    if (number < least)
        refuse("%s %s is too small; give %s", option_name(option), text, wanted);
    if (number > most)
        refuse("%s %s is too large: the limit is %d; give %s", option_name(option), text, most,
               wanted);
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
    return value && *value ? option_word(option, value) : 0;
}

/* 0 if it is absent. */
static int read_positive(const Arguments *arguments, OptionId option, const char *wanted) {
    const char *text = arguments->values[option];
    return text ? read_number(option, text, 1, LARGEST_NUMBER, wanted) : 0;
}

static Band read_band(const Arguments *arguments, OptionId option) {
    const char *text = arguments->values[option];
    return text ? read_range(option, text, 0, LARGEST_NUMBER, "a range of indices such as 0..7")
                : (Band){0};
}

int request_stack(const Arguments *arguments) {
    enum { MOST_BYTES = 1 << 30 };
    const char *text = arguments->values[OPTION_STACK];
    char *end = NULL;
    long long number = strtoll(text, &end, 10);
    int shift = strcasecmp(end, "k") == 0 ? 10 : strcasecmp(end, "m") == 0 ? 20 : 0;
    if (!isdigit((unsigned char)*text) || (*end && !shift) || number > MOST_BYTES >> shift)
        refuse("--stack does not take '%s'; give bytes from 0 to 1024m, such as 512 or 32k", text);
    return (int)number << shift;
}

static void read_lengths(OptionId option, const char *text, int lengths[MAX_RANK]) {
    static const char *const wanted =
        "a count from 1 such as 400, or one for each dimension such as 30x40";
    for (int d = 0; text; d++) {
        int length = (int)strcspn(text, "xX");
        if (d == MAX_RANK)
            refuse("%s has too many dimensions; give %s", option_name(option), wanted);
        lengths[d] =
            read_number(option, pool_format("%.*s", length, text), 1, LARGEST_NUMBER, wanted);
        text = text[length] ? text + length + 1 : NULL;
    }
}

static void read_ends(const Arguments *arguments, Problem *problem) {
    const char *const *values = arguments->values;
    read_lengths(OPTION_SAMPLES, values[OPTION_SAMPLES], problem->samples);
    problem->input_type = (CellType)read_word(arguments, OPTION_INPUT_TYPE);
    problem->output_type = (CellType)read_word(arguments, OPTION_OUTPUT_TYPE);
    problem->scale = values[OPTION_SCALE];
    if (problem->scale && !scale_is_valid(problem->scale))
        refuse("--scale does not take '%s'; give a decimal number of up to 40 digits or a ratio of "
               "two, such as 0.5, -2e-3 or 1/32768",
               problem->scale);
    problem->shift = values[OPTION_SHIFT];
    problem->power = values[OPTION_POWER];
    problem->accumulate = values[OPTION_ACCUMULATE];
    problem->out_stride =
        read_positive(arguments, OPTION_OUT_STRIDE, "a step from 1, such as 2 for stereo");
    problem->has_out_distance = values[OPTION_OUT_DISTANCE];
    if (problem->has_out_distance)
        problem->out_distance = read_number(OPTION_OUT_DISTANCE, values[OPTION_OUT_DISTANCE], 0,
                                            LARGEST_NUMBER, "a step from 0, such as 128");
}

static Problem read_problem(const Arguments *arguments) {
    const char *const *values = arguments->values;
    Problem problem = {.inverse = values[OPTION_INVERSE],
                       .batch = values[OPTION_BATCH],
                       .out_of_place = values[OPTION_OUT_OF_PLACE]};
    problem.transform = (Transform)read_word(arguments, OPTION_TRANSFORM);
    problem.type = (Type)read_word(arguments, OPTION_TYPE);
    problem.norm = (Norm)read_word(arguments, OPTION_NORM);
    problem.layout = (Layout)read_word(arguments, OPTION_LAYOUT);
    problem.inputs = read_band(arguments, OPTION_INPUTS);
    problem.bins = read_band(arguments, OPTION_BINS);
    problem.stride = read_positive(arguments, OPTION_STRIDE, "a step from 1, such as 2 for stereo");
    problem.distance = read_positive(arguments, OPTION_DISTANCE, "a step from 1, such as 160");
    read_ends(arguments, &problem);
    problem.window =
        values[OPTION_WINDOW] ? window_load(values[OPTION_WINDOW], problem.type) : NULL;
    return problem;
}

/* A file is read as the problem's rank has it. */
static void read_taps(const Arguments *arguments, Problem *problem) {
    const char *text = arguments->values[OPTION_TAPS];
    problem->correlate = arguments->values[OPTION_CORRELATE];
    if (text && !text[strspn(text, "0123456789x")])
        read_lengths(OPTION_TAPS, text, problem->taps);
    else if (text)
        problem->fixed_taps = taps_load(text, problem_rank(problem),
                                        transform_is_complex(problem->transform), problem->type);
}

static Settings read_settings(const Arguments *arguments) {
    const char *const *values = arguments->values;
    Settings settings = {.loop = values[OPTION_LOOP],
                         .factors = values[OPTION_FACTORS],
                         .work = values[OPTION_WORK],
                         .fma = values[OPTION_FMA],
                         .no_simplify = values[OPTION_NO_SIMPLIFY]};
    settings.goal = (Goal)read_word(arguments, OPTION_OPTIMIZE);
    settings.constants = (Constants)read_word(arguments, OPTION_CONSTANTS);
    settings.simd = (Simd)read_word(arguments, OPTION_SIMD);
    if (values[OPTION_SIMD] && settings.simd == SIMD_OFF)
        settings.simd = SIMD_AUTO;
    settings.kernel = read_positive(arguments, OPTION_KERNEL, "a power of two such as 16");
    settings.stack_given = values[OPTION_STACK];
    settings.stack = settings.stack_given ? request_stack(arguments) : 0;
    return settings;
}

static bool can_print(const Arguments *arguments, const char *word) {
    return !arguments->supports || arguments->supports(word);
}

/* -O turns on only what goes with the other options, and nothing is chosen that the template
   cannot print. */
static void grant_choices(const Arguments *arguments, const Problem *problem, Settings *settings) {
    if (!can_print(arguments, "kernel"))
        settings->goal = GOAL_NONE;
    settings->flat_template = !can_print(arguments, "loop");
    bool loops = !spec_bar_to_loops(&(Spec){*problem, *settings});
    bool vectors = !problem_is_fixed(problem) && settings->constants != CONSTANTS_ON_THE_FLY &&
                   can_print(arguments, "simd");
    bool implied = settings->goal == GOAL_SPEED && settings->simd == SIMD_OFF && vectors;
    settings->simd = implied ? SIMD_AUTO : settings->simd;
    settings->dispatch = implied || settings->simd == SIMD_DISPATCH;
    settings->loop |= loops && settings->goal == GOAL_SIZE;
    settings->may_loop = loops && (settings->goal != GOAL_NONE || settings->factors ||
                                   transform_convolves(problem->transform));
    bool every =
        (settings->simd == SIMD_AUTO || settings->simd == SIMD_DISPATCH) && arguments->supports;
    settings->helium = every && problem->type != TYPE_DOUBLE && arguments->supports("helium");
    settings->aarch64 = every && arguments->supports("aarch64");
    if (settings->simd == SIMD_AARCH64 && problem_is_fixed(problem))
        settings->simd = SIMD_128;
    settings->nests = can_print(arguments, "nests") && !problem_is_fixed(problem);
    settings->basic_steps = !can_print(arguments, "block");
    settings->floored = can_print(arguments, "floored");
}

/* "fft" and 8 give "fft8", and "dct2" gives "dct2_8". */
static const char *with_size(const char *stem, const Problem *problem) {
    return pool_format("%s%s%s", stem, isdigit((unsigned char)stem[strlen(stem) - 1]) ? "_" : "",
                       problem_size_text(problem));
}

static const char *default_name(const Problem *problem, bool sized) {
    static const char *const suffixes[] = {
        [TYPE_DOUBLE] = "", [TYPE_FLOAT] = "_f32", [TYPE_Q15] = "_q15", [TYPE_Q31] = "_q31"};
    const char *stem = transform_kind(problem->transform)->stem;
    return pool_format("%s%s%s", problem->inverse ? "i" : "",
                       sized ? with_size(stem, problem) : stem, suffixes[problem->type]);
}

static void add_specs(Request *request, const Arguments *arguments) {
    bool report = request->counts || request->accuracy;
    Spec spec = {read_problem(arguments), read_settings(arguments)};
    grant_choices(arguments, &spec.problem, &spec.settings);
    List algorithms = read_algorithms(arguments->values[OPTION_ALGORITHM]);
    List variants = read_variants(arguments->values[OPTION_VARIANT]);
    if (!arguments->values[OPTION_SIZE])
        refuse("no size is given; try amqft-gen -N 256 > fft256.c, or see amqft-gen --help");
    Sizes sizes = sizes_read(arguments->values[OPTION_SIZE], spec.problem.transform);
    if (!report && (algorithms.count > 1 || variants.count > 1))
        refuse("%s takes a list only with --count or --accuracy; to print code, choose one",
               option_name(variants.count > 1 ? OPTION_VARIANT : OPTION_ALGORITHM));
    for (int a = 0; a < algorithms.count; a++) {
        /* In a list with AM-QFT, the variants are its alone. */
        bool has_variants = algorithms.items[a] == AMQFT || algorithms.items[0] != AMQFT;
        spec.settings.algorithm = (Algorithm)algorithms.items[a];
        for (int v = 0; v < (has_variants ? variants.count : 1); v++) {
            spec.settings.variant = has_variants ? variants.items[v] : 0;
            for (int s = 0; s < sizes.count; s++) {
                size_apply(sizes.items[s], &spec.problem);
                Spec *resolved = APPEND(request->specs, request->count);
                *resolved = spec;
                read_taps(arguments, &resolved->problem);
                spec_resolve(resolved, !report && !request->dump);
            }
        }
    }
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

static void check_switch(const Problem *last) {
    if (problem_rank(last) > 1)
        refuse("--switch cannot go with -N %s: its function takes one length; drop one",
               problem_size_text(last));
    if (last->norm == NORM_BLOCK)
        refuse("--switch cannot go with --norm block: both need the return value; drop one");
}

/* Of a function, or without `sized` of its switch. `alone`: no other size shares --name. */
static const char *name_of(const Problem *problem, bool sized, const char *given, bool listed,
                           bool alone) {
    if (!given)
        return default_name(problem, sized);
    if (listed)
        return pool_format("%s_%s", given, default_name(problem, sized));
    return sized && !alone ? with_size(given, problem) : given;
}

static void add_family(Request *request, const Arguments *arguments, bool listed) {
    const char *given = arguments->values[OPTION_NAME];
    Family family = {.first = request->count};
    add_specs(request, arguments);
    ENSURE(request->specs);
    family.count = request->count - family.first;
    const Problem *first = &request->specs[family.first].problem;
    const Problem *last = &request->specs[request->count - 1].problem;
    if (arguments->values[OPTION_SWITCH]) {
        check_switch(last);
        family.switch_name = name_of(last, false, given, listed, false);
    }
    bool alone =
        strcmp(problem_size_text(first), problem_size_text(last)) == 0 && !family.switch_name;
    for (int i = family.first; i < request->count;) {
        const char *name = name_of(&request->specs[i].problem, true, given, listed, alone);
        *APPEND(request->names, i) = name;
    }
    for (int i = 0; i < family.first; i++)
        if (strcmp(request->names[i], request->names[family.first]) == 0)
            refuse("-t names two functions %s; keep one, and make the other with its own --name",
                   request->names[i]);
    *APPEND(request->families, request->family_count) = family;
}

static void add_families(Request *request, const Arguments *arguments) {
    const char *list = arguments->values[OPTION_TRANSFORM];
    if (!list || !strchr(list, ',')) {
        add_family(request, arguments, false);
        return;
    }
    for (OptionId option = 0; option < OPTION_END; option++)
        if (options[option].one_way && arguments->values[option])
            refuse("%s cannot go with -t %s: it is for one direction; %s", option_name(option),
                   list,
                   option == OPTION_INVERSE ? "drop it, and list an inverse as ifft or irfft"
                                            : "drop it, or make each transform by itself");
    for (const char *item; (item = next_item(&list));) {
        Arguments one = options_for_transform(arguments, item);
        if (!*item)
            refuse("-t has an empty item; give a list such as rfft,irfft");
        add_family(request, &one, true);
    }
}

/* Refuses `others`, which OPTION_END ends, beside an option that prints no code. */
static void check_no_code(const Arguments *arguments, OptionId asked, const OptionId *others) {
    for (; *others != OPTION_END; others++)
        if (arguments->values[*others])
            refuse("%s cannot go with %s, which prints no code; drop one", option_name(*others),
                   option_name(asked));
}

/* Either report option may name the format of their common table. */
static Format read_report(const Arguments *arguments) {
    static const OptionId for_code[] = {OPTION_TEMPLATE, OPTION_DEFINE, OPTION_HEADER,
                                        OPTION_DEPFILE,  OPTION_SWITCH, OPTION_API,
                                        OPTION_DUMP,     OPTION_END};
    const char *count = arguments->values[OPTION_COUNT];
    const char *accuracy = arguments->values[OPTION_ACCURACY];
    check_no_code(arguments, count ? OPTION_COUNT : OPTION_ACCURACY, for_code);
    int count_format = read_word(arguments, OPTION_COUNT);
    int accuracy_format = read_word(arguments, OPTION_ACCURACY);
    if (count && *count && accuracy && *accuracy && count_format != accuracy_format)
        refuse("--count=%s and --accuracy=%s print one table; give them one format", count,
               accuracy);
    return (Format)(count_format ? count_format : accuracy_format);
}

const char *request_template(const Arguments *arguments) {
    const char *const *values = arguments->values;
    if (values[OPTION_COUNT] || values[OPTION_ACCURACY])
        return NULL;
    return values[OPTION_TEMPLATE] ? values[OPTION_TEMPLATE] : "c";
}

Request request_read(const Arguments *arguments) {
    static const OptionId not_dumped[] = {OPTION_HEADER, OPTION_DEPFILE, OPTION_API, OPTION_VERIFY,
                                          OPTION_END};
    const char *const *values = arguments->values;
    Request request = {.counts = values[OPTION_COUNT],
                       .accuracy = values[OPTION_ACCURACY],
                       .verify = values[OPTION_VERIFY],
                       .dump = values[OPTION_DUMP],
                       .template_name = request_template(arguments),
                       .definitions = arguments->definitions,
                       .output = values[OPTION_OUTPUT],
                       .header = values[OPTION_HEADER],
                       .depfile = values[OPTION_DEPFILE]};
    if (request.counts || request.accuracy)
        request.format = read_report(arguments);
    if (request.dump)
        check_no_code(arguments, OPTION_DUMP, not_dumped);
    if (request.depfile && (!request.output || strcmp(request.output, "-") == 0))
        refuse("--depfile needs -o, to know the file that its rule is for");
    if (values[OPTION_NAME])
        check_identifier(values[OPTION_NAME]);
    add_families(&request, arguments);
    return request;
}
