#include "cli/api.h"

#include <string.h>

#include "base/pool.h"
#include "cli/any.h"
#include "cli/sizes.h"
#include "cli/values.h"
#include "cli/window_file.h"
#include "render/expose_kits.h"
#include "render/loader.h"
#include "render/render.h"
#include "render/sandbox.h"
#include "render/words.h"
#include "render/writer.h"

/* In the registry: the interface that api_request() opened. */
#define INTERFACE "amqft.interface"

typedef struct Api {
    Arguments arguments;
    const Spec *passes; /* of those of -N any, if the module wants them */
    bool columns;
} Api;

static const char *const libraries[] = {"fftw", "kiss", "pffft", "cmsis", NULL};

static void refuse_fixed_options(const Arguments *arguments) {
    static const OptionId fixed[] = {
        OPTION_INVERSE,    OPTION_NORM,        OPTION_LAYOUT,       OPTION_INPUTS,
        OPTION_BINS,       OPTION_BATCH,       OPTION_OUT_OF_PLACE, OPTION_STRIDE,
        OPTION_DISTANCE,   OPTION_WORK,        OPTION_WINDOW,       OPTION_SAMPLES,
        OPTION_INPUT_TYPE, OPTION_OUTPUT_TYPE, OPTION_SCALE,        OPTION_SHIFT,
        OPTION_POWER,      OPTION_ACCUMULATE,  OPTION_OUT_STRIDE,   OPTION_OUT_DISTANCE,
        OPTION_SWITCH,     OPTION_NAME};
    for (int i = 0; i < COUNT_OF(fixed); i++)
        if (arguments->values[fixed[i]])
            refuse("%s cannot go with --api, where the interface decides what the functions are; "
                   "drop one",
                   option_name(fixed[i]));
}

static void push_transforms(lua_State *L, const char *list) {
    lua_newtable(L);
    for (int count = 1; list; count++) {
        list += strspn(list, " ");
        int length = (int)strcspn(list, ",");
        int transform = option_word(OPTION_TRANSFORM, pool_format("%.*s", length, list));
        lua_pushstring(L, transform_words[transform]);
        lua_rawseti(L, -2, count);
        list = list[length] ? list + length + 1 : NULL;
    }
}

/* sizes(transform): a list of lists of lengths. The upvalue is the text of -N, or nil. */
static int native_sizes(lua_State *L) {
    Transform transform = (Transform)luaL_checkoption(L, 1, NULL, transform_words);
    const char *text = lua_tostring(L, lua_upvalueindex(1));
    Sizes sizes = text ? sizes_read(text, transform) : (Sizes){0};
    lua_newtable(L);
    for (int i = 0; i < sizes.count; i++) {
        lua_newtable(L);
        for (int dimension = 0; dimension < sizes.items[i].rank; dimension++) {
            lua_pushinteger(L, sizes.items[i].lengths[dimension]);
            lua_rawseti(L, -2, dimension + 1);
        }
        lua_rawseti(L, -2, i + 1);
    }
    return 1;
}

/* Pushes what the module returns, and its name. */
static void push_module(lua_State *L, const char *name) {
    int index = words_find(libraries, name);
    if (index >= 0)
        loader_push_module(L, pool_format("api.%s", libraries[index]));
    else if (strpbrk(name, "/."))
        loader_push_template(L, name);
    else
        refuse("--api does not take '%s'%s; use %s, or the path of a Lua file", name,
               words_suggestion(libraries, name, ""), words_join(libraries, ", ", ", "));
    lua_pushstring(L, index >= 0 ? libraries[index] : name);
}

static void push_interface(lua_State *L, const Api *api) {
    const char *const *values = api->arguments.values;
    loader_push_module(L, "api.host");
    lua_getfield(L, -1, "open");
    push_module(L, values[OPTION_API]);
    lua_newtable(L);
    const char *type = values[OPTION_TYPE];
    expose_string(L, "type", type ? type_words[option_word(OPTION_TYPE, type)] : NULL);
    if (values[OPTION_STACK])
        expose_integer(L, "stack", values_stack(&api->arguments));
    else
        expose_boolean(L, "stack", false);
    push_transforms(L, values[OPTION_TRANSFORM]);
    lua_setfield(L, -2, "transforms");
    expose_boolean(L, "any", any_is_listed(values[OPTION_SIZE]));
    lua_pushstring(L, any_listed_sizes(values[OPTION_SIZE]));
    lua_pushcclosure(L, native_sizes, 1);
    lua_setfield(L, -2, "sizes");
    lua_call(L, 3, 1);
}

/* A module is a user's file, which must not choose what is read or written. */
static bool is_for_one_function(OptionId option, const char *value) {
    if (option == OPTION_WINDOW)
        return window_is_builtin(value);
    return option <= OPTION_NAME;
}

