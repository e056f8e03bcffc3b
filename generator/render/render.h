/* Templates: load one, ask whether it can print what is wanted, and have it print. One is open at
   a time. lua/template.lua checks what a template declares. */
#ifndef AMQFT_RENDER_RENDER_H
#define AMQFT_RENDER_RENDER_H

#include "base/buffer.h"
#include "lower/program.h"

/* One file's worth of functions, which differ only in size. */
typedef struct {
    int count;
    const Spec *specs;
    const char **names;
    const Function **functions;
    const char *const *definitions; /* each KEY or KEY=VALUE, ended by NULL */
    const char *command;            /* the options that make the file again */
    bool header;                    /* whether declarations are wanted too */
} Job;

typedef struct {
    Buffer code, header;
} Rendering;

/* `name` is that of a built-in template, or a path. */
void render_open(const char *name);
void render_close(void);

/* Whether the open template has a word in its `supports`. */
bool render_supports(const char *word);

typedef struct {
    bool compiled;    /* the output is code for a processor */
    const char *hint; /* what to do about long unrolled output, or NULL */
} Traits;

/* What the open template says of itself. */
Traits render_traits(void);

/* Pushes the open template, as lua/template.lua wraps it. */
struct lua_State;
void render_push_template(struct lua_State *L);

/* Refuses what the template cannot print. The job needs no functions yet. */
void render_admit(const Job *job);

/* Also refuses a program that has more in it than the template supports. */
Rendering render_job(const Job *job);

/* The instructions in a version: as printed, or with loops unrolled. */
long long render_instruction_count(const Version *version, bool every_round);

/* What the open template is, supports and takes with -D, for --list-templates. */
Buffer render_summary(void);

#endif
