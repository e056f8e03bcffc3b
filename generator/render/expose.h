/* The finished program as Lua sees it: records whose unknown fields are errors. lua/types.lua
   lists the fields. The setters work on the record on top of the stack. */
#ifndef AMQFT_RENDER_EXPOSE_H
#define AMQFT_RENDER_EXPOSE_H

#include <lauxlib.h>
#include <lua.h>

#include "lower/program.h"

/* Pushes an empty record. Errors call it by its `kind`. */
void expose_record(lua_State *L, const char *kind);

/* Pushes the metatable of a kind of record. The `optional` fields, ended by NULL, read as false
   where a record lacks them. */
void expose_kind(lua_State *L, const char *kind, const char *const *optional);

void expose_boolean(lua_State *L, const char *key, bool value);
void expose_integer(lua_State *L, const char *key, lua_Integer value);
void expose_integers(lua_State *L, const char *key, const int *values, int count);

/* NULL becomes false. */
void expose_string(lua_State *L, const char *key, const char *value);

/* Pushes the record of a number, rounded to the function's type. */
void expose_number(lua_State *L, const Function *function, Number number);

/* What a lazy field is made from. Members that do not apply are NULL. */
typedef struct {
    const Function *function;
    const Program *program;
    const Stage *stage;
    const Part *part;
    const Array *array;
} Scope;

/* Pushes a field's value. The record is at index 1. */
typedef void Pusher(lua_State *L, const Scope *scope);

/* Adds a field that is made when it is read, and is dropped again once Lua has let go of it. */
void expose_lazy(lua_State *L, const char *key, Pusher *push, Scope scope);

/* expose_function.c */
void expose_function(lua_State *L, const Function *function, const char *name);

/* Replaces the record of a convolution by that of its preparation, and links the two. */
void expose_preparation(lua_State *L, const Function *function, const char *name);

/* Adds an entry to the opening comment of the function on top of the stack. */
void expose_fact(lua_State *L, const char *label, const char *text);

/* expose_program.c */
void expose_program(lua_State *L, const Function *function, const Program *program);

/* expose_array.c */
void expose_array(lua_State *L, Scope scope, int index);
const char *expose_array_name(const Function *function, const Program *program, int index);

/* Sets the fields that tell what an array is for, and its type. */
void expose_role(lua_State *L, const Function *function, const Array *array);

/* The length of the argument of --work, which serves every version; 0 without that option. */
int expose_work_length(const Function *function);

/* Sets the field "origin", unless `origin` is NULL. */
void expose_origin(lua_State *L, const Origin *origin);

/* Each of these gets the finished record on top of the stack, and may add or replace fields. */
void expose_fixed_function(lua_State *L, const Function *function);
void expose_fixed_program(lua_State *L, const Function *function, const Program *program);
void expose_fixed_part(lua_State *L, const Scope *scope);
void expose_recipe_program(lua_State *L, const Function *function, const Program *program);
void expose_recipe_part(lua_State *L, const Scope *scope);

/* Pushes the elaboration diagrams of the function's variant. */
void expose_diagram(lua_State *L, const Function *function);

/* Pushes a table of the registry, which is made with this __mode if there is none. */
void expose_weak_table(lua_State *L, const char *name, const char *mode);

#endif
