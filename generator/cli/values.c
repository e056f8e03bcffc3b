#include "cli/values.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/pool.h"
#include "cli/taps_file.h"
#include "cli/window_file.h"
#include "problem/kind.h"
#include "problem/scale.h"

enum { LARGEST_NUMBER = 1 << 28 };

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

const char *values_next_item(const char **rest) {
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

List values_variants(const char *text) {
    List variants = {0};
    if (!text)
        list_add(&variants, 0);
    for (const char *item; (item = values_next_item(&text));) {
        Band range = strcasecmp(item, "all") == 0
                         ? (Band){true, 1, VARIANT_COUNT}
                         : read_range(OPTION_VARIANT, item, 1, VARIANT_COUNT,
                                      pool_format("a variant from 1 to %d", VARIANT_COUNT));
        for (int variant = range.first; variant <= range.last; variant++)
            list_add(&variants, variant);
    }
    return variants;
}

List values_algorithms(const char *text) {
    List algorithms = {0};
    if (!text)
        list_add(&algorithms, AMQFT);
    for (const char *item; (item = values_next_item(&text));) {
        if (strcasecmp(item, "all") != 0)
            list_add(&algorithms, option_word(OPTION_ALGORITHM, item));
        else
            for (int algorithm = 0; algorithm_words[algorithm]; algorithm++)
                list_add(&algorithms, algorithm);
    }
    return algorithms;
}

int values_word(const Arguments *arguments, OptionId option) {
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

int values_stack(const Arguments *arguments) {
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
    problem->input_type = (CellType)values_word(arguments, OPTION_INPUT_TYPE);
    problem->output_type = (CellType)values_word(arguments, OPTION_OUTPUT_TYPE);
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
    problem.transform = (Transform)values_word(arguments, OPTION_TRANSFORM);
    problem.type = (Type)values_word(arguments, OPTION_TYPE);
    problem.norm = (Norm)values_word(arguments, OPTION_NORM);
    problem.layout = (Layout)values_word(arguments, OPTION_LAYOUT);
    problem.inputs = read_band(arguments, OPTION_INPUTS);
    problem.bins = read_band(arguments, OPTION_BINS);
    problem.stride = read_positive(arguments, OPTION_STRIDE, "a step from 1, such as 2 for stereo");
    problem.distance = read_positive(arguments, OPTION_DISTANCE, "a step from 1, such as 160");
    read_ends(arguments, &problem);
    problem.window =
        values[OPTION_WINDOW] ? window_load(values[OPTION_WINDOW], problem.type) : NULL;
    return problem;
}

void values_taps(const Arguments *arguments, Problem *problem) {
    const char *text = arguments->values[OPTION_TAPS];
    problem->correlate = arguments->values[OPTION_CORRELATE];
    if (text && taps_are_counted(text))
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
    settings.goal = (Goal)values_word(arguments, OPTION_OPTIMIZE);
    settings.constants = (Constants)values_word(arguments, OPTION_CONSTANTS);
    settings.simd = (Simd)values_word(arguments, OPTION_SIMD);
    if (values[OPTION_SIMD] && settings.simd == SIMD_OFF)
        settings.simd = SIMD_AUTO;
    settings.kernel = read_positive(arguments, OPTION_KERNEL, "a power of two such as 16");
    settings.stack_given = values[OPTION_STACK];
    settings.stack = settings.stack_given ? values_stack(arguments) : 0;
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

Spec values_spec(const Arguments *arguments) {
    Spec spec = {read_problem(arguments), read_settings(arguments)};
    grant_choices(arguments, &spec.problem, &spec.settings);
    return spec;
}
