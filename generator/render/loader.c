#include "render/loader.h"

#include <errno.h>
#include <lauxlib.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "base/buffer.h"
#include "base/pool.h"
#include "render/encoding.h"
#include "render/words.h"

#define TEMPLATE_FOLDER "templates/"
#define SUFFIX ".lua"
#define MODULES "amqft.modules"

enum { LARGEST_FILE_MIB = 4 };

static const char **files;
static int file_count;

static bool starts_with(const char *text, const char *start) {
    return strncmp(text, start, strlen(start)) == 0;
}

static bool has_suffix(const char *path) {
    const char *dot = strrchr(path, '.');
    return dot && words_find((const char *const[]){SUFFIX, NULL}, dot) == 0;
}

static const EmbeddedFile *embedded(const char *path) {
    for (const EmbeddedFile *file = embedded_files; file->path; file++)
        if (strcmp(file->path, path) == 0)
            return file;
    return NULL;
}

const char *const *loader_template_names(void) {
    const char **names = NULL;
    int count = 0;
    for (const EmbeddedFile *file = embedded_files; file->path; file++) {
        if (starts_with(file->path, TEMPLATE_FOLDER)) {
            const char *name = file->path + strlen(TEMPLATE_FOLDER);
            *APPEND(names, count) = pool_format("%.*s", (int)strcspn(name, "."), name);
        }
    }
    *APPEND(names, count) = NULL;
    return names;
}

const EmbeddedFile *loader_builtin_template(const char *name) {
    const char *const *names = loader_template_names();
    int index = words_find(names, name);
    if (index < 0)
        refuse("there is no built-in template '%s'%s; use %s", name,
               words_suggestion(names, name, ""), words_join(names, ", ", " or "));
    return embedded(pool_format(TEMPLATE_FOLDER "%s" SUFFIX, names[index]));
}

const EmbeddedFile *loader_builtin_module(const char *name) {
    PoolMark mark = pool_mark();
    char *path = pool_format("%s", name);
    for (char *dot = path; (dot = strchr(dot, '.'));)
        *dot = '/';
    const char *folder = starts_with(path, TEMPLATE_FOLDER) ? "" : "lua/";
    const EmbeddedFile *file = embedded(pool_format("%s%s" SUFFIX, folder, path));
    pool_release(mark);
    return file;
}

static Buffer read_file(const char *path) {
    FILE *file = fopen(path, "rb");
    if (!file)
        fail("cannot read the template %s: %s", path, strerror(errno));
    Buffer text = {0};
    char block[BUFSIZ];
    while (!feof(file) && !ferror(file) && text.length <= (size_t)LARGEST_FILE_MIB << 20)
        buffer_add(&text, block, fread(block, 1, sizeof block, file));
    int error = ferror(file) ? errno : 0;
    (void)fclose(file);
    if (error)
        fail("cannot read the template %s: %s", path, strerror(error));
    if (text.length > (size_t)LARGEST_FILE_MIB << 20)
        fail("%s is too long for a template, which may have %d MiB", path, LARGEST_FILE_MIB);
    *APPEND(files, file_count) = pool_format("%s", path);
    return text;
}

static int compile_file(lua_State *L, const char *path, const char *chunk_name) {
    Buffer file = read_file(path);
    const char *text = encoding_check(path, buffer_text(&file), file.length);
    if (*text == '#')
        text += strcspn(text, "\r\n");
    int status = luaL_loadbufferx(L, text, strlen(text), chunk_name, "t");
    pool_free(file.bytes);
    return status;
}

/* Runs a file the first time, and pushes its result. Lua's name for a chunk tells the user's
   files (@) from built-in ones (=). */
static void push_result(lua_State *L, const char *path, const EmbeddedFile *builtin) {
    const char *chunk_name = lua_pushfstring(L, "%c%s", builtin ? '=' : '@', path);
    luaL_getsubtable(L, LUA_REGISTRYINDEX, MODULES);
    int type = lua_getfield(L, -1, chunk_name);
    if (type == LUA_TLIGHTUSERDATA)
        luaL_error(L, "%s is required while it is still loading", path);
    if (type == LUA_TNIL) {
        lua_pop(L, 1);
        lua_pushlightuserdata(L, NULL);
        lua_setfield(L, -2, chunk_name);
        int status = builtin ? luaL_loadbufferx(L, builtin->text, builtin->length, chunk_name, "t")
                             : compile_file(L, path, chunk_name);
        if (status != LUA_OK)
            fail("%s", lua_tostring(L, -1));
        lua_call(L, 0, 1);
        if (lua_isnil(L, -1))
            fail("%s returns nothing; end it with 'return' and its table", path);
        lua_pushvalue(L, -1);
        lua_setfield(L, -3, chunk_name);
    }
    lua_replace(L, -3);
    lua_pop(L, 1);
}

void loader_push_module(lua_State *L, const char *name) {
    const EmbeddedFile *file = loader_builtin_module(name);
    if (file)
        push_result(L, file->path, file);
    else
        luaL_error(L, "there is no built-in module '%s'; name a file of yours as \"./%s.lua\"",
                   name, name);
}

void loader_push_template(lua_State *L, const char *name) {
    struct stat status;
    bool is_path = strchr(name, '/') || has_suffix(name) ||
                   (words_find(loader_template_names(), name) < 0 && stat(name, &status) == 0);
    const EmbeddedFile *builtin = is_path ? NULL : loader_builtin_template(name);
    push_result(L, builtin ? builtin->path : name, builtin);
}

/* A path counts from the folder of the file that names it. */
static const char *beside_caller(lua_State *L, const char *path) {
    lua_Debug frame;
    while (starts_with(path, "./"))
        path += 2;
    for (int level = 1; path[0] != '/' && lua_getstack(L, level, &frame); level++) {
        lua_getinfo(L, "S", &frame);
        if (frame.source[0] == '@') {
            const char *slash = strrchr(frame.source, '/');
            lua_pushlstring(L, frame.source + 1, slash ? (size_t)(slash - frame.source) : 0);
            return lua_pushfstring(L, "%s%s", lua_tostring(L, -1), path);
        }
    }
    return path;
}

/* Only plain files named *.lua are opened: a syntax error would quote any other file, and a pipe
   could wait for ever. */
static int require(lua_State *L) {
    const char *name = luaL_checkstring(L, 1);
    if (!has_suffix(name)) {
        if (strchr(name, '/'))
            return luaL_error(L, "cannot load %s: a template's name ends in " SUFFIX, name);
        loader_push_module(L, name);
        return 1;
    }
    const char *path = beside_caller(L, name);
    struct stat status;
    if (stat(path, &status) != 0)
        return luaL_error(L, "cannot load %s: %s", path, strerror(errno));
    if (!S_ISREG(status.st_mode))
        return luaL_error(L, "cannot load %s: it is not a plain file", path);
    push_result(L, path, NULL);
    return 1;
}

void loader_open(lua_State *L) {
    files = NULL;
    file_count = 0;
    lua_register(L, "require", require);
}

const char *const *loader_files(void) {
    files = pool_reserve(files, (size_t)file_count + 1, sizeof *files);
    return files;
}
