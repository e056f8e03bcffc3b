#include "cli/any.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "audit/passes.h"
#include "base/buffer.h"
#include "base/pool.h"
#include "render/expose_kits.h"
#include "render/loader.h"
#include "render/render.h"
#include "render/sandbox.h"

/* The other options are resolved for a size that every transform has. */
#define MODEL_SIZE "4"

static const char *without_any(const char *sizes, bool *found) {
    Buffer rest = {0};
    bool first = true;
    while (sizes) {
        sizes += strspn(sizes, " ");
        int length = (int)strcspn(sizes, ",");
        if (length == 3 && strncasecmp(sizes, "any", 3) == 0) {
            *found = true;
        } else {
            buffer_printf(&rest, "%s%.*s", first ? "" : ",", length, sizes);
            first = false;
        }
        sizes = sizes[length] ? sizes + length + 1 : NULL;
    }
    return first ? NULL : buffer_text(&rest);
}

const char *any_listed_sizes(const char *sizes) {
    bool found = false;
    return without_any(sizes, &found);
}

bool any_is_listed(const char *sizes) {
    bool found = false;
    without_any(sizes, &found);
    return found;
}

/* Whatever else says what to compute is refused, so a new option is too until it is named here. */
static bool goes_with_any(OptionId option) {
    static const OptionId welcome[] = {OPTION_SIZE,    OPTION_TRANSFORM,    OPTION_TYPE,
                                       OPTION_INVERSE, OPTION_OUT_OF_PLACE, OPTION_NORM,
                                       OPTION_LAYOUT,  OPTION_WORK,         OPTION_STACK};
    for (int i = 0; i < COUNT_OF(welcome); i++)
        if (option == welcome[i])
            return true;
    return option >= OPTION_OPTIMIZE && option != OPTION_SWITCH;
}

static void check_options(const Arguments *arguments, const char *listed) {
    static const OptionId reports[] = {OPTION_COUNT, OPTION_ACCURACY, OPTION_DUMP};
    const char *const *values = arguments->values;
    for (OptionId option = 0; option < OPTION_END; option++)
        if (values[option] && !goes_with_any(option))
            refuse("%s cannot go with -N any; drop it, or list the sizes", option_name(option));
    for (int i = 0; i < COUNT_OF(reports); i++)
        if (values[reports[i]])
            refuse("%s cannot go with -N any, which has no one program; give a size",
                   option_name(reports[i]));
    if (values[OPTION_FACTORS])
        refuse("--factors cannot go with -N any, which chooses them at run time; drop one");
    if (listed && strpbrk(listed, "xX"))
        refuse("-N any has one dimension, and cannot go with -N %s; make a file for each", listed);
}

static void check_model(const Spec *spec) {
    const Problem *problem = &spec->problem;
    if (problem_is_fixed(problem))
        refuse("--type %s cannot go with -N any, which is for float and double; list the sizes, "
               "with --switch",
               type_words[problem->type]);
    if (problem->layout == LAYOUT_SPLIT)
        refuse("--layout split cannot go with -N any; choose interleaved, or list the sizes");
    if (problem->transform > MDCT)
        refuse("-t %s cannot go with -N any; list the sizes", transform_words[problem->transform]);
    if (spec->settings.constants != CONSTANTS_LITERAL)
        refuse("--constants %s cannot go with -N any, whose plans hold the tables; drop one",
               constants_words[spec->settings.constants]);
}

/* Functions are named as with --switch. */
static Request read_as_switch(const Arguments *arguments, const char *sizes) {
    Arguments switched = *arguments;
    switched.values[OPTION_SIZE] = sizes;
    switched.values[OPTION_SWITCH] = "";
    return request_read(&switched);
}

Request any_request(const Arguments *arguments) {
    if (!any_is_listed(arguments->values[OPTION_SIZE]))
        return request_read(arguments);
    const char *listed = any_listed_sizes(arguments->values[OPTION_SIZE]);
    check_options(arguments, listed);
    Request *model = NEW(Request, 1);
    *model = read_as_switch(arguments, MODEL_SIZE);
    for (int i = 0; i < model->count; i++)
        check_model(&model->specs[i]);
    Request request = read_as_switch(arguments, listed ? listed : MODEL_SIZE);
    request.any = model;
    request.count = listed ? request.count : 0;
    for (Family *family = request.families; family < request.families + request.family_count;
         family++) {
        family->switch_name = NULL;
        family->count = listed ? family->count : 0;
    }
    return request;
}

const Kits *any_kits(const Spec *spec, KitNeeds needs, bool verify) {
    const Kits *kits = kits_build(spec, needs);
    const char *fault = verify ? verify_kits(kits) : NULL;
    if (fault)
        fail("%s", fault);
    if (verify)
        (void)fprintf(stderr, "amqft-gen: the passes of -N any verified\namqft-gen: %s\n",
                      verify_kits_statement);
    return kits;
}

static void push_transform(lua_State *L, const Request *request, int index) {
    const Problem *problem = &request->any->specs[index].problem;
    lua_newtable(L);
    expose_string(L, "name", request->any->families[index].switch_name);
    expose_string(L, "transform", transform_words[problem->transform]);
    expose_boolean(L, "inverse", problem->inverse);
    expose_string(L, "layout", layout_words[problem->layout]);
    expose_string(L, "norm", norm_words[problem->norm ? problem->norm : NORM_NONE]);
    expose_integer(L, "first", request->families[index].first + 1);
    expose_integer(L, "count", request->families[index].count);
}

typedef struct {
    const Request *request;
    const Kits *kits;
} Attachment;

static int attach(lua_State *L) {
    const Attachment *attachment = lua_touserdata(L, 1);
    const Request *request = attachment->request;
    loader_push_module(L, "any.functions");
    render_push_template(L);
    lua_newtable(L);
    for (int i = 0; i < request->any->count; i++) {
        push_transform(L, request, i);
        lua_rawseti(L, -2, i + 1);
    }
    expose_kits(L, attachment->kits);
    lua_call(L, 3, 0);
    return 0;
}

void any_attach(const Request *request) {
    const Request *model = request->any;
    if (!model)
        return;
    Job job = {.count = model->count,
               .specs = model->specs,
               .names = NEW(const char *, model->count),
               .definitions = model->definitions};
    KitNeeds needs = {0};
    for (int i = 0; i < model->count; i++) {
        job.names[i] = model->families[i].switch_name;
        kit_need(&needs, &model->specs[i].problem);
    }
    render_admit(&job);
    Attachment attachment = {request, any_kits(model->specs, needs, request->verify)};
    sandbox_run(attach, &attachment);
}
