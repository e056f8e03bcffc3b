/* The elaboration diagrams, for Lua. */
#include "render/expose.h"

void expose_diagram(lua_State *L, const Function *function) {
    (void)function;
    lua_newtable(L);
}
