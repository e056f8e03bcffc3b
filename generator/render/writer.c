#include "render/writer.h"

#include <lualib.h>
#include <string.h>

#include "base/pool.h"
#include "render/sandbox.h"

#define WRITER "writer"
#define INDENT "    "

typedef struct {
    Buffer *text;
    int depth;
} Writer;

static Writer *check_writer(lua_State *L) {
    Writer *writer = luaL_testudata(L, 1, WRITER);
    if (!writer)
        luaL_error(L, "call this with a colon, as in out:line(...)");
    return writer;
}

static void add(lua_State *L, const Writer *writer, const char *bytes, size_t length) {
    sandbox_charge(L, length);
    buffer_add(writer->text, bytes, length);
}

/* Indents each line that is not empty. */
static void add_lines(lua_State *L, const Writer *writer, const char *bytes, size_t length) {
    const Buffer *text = writer->text;
    while (length > 0) {
        const char *newline = memchr(bytes, '\n', length);
        size_t line = newline ? (size_t)(newline - bytes) + 1 : length;
        if (*bytes != '\n' && (text->length == 0 || text->bytes[text->length - 1] == '\n'))
            for (int level = 0; level < writer->depth; level++)
                add(L, writer, INDENT, strlen(INDENT));
        add(L, writer, bytes, line);
        bytes += line;
        length -= line;
    }
}

static void check_printable(lua_State *L) {
    for (int i = 2; i <= lua_gettop(L); i++)
        if (!lua_isstring(L, i))
            luaL_error(L, "argument %d is %s; only strings and numbers can be printed", i - 1,
                       lua_istable(L, i) ? "a table" : luaL_tolstring(L, i, NULL));
}

static int write_text(lua_State *L) {
    const Writer *writer = check_writer(L);
    check_printable(L);
    int count = lua_gettop(L);
    for (int i = 2; i <= count; i++) {
        size_t length = 0;
        const char *bytes = lua_type(L, i) == LUA_TSTRING ? lua_tolstring(L, i, &length)
                                                          : sandbox_push_text(L, i, &length);
        add_lines(L, writer, bytes, length);
        lua_settop(L, count);
    }
    return 0;
}

static int write_line(lua_State *L) {
    lua_pushliteral(L, "\n");
    return write_text(L);
}

/* The upvalue is string.format. */
static int write_formatted(lua_State *L) {
    check_writer(L);
    check_printable(L);
    lua_pushvalue(L, lua_upvalueindex(1));
    lua_insert(L, 2);
    lua_call(L, lua_gettop(L) - 2, 1);
    return write_line(L);
}

static int indent(lua_State *L) {
    check_writer(L)->depth++;
    return 0;
}

static int dedent(lua_State *L) {
    Writer *writer = check_writer(L);
    if (writer->depth == 0)
        return luaL_error(L, "out:dedent() without an out:indent() before it");
    writer->depth--;
    return 0;
}

Buffer *writer_push(lua_State *L) {
    static const luaL_Reg methods[] = {{"write", write_text},       {"line", write_line},
                                       {"printf", write_formatted}, {"indent", indent},
                                       {"dedent", dedent},          {NULL, NULL}};
    Writer *writer = lua_newuserdatauv(L, sizeof *writer, 0);
    *writer = (Writer){.text = NEW(Buffer, 1)};
    if (luaL_newmetatable(L, WRITER)) {
        lua_newtable(L);
        lua_getglobal(L, LUA_STRLIBNAME);
        lua_getfield(L, -1, "format");
        lua_remove(L, -2);
        luaL_setfuncs(L, methods, 1);
        lua_setfield(L, -2, "__index");
        lua_pushliteral(L, WRITER);
        lua_setfield(L, -2, "__metatable");
    }
    lua_setmetatable(L, -2);
    return writer->text;
}
