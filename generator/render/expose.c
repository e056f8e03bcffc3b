#include "render/expose.h"

#include "base/pool.h"
#include "render/decimal.h"

/* Tables in the registry. */
#define LAZY_FIELDS "amqft.lazy" /* record -> key -> Lazy */
#define MADE "amqft.made"        /* Lazy -> its value, weakly */
#define NUMBERS "amqft.numbers"  /* handle -> record */

typedef struct {
    Pusher *push;
    Scope scope;
} Lazy;

void expose_weak_table(lua_State *L, const char *name, const char *mode) {
    if (luaL_getsubtable(L, LUA_REGISTRYINDEX, name))
        return;
    lua_newtable(L);
    expose_string(L, "__mode", mode);
    lua_setmetatable(L, -2);
}

/* Pushes the lazy field of the record at index 1 whose key is at index 2, if there is one. */
static bool push_lazy(lua_State *L) {
    expose_weak_table(L, LAZY_FIELDS, "k");
    lua_pushvalue(L, 1);
    if (lua_rawget(L, -2) != LUA_TTABLE)
        return false;
    lua_pushvalue(L, 2);
    if (lua_rawget(L, -2) == LUA_TNIL)
        return false;
    const Lazy *lazy = lua_touserdata(L, -1);
    expose_weak_table(L, MADE, "v");
    if (lua_rawgetp(L, -1, lazy) == LUA_TNIL) {
        lua_pop(L, 1);
        number_use_field(lazy->scope.function->field);
        lazy->push(L, &lazy->scope);
        lua_pushvalue(L, -1);
        lua_rawsetp(L, -3, lazy);
    }
    return true;
}

/* The upvalues are the record's kind and the set of its optional fields. */
static int missing_field(lua_State *L) {
    lua_pushvalue(L, 2);
    if (lua_rawget(L, lua_upvalueindex(2)) != LUA_TNIL || push_lazy(L))
        return 1;
    return luaL_error(L, "a record of the kind '%s' has no field '%s'",
                      lua_tostring(L, lua_upvalueindex(1)), luaL_tolstring(L, 2, NULL));
}

void expose_kind(lua_State *L, const char *kind, const char *const *optional) {
    luaL_checkstack(L, LUA_MINSTACK, NULL);
    if (!luaL_newmetatable(L, kind))
        return;
    lua_pushstring(L, kind);
    lua_newtable(L);
    for (; optional && *optional; optional++)
        expose_boolean(L, *optional, false);
    lua_pushcclosure(L, missing_field, 2);
    lua_setfield(L, -2, "__index");
    expose_string(L, "__metatable", kind);
}

void expose_record(lua_State *L, const char *kind) {
    lua_newtable(L);
    expose_kind(L, kind, NULL);
    lua_setmetatable(L, -2);
}

void expose_boolean(lua_State *L, const char *key, bool value) {
    lua_pushboolean(L, value);
    lua_setfield(L, -2, key);
}

void expose_integer(lua_State *L, const char *key, lua_Integer value) {
    lua_pushinteger(L, value);
    lua_setfield(L, -2, key);
}

void expose_integers(lua_State *L, const char *key, const int *values, int count) {
    lua_createtable(L, count, 0);
    for (int i = 0; i < count; i++) {
        lua_pushinteger(L, values[i]);
        lua_rawseti(L, -2, i + 1);
    }
    lua_setfield(L, -2, key);
}

void expose_string(lua_State *L, const char *key, const char *value) {
    if (value)
        lua_pushstring(L, value);
    else
        lua_pushboolean(L, false);
    lua_setfield(L, -2, key);
}

/* All functions of a job have one type, so they share the records. */
void expose_number(lua_State *L, const Function *function, Number number) {
    luaL_getsubtable(L, LUA_REGISTRYINDEX, NUMBERS);
    if (lua_rawgeti(L, -1, number) == LUA_TNIL) {
        lua_pop(L, 1);
        char text[DECIMAL_BYTES];
        double value = decimal_round(number, function->spec.problem.type);
        decimal_print(text, value, function->spec.problem.type);
        expose_record(L, "number");
        expose_integer(L, "id", number);
        expose_string(L, "text", text);
        expose_boolean(L, "negative", value < 0);
        lua_pushnumber(L, value);
        lua_setfield(L, -2, "value");
        lua_pushvalue(L, -1);
        lua_rawseti(L, -3, number);
    }
    lua_remove(L, -2);
}

void expose_lazy(lua_State *L, const char *key, Pusher *push, Scope scope) {
    Lazy *lazy = NEW(Lazy, 1);
    *lazy = (Lazy){push, scope};
    lua_pushnil(L);
    lua_setfield(L, -2, key);
    expose_weak_table(L, LAZY_FIELDS, "k");
    lua_pushvalue(L, -2);
    if (lua_rawget(L, -2) == LUA_TNIL) {
        lua_pop(L, 1);
        lua_newtable(L);
        lua_pushvalue(L, -3);
        lua_pushvalue(L, -2);
        lua_rawset(L, -4);
    }
    lua_pushlightuserdata(L, lazy);
    lua_setfield(L, -2, key);
    lua_pop(L, 2);
}
