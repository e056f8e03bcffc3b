/* The Lua state that templates run in. It has no files, processes or environment, and passing a
   limit on time or memory ends the generator, so that no pcall can catch it. One is open at a
   time. */
#ifndef AMQFT_RENDER_SANDBOX_H
#define AMQFT_RENDER_SANDBOX_H

#include <lauxlib.h>
#include <lua.h>

/* Messages that have no better place to point at name `subject`. */
void sandbox_open(const char *subject);
void sandbox_close(void);

/* Raises the limits for a job that runs this many instructions. */
void sandbox_allow(long long more);

/* Runs `body` under the limits, with `data` as its one argument, a light userdata. A Lua error
   is fatal, and names the template's file and line. */
void sandbox_run(lua_CFunction body, void *data);

/* As luaL_tolstring(), but a float gets as many digits as it needs to read back. */
const char *sandbox_push_text(lua_State *L, int index, size_t *length);

/* Counts memory that a template has filled outside Lua. */
void sandbox_charge(lua_State *L, size_t bytes);

#endif