/* The user's options, with those of the list of words on top of the stack in their place. */
static Arguments overlaid(lua_State *L, const Arguments *given) {
    char **words = NULL;
    int count = 0;
    for (; lua_rawgeti(L, -1, count + 1) == LUA_TSTRING; lua_pop(L, 1))
        *APPEND(words, count) = pool_format("%s", lua_tostring(L, -1));
    lua_pop(L, 1);
    Arguments wanted = options_parse(count, words);
    Arguments arguments = *given;
    for (OptionId option = 0; option < OPTION_END; option++) {
        if (!wanted.values[option])
            continue;
        if (!is_for_one_function(option, wanted.values[option]))
            fail("%s: a kind's options cannot have %s %s", given->values[OPTION_API],
                 option_name(option), wanted.values[option]);
        arguments.values[option] = wanted.values[option];
    }
    arguments.values[OPTION_API] = NULL;
    return arguments;
}

static int add_functions(lua_State *L) {
    Request *request = lua_touserdata(L, 1);
    Request all = *request;
    push_interface(L, all.api);
    lua_pushvalue(L, -1);
    lua_setfield(L, LUA_REGISTRYINDEX, INTERFACE);
    Api *api = (Api *)all.api;
    api->columns = lua_getfield(L, -1, "columns") == LUA_TBOOLEAN && lua_toboolean(L, -1);
    if (lua_getfield(L, -2, "passes") == LUA_TTABLE) {
        Arguments arguments = overlaid(L, &api->arguments);
        arguments.values[OPTION_FACTORS] = NULL; /* they are for the listed sizes */
        *request = request_read(&arguments);
        api->passes = request->specs;
    }
    lua_getfield(L, -3, "commands");
    for (int i = 1; lua_rawgeti(L, -1, i) == LUA_TTABLE; i++, lua_pop(L, 1)) {
        Arguments arguments = overlaid(L, &all.api->arguments);
        *request = request_read(&arguments);
        for (int j = 0; j < request->count; j++) {
            int names = all.count;
            *APPEND(all.names, names) = request->names[j];
            *APPEND(all.specs, all.count) = request->specs[j];
        }
    }
    ENSURE(all.count > 0 || api->passes);
    request->api = all.api;
    request->specs = all.count ? all.specs : request->specs;
    request->names = all.names;
    request->count = all.count;
    request->family_count = 0;
    return 0;
}

Request api_request(const Arguments *arguments) {
    /* Without a size or code to print, request_read() has the refusal. */
    if (!request_template(arguments) || arguments->values[OPTION_DUMP] ||
        !arguments->values[OPTION_SIZE])
        return request_read(arguments);
    refuse_fixed_options(arguments);
    Api *api = NEW(Api, 1);
    api->arguments = *arguments;
    Request request = {.api = api};
    sandbox_run(add_functions, &request);
    return request;
}

static int attach_interface(lua_State *L) {
    const Kits *kits = lua_touserdata(L, 1);
    lua_getfield(L, LUA_REGISTRYINDEX, INTERFACE);
    lua_getfield(L, -1, "attach");
    lua_insert(L, -2);
    render_push_template(L);
    if (kits)
        expose_kits(L, kits);
    lua_call(L, kits ? 3 : 2, 0);
    return 0;
}

static int attach_switch(lua_State *L) {
    const Family *family = lua_touserdata(L, 1);
    loader_push_module(L, "api.switch");
    render_push_template(L);
    lua_pushstring(L, family->switch_name);
    lua_pushinteger(L, family->first + 1);
    lua_pushinteger(L, family->first + family->count);
    lua_call(L, 4, 0);
    return 0;
}

void api_attach(const Request *request) {
    const Api *api = request->api;
    if (api) {
        KitNeeds needs = {{true, true}, .real = true, .columns = api->columns};
        sandbox_run(attach_interface,
                    api->passes ? (void *)any_kits(api->passes, needs, request->verify) : NULL);
    }
    for (int i = 0; i < request->family_count; i++)
        if (request->families[i].switch_name)
            sandbox_run(attach_switch, &request->families[i]);
}

/* The output's path is that of the first header on entry. */
static int print_second_header(lua_State *L) {
    Output *output = lua_touserdata(L, 1);
    const char *slash = strrchr(output->path, '/');
    int folder = slash ? (int)(slash - output->path) + 1 : 0;
    lua_getfield(L, LUA_REGISTRYINDEX, INTERFACE);
    lua_getfield(L, -1, "print_second_header");
    lua_insert(L, -2);
    Buffer *text = writer_push(L);
    lua_call(L, 2, 1);
    const char *name = lua_tostring(L, -1);
    const char *dot = name ? strrchr(name, '.') : NULL;
    if (name && (strchr(name, '/') || !dot || strcmp(dot, ".h") != 0))
        return luaL_error(L, "the name of 'second_header' must end in .h, and have no folder");
    output->path = name ? pool_format("%.*s%s", folder, output->path, name) : NULL;
    output->text = *text;
    return 0;
}

Output api_second_header(const Api *api, const char *header) {
    /* Nothing belongs beside "-", /dev/null or /dev/fd/3, whose names have no extension. */
    const char *dot = api && header ? strrchr(header, '.') : NULL;
    Output output = {"--api", dot && !strchr(dot, '/') ? header : NULL, {0}};
    if (output.path)
        sandbox_run(print_second_header, &output);
    return output;
}
