/* A template's `out`: it collects text in C, and takes nothing but strings and numbers. */
#ifndef AMQFT_RENDER_WRITER_H
#define AMQFT_RENDER_WRITER_H

#include <lua.h>

#include "base/buffer.h"

/* Pushes a writer, and returns its text, which lives in the pool. */
Buffer *writer_push(lua_State *L);

#endif
