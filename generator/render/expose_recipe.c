/* The recipes of --constants on-the-fly, for Lua. */
#include "render/expose.h"

void expose_recipe_program(lua_State *L, const Function *function, const Program *program) {
    (void)L, (void)function, (void)program;
}
