/* Where Lua source comes from: the binary itself, or the user's template files. */
#ifndef AMQFT_RENDER_LOADER_H
#define AMQFT_RENDER_LOADER_H

#include <lua.h>

#include "render/embedded.h"

/* The names of the built-in templates, ended by NULL. */
const char *const *loader_template_names(void);

/* Refuses a name that is not among them. */
const EmbeddedFile *loader_builtin_template(const char *name);

/* The file that `require` loads for a name such as "c.scalar", or NULL. */
const EmbeddedFile *loader_builtin_module(const char *name);

/* Gives Lua its `require`, and forgets the files read so far. */
void loader_open(lua_State *L);

/* Pushes what a module of lua/ returns. */
void loader_push_module(lua_State *L, const char *name);

/* Pushes what a template returns, given a built-in name or a path. */
void loader_push_template(lua_State *L, const char *name);

/* The user's files that have been read, ended by NULL. */
const char *const *loader_files(void);

#endif
