/* The passes of -N any for Lua: see lua/any/passes.lua. */
#ifndef AMQFT_RENDER_EXPOSE_KITS_H
#define AMQFT_RENDER_EXPOSE_KITS_H

#include "any/kits.h"
#include "render/expose.h"

/* Pushes a record with the fields of a function that say how code is spelt, and the versions. */
void expose_kits(lua_State *L, const Kits *kits);

#endif
