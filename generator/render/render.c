#include "render/render.h"

#include "base/pool.h"
#include "render/expose.h"
#include "render/loader.h"
#include "render/needs.h"
#include "render/sandbox.h"
#include "render/words.h"
#include "render/writer.h"

/* In the registry: the open template, as lua/template.lua wraps it. */
#define TEMPLATE "amqft.template"

enum { API_VERSION = 1, MOST_WARNINGS = 20 };

/* Counted, so that a loop cannot flood a build's log. */
static int warnings;

/* Formats the arguments as string.format does. */
static const char *formatted(lua_State *L) {
    luaL_checkstring(L, 1);
    lua_getfield(L, 1, "format");
    lua_insert(L, 1);
    lua_call(L, lua_gettop(L) - 1, 1);
    return luaL_checkstring(L, 1);
}

static int native_refuse(lua_State *L) {
    refuse("%s", formatted(L));
}

static int native_fail(lua_State *L) {
    fail("%s", formatted(L));
}

static int native_warn(lua_State *L) {
    const char *message = formatted(L);
    if (++warnings > MOST_WARNINGS)
        fail("the template gave more than %d warnings", MOST_WARNINGS);
    warning("%s", message);
    return 0;
}

/* suggestion(typed, words) */
static int native_suggestion(lua_State *L) {
    const char *typed = luaL_checkstring(L, 1);
    luaL_checktype(L, 2, LUA_TTABLE);
    PoolMark mark = pool_mark();
    const char **words = NULL;
    int count = 0;
    for (; lua_rawgeti(L, 2, count + 1) == LUA_TSTRING; lua_pop(L, 1))
        *APPEND(words, count) = lua_tostring(L, -1);
    *APPEND(words, count) = NULL;
    lua_pushstring(L, words_suggestion(words, typed, ""));
    pool_release(mark);
    return 1;
}

/* Fills in the module that lua/amqft.lua declares. */
static void add_natives(lua_State *L) {
    static const luaL_Reg natives[] = {{"refuse", native_refuse},
                                       {"fail", native_fail},
                                       {"warn", native_warn},
                                       {"suggestion", native_suggestion},
                                       {NULL, NULL}};
    loader_push_module(L, "amqft");
    luaL_setfuncs(L, natives, 0);
    expose_integer(L, "api", API_VERSION);
    expose_string(L, "version", AMQFT_VERSION);
}

static int open_template(lua_State *L) {
    const char *name = lua_touserdata(L, 1);
    loader_open(L);
    add_natives(L);
    loader_push_module(L, "sandbox");
    loader_push_module(L, "template");
    lua_getfield(L, -1, "open");
    loader_push_template(L, name);
    lua_pushstring(L, name);
    lua_call(L, 2, 1);
    lua_setfield(L, LUA_REGISTRYINDEX, TEMPLATE);
    return 0;
}

void render_open(const char *name) {
    warnings = 0;
    sandbox_open(name);
    sandbox_run(open_template, (void *)name);
}

void render_close(void) {
    sandbox_close();
}

void render_push_template(lua_State *L) {
    lua_getfield(L, LUA_REGISTRYINDEX, TEMPLATE);
}

/* Pushes a method of the open template, and the template as its first argument. */
static void push_method(lua_State *L, const char *method) {
    render_push_template(L);
    lua_getfield(L, -1, method);
    lua_insert(L, -2);
}

static void append(lua_State *L, const char *text) {
    lua_pushstring(L, text);
    lua_rawseti(L, -2, (lua_Integer)lua_rawlen(L, -2) + 1);
}

static void push_words(lua_State *L, const char *const *words) {
    lua_newtable(L);
    for (; *words; words++)
        append(L, *words);
}

typedef struct {
    const char *word;
    bool supported;
} Question;

static int ask(lua_State *L) {
    Question *question = lua_touserdata(L, 1);
    push_method(L, "supports");
    lua_pushstring(L, question->word);
    lua_call(L, 2, 1);
    question->supported = lua_toboolean(L, -1);
    return 0;
}

