/* The integer form of a program, for Lua. */
#include "render/expose.h"

void expose_fixed_function(lua_State *L, const Function *function) {
    (void)L, (void)function;
}

void expose_fixed_program(lua_State *L, const Function *function, const Program *program) {
    (void)L, (void)function, (void)program;
}

void expose_fixed_part(lua_State *L, const Function *function, const Program *program,
                       const Stage *stage, const Part *part) {
    (void)L, (void)function, (void)program, (void)stage, (void)part;
}
