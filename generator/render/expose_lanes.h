/* A vector unit's own steps for Lua. Each gets the finished record on top of the stack. */
#ifndef AMQFT_RENDER_EXPOSE_LANES_H
#define AMQFT_RENDER_EXPOSE_LANES_H

#include "render/expose.h"

void expose_lanes_function(lua_State *L, const Function *function);
void expose_lanes_program(lua_State *L, const Function *function, const Program *program);

#endif
