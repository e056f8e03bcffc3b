/* A program's arrays for Lua: their names, and the numbers of tables. */
#include <string.h>

#include "base/bits.h"
#include "base/pool.h"
#include "render/decimal.h"
#include "render/expose.h"

/* A long table is handed over in runs of lines of about this many bytes. */
enum { RUN_BYTES = 1 << 16 };

static const char *const kinds[] = {
    [ARRAY_DATA] = "data", [ARRAY_WORK] = "work", [ARRAY_TABLE] = "table"};

/* Fixed point keeps its words, which are wider than the caller's elements, on the stack. */
static bool is_argument(const Function *function, const Array *array) {
    return function->spec.settings.work && array->kind == ARRAY_WORK &&
           (array->buffer || !problem_is_fixed(&function->spec.problem));
}

static int own_work_length(const Function *function) {
    int most = function->spec.settings.work; /* C has no empty array */
    for (int i = 0; i < function->version_count; i++)
        for (int j = 0; j < function->versions[i].program_count; j++) {
            const Program *program = &function->versions[i].programs[j];
            for (int k = 0; k < program->array_count; k++)
                if (is_argument(function, &program->arrays[k]))
                    most = max_of(most, program->arrays[k].length);
        }
    return most;
}

/* One area serves a convolution and its preparation. */
int expose_work_length(const Function *function) {
    const Function *other = function_partner(function);
    return max_of(own_work_length(function), other ? own_work_length(other) : 0);
}

const char *expose_array_name(const Function *function, const Program *program, int index) {
    ArrayKind kind = program->arrays[index].kind;
    if (kind == ARRAY_DATA)
        return program->arrays[index].argument.name;
    if (is_argument(function, &program->arrays[index]))
        return "work";
    int place = 0;
    int count = 0;
    for (int i = 0; i < program->array_count; i++) {
        count += program->arrays[i].kind == kind && !is_argument(function, &program->arrays[i]);
        place = i == index ? count : place;
    }
    const char *stem = kind == ARRAY_WORK && function->spec.settings.work ? "words" : kinds[kind];
    return count == 1 ? stem : pool_format("%s%d", stem, place);
}

static void push_numbers(lua_State *L, const Scope *scope) {
    lua_createtable(L, scope->array->length, 0);
    for (int i = 0; i < scope->array->length; i++) {
        expose_number(L, scope->function, scope->array->numbers[i]);
        lua_rawseti(L, -2, i + 1);
    }
}

/* One step of array.lines(). The upvalues are the scope, the width, the suffix and the index of
   the next number. */
static int next_lines(lua_State *L) {
    const Scope *scope = lua_touserdata(L, lua_upvalueindex(1));
    size_t width = (size_t)lua_tointeger(L, lua_upvalueindex(2));
    size_t suffix_length = 0;
    const char *suffix = lua_tolstring(L, lua_upvalueindex(3), &suffix_length);
    int at = (int)lua_tointeger(L, lua_upvalueindex(4));
    if (at == scope->array->length)
        return 0;
    Type type = scope->function->spec.problem.type;
    luaL_Buffer run;
    luaL_buffinit(L, &run);
    for (size_t column = 0; at < scope->array->length; at++) {
        char text[DECIMAL_BYTES];
        decimal_print(text, decimal_round(scope->array->numbers[at], type), type);
        bool comma = at + 1 < scope->array->length;
        size_t length = strlen(text) + suffix_length + comma;
        if (column > 0) {
            bool full = column + 1 + length > width;
            if (full && luaL_bufflen(&run) >= RUN_BYTES)
                break;
            luaL_addchar(&run, full ? '\n' : ' ');
            column = full ? 0 : column + 1;
        }
        luaL_addstring(&run, text);
        luaL_addlstring(&run, suffix, suffix_length);
        luaL_addlstring(&run, ",", comma);
        column += length;
    }
    lua_pushinteger(L, at);
    lua_replace(L, lua_upvalueindex(4));
    luaL_pushresult(&run);
    return 1;
}

/* array.lines(width, suffix). The upvalue is the scope. */
static int lines(lua_State *L) {
    luaL_argcheck(L, luaL_checkinteger(L, 1) > 0, 1, "the width must be positive");
    const char *suffix = luaL_optstring(L, 2, "");
    lua_pushvalue(L, lua_upvalueindex(1));
    lua_pushvalue(L, 1);
    lua_pushstring(L, suffix);
    lua_pushinteger(L, 0);
    lua_pushcclosure(L, next_lines, 4);
    return 1;
}

static void push_lines(lua_State *L, const Scope *scope) {
    *(Scope *)lua_newuserdatauv(L, sizeof *scope, 0) = *scope;
    lua_pushcclosure(L, lines, 1);
}

void expose_role(lua_State *L, const Function *function, const Array *array) {
    static const char *const roles[] = {[ROLE_IN_PLACE] = "in-place",
                                        [ROLE_INPUT] = "input",
                                        [ROLE_KERNEL] = "kernel",
                                        [ROLE_STATE] = "state",
                                        [ROLE_OUTPUT] = "output"};
    const Argument *argument = &array->argument;
    expose_string(L, "role",
                  array->kind == ARRAY_DATA ? roles[argument->role] : kinds[array->kind]);
    expose_string(L, "type", cell_type_name(&function->spec.problem, argument->type));
    expose_boolean(L, "read_only", array->read_only);
    expose_boolean(L, "accumulates", argument->accumulates);
}

void expose_array(lua_State *L, Scope scope, int index) {
    scope.array = &scope.program->arrays[index];
    expose_record(L, "array");
    expose_integer(L, "index", index + 1);
    expose_string(L, "kind", kinds[scope.array->kind]);
    expose_string(L, "name", expose_array_name(scope.function, scope.program, index));
    expose_integer(L, "length", scope.array->length);
    expose_role(L, scope.function, scope.array);
    expose_boolean(L, "buffer", scope.array->buffer);
    expose_boolean(L, "argument", is_argument(scope.function, scope.array));
    if (scope.array->numbers) {
        expose_lazy(L, "numbers", push_numbers, scope);
        expose_lazy(L, "lines", push_lines, scope);
    } else {
        expose_boolean(L, "numbers", false);
        expose_boolean(L, "lines", false);
    }
}