bool render_supports(const char *word) {
    Question question = {.word = word};
    sandbox_run(ask, &question);
    return question.supported;
}

static int read_traits(lua_State *L) {
    Traits *traits = lua_touserdata(L, 1);
    render_push_template(L);
    lua_getfield(L, -1, "compiled");
    traits->compiled = lua_toboolean(L, -1);
    if (lua_getfield(L, -2, "hint") == LUA_TSTRING)
        traits->hint = pool_format("%s", lua_tostring(L, -1));
    return 0;
}

Traits render_traits(void) {
    Traits traits = {0};
    sandbox_run(read_traits, &traits);
    return traits;
}

static int admit(lua_State *L) {
    const Job *job = lua_touserdata(L, 1);
    push_method(L, "admit");
    push_words(L, needs_of_options(job->specs, job->count, job->header));
    lua_newtable(L);
    for (int i = 0; i < job->count; i++)
        append(L, job->names[i]);
    push_words(L, job->definitions);
    lua_call(L, 4, 0);
    return 0;
}

void render_admit(const Job *job) {
    sandbox_run(admit, (void *)job);
}

typedef struct {
    const Job *job;
    Rendering result;
} Printing;

/* Calls a piece of the template with the job on top of the stack. */
static Buffer print_piece(lua_State *L, const char *piece) {
    push_method(L, "print");
    lua_pushstring(L, piece);
    lua_pushvalue(L, -4);
    Buffer *text = writer_push(L);
    lua_call(L, 4, 0);
    /* The text is taken away, in case the template keeps the writer and goes on with it. */
    Buffer result = *text;
    *text = (Buffer){0};
    return result;
}

static int print(lua_State *L) {
    Printing *printing = lua_touserdata(L, 1);
    const Job *job = printing->job;
    push_method(L, "require");
    push_words(L, needs_of_programs(job->functions, job->count));
    lua_call(L, 2, 0);
    expose_record(L, "job");
    expose_string(L, "command", job->command);
    expose_string(L, "version", AMQFT_VERSION);
    expose_boolean(L, "header", job->header);
    lua_newtable(L);
    for (int i = 0; i < job->count; i++) {
        expose_function(L, job->functions[i], job->names[i]);
        lua_rawseti(L, -2, i + 1);
    }
    for (int i = 0, count = job->count; i < job->count; i++)
        if (job->functions[i]->preparation) {
            lua_rawgeti(L, -1, i + 1);
            expose_preparation(L, job->functions[i], pool_format("%s_prepare", job->names[i]));
            lua_rawseti(L, -2, ++count);
        }
    lua_setfield(L, -2, "functions");
    if (job->header)
        printing->result.header = print_piece(L, "header");
    printing->result.code = print_piece(L, "render");
    return 0;
}

long long render_instruction_count(const Version *version, bool every_round) {
    long long count = 0;
    for (int i = 0; i < version->program_count; i++) {
        for (int j = 0; j < version->programs[i].stage_count; j++) {
            const Stage *stage = &version->programs[i].stages[j];
            long long rounds = every_round ? stage_rounds(stage) : 1;
            for (int part = 0; part < stage->part_count; part++)
                count += rounds * stage->parts[part].instruction_count;
        }
    }
    return count;
}

Rendering render_job(const Job *job) {
    long long instructions = 0;
    for (int i = 0; i < job->count; i++)
        for (const Function *function = job->functions[i]; function;
             function = function->preparation)
            for (int j = 0; j < function->version_count; j++)
                instructions += render_instruction_count(&function->versions[j], true);
    sandbox_allow(instructions);
    Printing printing = {.job = job};
    sandbox_run(print, &printing);
    return printing.result;
}

static int summarize(lua_State *L) {
    Buffer *summary = lua_touserdata(L, 1);
    push_method(L, "summarize");
    Buffer *text = writer_push(L);
    lua_call(L, 2, 0);
    *summary = *text;
    return 0;
}

Buffer render_summary(void) {
    Buffer summary = {0};
    sandbox_run(summarize, &summary);
    return summary;
}
