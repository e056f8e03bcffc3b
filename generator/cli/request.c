#include "cli/request.h"

#include <ctype.h>
#include <string.h>

#include "base/pool.h"
#include "cli/sizes.h"
#include "cli/values.h"
#include "problem/kind.h"

enum { LONGEST_NAME = 200 };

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
    Spec spec = values_spec(arguments);
    List algorithms = values_algorithms(arguments->values[OPTION_ALGORITHM]);
    List variants = values_variants(arguments->values[OPTION_VARIANT]);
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
                int rank = spec.problem.fixed_taps ? problem_rank(&spec.problem) : 0;
                size_apply(sizes.items[s], &spec.problem);
                if (problem_rank(&spec.problem) != rank) /* a pipe can be read only once */
                    values_taps(arguments, &spec.problem);
                Spec *resolved = APPEND(request->specs, request->count);
                *resolved = spec;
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
    for (const char *item; (item = values_next_item(&list));) {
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
    int count_format = values_word(arguments, OPTION_COUNT);
    int accuracy_format = values_word(arguments, OPTION_ACCURACY);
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
